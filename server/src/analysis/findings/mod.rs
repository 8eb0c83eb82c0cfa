//! Findings: what is wrong with a document.
//!
//! Rules read events, never the index, so one body of code serves the editor and a stream:
//!
//! ```text
//! a part of the index ─┐
//!                      ├─► Collector ─► Facts ─► Tally ─► Findings
//! a batch of a stream ─┘
//! ```
//!
//! The facts of a part are kept until an edit changes that part.

mod cache;
mod facts;
mod keys;
mod list;
mod meaning;
mod rule;
mod rules;
mod suppression;
mod tally;

use std::ops::Range;

pub(crate) use cache::Cache;
pub(crate) use facts::{Collector, Setup};
pub(crate) use list::Findings;
pub(crate) use meaning::Meaning;
pub(crate) use rule::{Policy, Rule, Severity};
pub(crate) use rules::syntax::{grammar_mistake, is_breaking};
use semi_index::ErrorKind;
pub(crate) use tally::Tally;

use super::text::LineColumn;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    /// Says what is wrong and what was expected. Text from the file is printable.
    pub(crate) message: String,
    pub(crate) related: Option<Box<Related>>,
    /// The oracle's class for it, if the oracle found it.
    pub(crate) cause: Option<ErrorKind>,
    /// Whether it is to be given once for a file, however many documents it holds for.
    pub(crate) is_about_file: bool,
}

/// Another place that explains a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Related {
    pub(crate) span: Span,
    pub(crate) note: &'static str,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) range: Range<usize>,
    /// In characters. A stream must fill this in while it still has the text.
    pub(crate) lines: Option<Range<LineColumn>>,
}

impl Finding {
    pub(crate) fn new(rule: Rule, span: impl Into<Span>, message: impl Into<String>) -> Finding {
        let severity = rule.default_severity().unwrap_or(Severity::Warning);
        Finding {
            rule,
            severity,
            span: span.into(),
            message: message.into(),
            related: None,
            cause: None,
            is_about_file: false,
        }
    }

    /// For a case of an error rule that the user's tools accept.
    pub(crate) fn lenient(self) -> Finding {
        Finding { severity: Severity::Warning, ..self }
    }

    pub(crate) fn spans_mut(&mut self) -> impl Iterator<Item = &mut Span> {
        std::iter::once(&mut self.span)
            .chain(self.related.as_mut().map(|related| &mut related.span))
    }

    /// The same finding with each offset moved by `to`.
    pub(crate) fn moved(mut self, to: impl Fn(usize) -> usize) -> Finding {
        self.spans_mut().for_each(|span| *span = (to(span.range.start)..to(span.range.end)).into());
        self
    }
}

impl Related {
    pub(crate) fn at(span: impl Into<Span>, note: &'static str) -> Option<Box<Related>> {
        Some(Box::new(Related { span: span.into(), note }))
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { range, lines: None }
    }
}

impl Span {
    /// Where it starts, once it has its lines.
    pub(crate) fn start(&self) -> LineColumn {
        self.lines.as_ref().map_or_else(LineColumn::default, |lines| lines.start)
    }
}
