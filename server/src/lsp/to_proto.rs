//! From our types to the protocol's.

use std::{ops::Range, path::Path};

use base::{
    Finding, Severity,
    text::{Source, Unit},
};
use ide::{hover::Block, outline::SymbolKind};
use lsp_types::{
    self as lsp, Code, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    Location, MarkupContent, MarkupKind, TextEdit, Uri, WorkspaceEdit,
};

use super::{markdown, snapshot::Snapshot};

/// What editors show as the origin of a diagnostic.
pub(super) const SOURCE: &str = "semi-ls";

/// Turns the offsets of one text into positions.
#[derive(Clone, Copy)]
pub(super) struct PositionConverter<'a> {
    pub(super) uri: &'a Uri,
    pub(super) text: &'a Source,
    pub(super) unit: Unit,
}

impl PositionConverter<'_> {
    pub(super) fn new(snapshot: &Snapshot, unit: Unit) -> PositionConverter<'_> {
        PositionConverter { uri: &snapshot.file.uri, text: &snapshot.text, unit }
    }

    #[inline(always)]
    pub(super) fn position(self, offset: usize) -> lsp::Position {
        let position = self.text.position(offset, self.unit);
        lsp::Position::new(position.line as u32, position.column as u32)
    }

    #[inline]
    pub(super) fn range(self, range: &Range<usize>) -> lsp::Range {
        let Range { start, end } = self.text.positions(range, self.unit);
        let [start, end] =
            [start, end].map(|at| lsp::Position::new(at.line as u32, at.column as u32));
        lsp::Range::new(start, end)
    }

    pub(super) fn location(self, range: &Range<usize>) -> Location {
        Location { uri: self.uri.clone(), range: self.range(range) }
    }

    pub(super) fn edit(self, range: &Range<usize>, new_text: String) -> TextEdit {
        TextEdit { range: self.range(range), new_text }
    }

    pub(super) fn workspace_edit(self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        WorkspaceEdit { changes: Some([(self.uri.clone(), edits)].into()), ..Default::default() }
    }

    pub(super) fn diagnostic(self, finding: &Finding) -> Diagnostic {
        let related = finding.related.as_deref().map(|related| DiagnosticRelatedInformation {
            location: self.location(&related.span.range),
            message: related.note.to_owned(),
        });
        Diagnostic {
            range: self.range(&finding.span.range),
            severity: Some(match finding.severity {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning => DiagnosticSeverity::Warning,
                Severity::Hint => DiagnosticSeverity::Hint,
            }),
            code: Some(Code::String(finding.rule.name.to_owned())),
            source: Some(SOURCE.to_owned()),
            message: finding.message.clone().into(),
            related_information: related.map(|related| vec![related]),
            tags: finding.rule.marks_unused.then(|| vec![DiagnosticTag::Unnecessary]),
            ..Diagnostic::default()
        }
    }
}

pub(super) fn uri(path: &Path) -> Uri {
    base::uri::from_path(path).into()
}

/// Only kinds of the protocol's first version, which every client knows.
pub(super) fn symbol_kind(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Document => lsp::SymbolKind::Module,
        SymbolKind::Mapping => lsp::SymbolKind::Namespace,
        SymbolKind::Sequence => lsp::SymbolKind::Array,
        SymbolKind::String => lsp::SymbolKind::String,
        SymbolKind::Number => lsp::SymbolKind::Number,
        SymbolKind::Boolean => lsp::SymbolKind::Boolean,
        SymbolKind::Null => lsp::SymbolKind::Property,
        SymbolKind::Alias => lsp::SymbolKind::Variable,
        SymbolKind::Function => lsp::SymbolKind::Function,
    }
}

pub(super) fn markup(blocks: &[Block], kind: MarkupKind) -> MarkupContent {
    let is_markdown = kind == MarkupKind::Markdown;
    let block = |block: &Block| match block {
        Block::Code { text, .. } | Block::Text(text) if !is_markdown => text.clone(),
        Block::Code { language, text } => {
            let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}{language}\n{text}\n{fence}")
        }
        Block::Text(text) => markdown::escape(text),
    };
    MarkupContent { kind, value: blocks.iter().map(block).collect::<Vec<_>>().join("\n\n") }
}
