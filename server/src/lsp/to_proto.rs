//! From our types to the protocol's.

use std::ops::Range;

use lsp_types::{self as lsp, MarkupContent, MarkupKind};
use serde::Serialize;
use serde_json::{Value, json};

use crate::analysis::{
    findings::{Finding, Related, Rule, Severity},
    hover::Block,
    outline::SymbolKind,
    text::{Source, Unit},
};

/// Turns the offsets of one text into positions.
#[derive(Clone, Copy)]
pub(super) struct Ruler<'a> {
    pub(super) uri: &'a str,
    pub(super) text: &'a Source,
    pub(super) unit: Unit,
}

#[derive(Debug, PartialEq, Serialize)]
pub(super) struct Location {
    pub(super) uri: String,
    pub(super) range: lsp::Range,
}

impl Ruler<'_> {
    #[inline(always)]
    pub(super) fn position(self, offset: usize) -> lsp::Position {
        let position = self.text.position(offset, self.unit);
        lsp::Position::new(position.line as u32, position.column as u32)
    }

    #[inline]
    pub(super) fn range(self, range: &Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(range.start), self.position(range.end))
    }

    pub(super) fn location(self, range: &Range<usize>) -> Location {
        Location { uri: self.uri.to_owned(), range: self.range(range) }
    }

    pub(super) fn edits(self, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> Value {
        let edits =
            edits.into_iter().map(|(range, text)| lsp::TextEdit::new(self.range(&range), text));
        json!({"changes": {self.uri: edits.collect::<Vec<_>>()}})
    }

    pub(super) fn diagnostic(self, finding: &Finding) -> Value {
        let severity = match finding.severity {
            Severity::Error => lsp::DiagnosticSeverity::ERROR,
            Severity::Warning => lsp::DiagnosticSeverity::WARNING,
            Severity::Hint => lsp::DiagnosticSeverity::HINT,
        };
        let mut diagnostic = json!({
            "range": self.range(&finding.span.range),
            "severity": severity,
            "code": finding.rule.name(),
            "source": "semi-ls",
            "message": finding.message,
        });
        if let Some(Related { span, note }) = finding.related.as_deref() {
            diagnostic["relatedInformation"] =
                json!([{"location": self.location(&span.range), "message": note}]);
        }
        if finding.rule == Rule::UnusedAnchor {
            diagnostic["tags"] = json!([lsp::DiagnosticTag::UNNECESSARY]);
        }
        diagnostic
    }
}

/// Only kinds of the protocol's first version, which every client knows.
pub(super) fn symbol_kind(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Document => lsp::SymbolKind::MODULE,
        SymbolKind::Mapping => lsp::SymbolKind::NAMESPACE,
        SymbolKind::Sequence => lsp::SymbolKind::ARRAY,
        SymbolKind::String => lsp::SymbolKind::STRING,
        SymbolKind::Number => lsp::SymbolKind::NUMBER,
        SymbolKind::Boolean => lsp::SymbolKind::BOOLEAN,
        SymbolKind::Null => lsp::SymbolKind::PROPERTY,
        SymbolKind::Alias => lsp::SymbolKind::VARIABLE,
    }
}

/// `formats` are those that the client takes, best first.
pub(super) fn markup(blocks: &[Block], formats: &Value) -> MarkupContent {
    let is_markdown = formats[0] == "markdown";
    let block = |block: &Block| match block {
        Block::Code { text, .. } | Block::Text(text) if !is_markdown => text.clone(),
        Block::Code { language, text } => {
            let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}{language}\n{text}\n{fence}")
        }
        Block::Text(text) => {
            let escaped = |c: char| c.is_ascii_punctuation().then_some('\\').into_iter().chain([c]);
            text.lines()
                .map(|line| line.trim().chars().flat_map(escaped).collect())
                .collect::<Vec<String>>()
                .join("  \n")
        }
    };
    let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    MarkupContent { kind, value: blocks.iter().map(block).collect::<Vec<_>>().join("\n\n") }
}
