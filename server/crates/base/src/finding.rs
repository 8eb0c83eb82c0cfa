//! What a rule reports, and the edit that mends it.

use std::{fmt, ops::Range};

use semi_index::ErrorKind;

use crate::{
    Document, Rule, Suggestion,
    text::{LineColumn, Source},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub rule: &'static Rule,
    pub severity: Severity,
    pub span: Span,
    /// Says what is wrong and what was expected. Text from the file is
    /// [printable](crate::text::printable).
    pub message: String,
    pub related: Option<Box<Related>>,
    /// The class of the oracle's problem, if the finding reports one.
    pub cause: Option<ErrorKind>,
    /// Whether to report it once for the file, however many documents it holds for.
    pub is_about_file: bool,
    /// An edit that the check proposes. Read it through [`Finding::fix`].
    pub suggestion: Option<Box<Suggestion>>,
    /// A number that the rule's fix needs, such as how many spaces there should be.
    pub wanted: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Shown only in the editor.
    Hint,
    Warning,
    Error,
}

/// Another place that explains a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub note: &'static str,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub range: Range<usize>,
    /// The same range in lines and characters. The engine fills it in when the finding is reported.
    pub lines: Option<Range<LineColumn>>,
}

/// An edit that mends a finding: `text` replaces `range`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub range: Range<usize>,
    pub text: String,
}

impl Finding {
    pub fn new(rule: &'static Rule, span: impl Into<Span>, message: impl Into<String>) -> Finding {
        Finding {
            rule,
            severity: rule.severity.unwrap_or(Severity::Warning),
            span: span.into(),
            message: message.into(),
            related: None,
            cause: None,
            is_about_file: false,
            suggestion: None,
            wanted: None,
        }
    }

    /// Lowers the finding to a warning, for a case that the user's tools may accept.
    pub fn into_warning(self) -> Finding {
        Finding { severity: self.severity.min(Severity::Warning), ..self }
    }

    pub fn with_related(self, span: impl Into<Span>, note: &'static str) -> Finding {
        Finding { related: Some(Box::new(Related { span: span.into(), note })), ..self }
    }

    pub fn with_suggestion(self, suggestion: impl Into<Option<Suggestion>>) -> Finding {
        Finding { suggestion: suggestion.into().map(Box::new), ..self }
    }

    pub fn wanting(self, number: usize) -> Finding {
        Finding { wanted: Some(number), ..self }
    }

    /// The edit that mends this finding in `file`: the check's own suggestion, or the rule's fix.
    pub fn fix(&self, file: &Document) -> Option<Suggestion> {
        let from_rule = || Some(Suggestion { fix: self.rule.fix?(file, self)?, is_certain: true });
        self.suggestion.as_deref().cloned().or_else(from_rule)
    }

    pub fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        std::iter::once(&mut self.span)
            .chain(self.related.as_mut().map(|related| &mut related.span))
    }

    /// The same finding with each offset mapped by `to`, and without its lines.
    pub fn moved(mut self, to: impl Fn(usize) -> usize) -> Finding {
        self.spans_mut().for_each(|span| *span = (to(span.range.start)..to(span.range.end)).into());
        if let Some(Suggestion { fix, .. }) = self.suggestion.as_deref_mut() {
            fix.range = to(fix.range.start)..to(fix.range.end);
        }
        self
    }
}

impl Fix {
    /// Puts the text in `range` in double quotes.
    pub fn quote(text: &Source, range: Range<usize>) -> Fix {
        let quoted = serde_json::Value::from(text.string(range.clone())).to_string();
        Fix { title: "Put the value in quotes".into(), range, text: quoted }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { range, lines: None }
    }
}

impl Span {
    /// The line and column of the start, once `lines` is filled in.
    pub fn start(&self) -> LineColumn {
        self.lines.as_ref().map_or_else(LineColumn::default, |lines| lines.start)
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Hint => "hint",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}
