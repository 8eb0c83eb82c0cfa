//! From the protocol's types to ours.

use lsp_types::Position;
use serde::Deserialize;

use crate::analysis::text::{LineColumn, Source, Unit};

/// The URI stays as the client wrote it: that is the name that the client knows it by.
#[derive(Debug, Deserialize)]
pub(super) struct DocumentId {
    pub(super) uri: String,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct AboutDocument {
    pub(super) text_document: DocumentId,
}

#[derive(Debug, Deserialize)]
pub(super) struct AtPosition {
    pub(super) position: Position,
}

pub(super) fn offset(text: &Source, position: Position, unit: Unit) -> usize {
    text.offset(
        LineColumn { line: position.line as usize, column: position.character as usize },
        unit,
    )
}

/// The paths in a list of workspace folders.
pub(super) fn folders(list: &serde_json::Value) -> Vec<std::path::PathBuf> {
    let folders = list.as_array().into_iter().flatten();
    folders.filter_map(|folder| crate::files::uri::to_path(folder["uri"].as_str()?)).collect()
}
