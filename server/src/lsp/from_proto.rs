//! From the protocol's types to ours.

use std::path::PathBuf;

use base::text::{LineColumn, Source, Unit};
use lsp_types::{InitializeParams, Position, RootPath, Uri, WorkspaceFolder, WorkspaceFolders};

pub(super) fn offset(text: &Source, position: Position, unit: Unit) -> usize {
    let (line, column) = (position.line as usize, position.character as usize);
    text.offset(LineColumn { line, column }, unit)
}

/// `None` if `uri` names no file on disk.
pub(super) fn path(uri: &Uri) -> Option<PathBuf> {
    base::uri::to_path(uri.as_ref())
}

pub(super) fn folders(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| path(&folder.uri)).collect()
}

#[expect(deprecated, reason = "some clients send only a root")]
pub(super) fn roots(params: &InitializeParams) -> Vec<PathBuf> {
    let mut roots = match &params.workspace_folders_initialize_params.workspace_folders {
        Some(WorkspaceFolders::WorkspaceFolderList(list)) => folders(list),
        _ => Vec::new(),
    };
    if roots.is_empty() {
        roots.extend(params.root_uri.as_ref().and_then(path).or(match &params.root_path {
            Some(RootPath::String(path)) => Some(path.into()),
            _ => None,
        }));
    }
    roots
}
