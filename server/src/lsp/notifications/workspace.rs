//! `initialized`, and changes to the workspace's files and folders.

use std::sync::Arc;

use base::lock;
use lsp_types::{
    DidChangeWatchedFilesNotification, DidChangeWatchedFilesParams,
    DidChangeWatchedFilesRegistrationOptions, DidChangeWorkspaceFoldersParams,
    DidSaveTextDocumentParams, FileSystemWatcher, GlobPattern, InitializedParams, Notification,
    Registration, Uri, WatchKind,
};

use super::settings;
use crate::lsp::{from_proto, session::Session};

/// Neovim 0.11 and older Eglot do not take `*` inside braces.
const WATCHED: [&str; 2] =
    ["**/*.{yaml,yml,json,YAML,YML,JSON}", "**/{Kustomization,.gitignore,semi-ls.toml}"];

pub(in crate::lsp) fn initialized(session: &Arc<Session>, _: InitializedParams) {
    settings::apply(session);
    settings::pull(session);
    if session.client.registers_watchers() {
        tokio::spawn(register_watchers(Arc::clone(session)));
    }
    session.scanner.set_roots(lock(&session.roots).clone());
}

pub(in crate::lsp) fn saved(session: &Arc<Session>, params: DidSaveTextDocumentParams) {
    report(session, [&params.text_document.uri]);
}

pub(in crate::lsp) fn files_changed(session: &Arc<Session>, params: DidChangeWatchedFilesParams) {
    report(session, params.changes.iter().map(|change| &change.uri));
}

pub(in crate::lsp) fn folders_changed(
    session: &Arc<Session>,
    params: DidChangeWorkspaceFoldersParams,
) {
    let (mut roots, removed) = (lock(&session.roots), from_proto::folders(&params.event.removed));
    roots.retain(|root| !removed.contains(root));
    roots.extend(from_proto::folders(&params.event.added));
    session.scanner.set_roots(roots.clone());
    drop(roots);
    // The paths in the settings start from these folders.
    session.set_settings(session.environment().settings.clone());
}

fn report<'a>(session: &Session, uris: impl IntoIterator<Item = &'a Uri>) {
    session.scanner.report(uris.into_iter().filter_map(from_proto::path).collect());
    session.outside_change.notify_one();
}

/// The server watches the disk itself. The editor may see more, as on a network drive.
async fn register_watchers(session: Arc<Session>) {
    let watcher = |pattern: &str, kind| FileSystemWatcher {
        glob_pattern: GlobPattern::Pattern(pattern.to_owned()),
        kind: Some(kind),
    };
    // A folder that goes is reported by its own name only.
    let created_or_deleted = u32::from(WatchKind::Create) | u32::from(WatchKind::Delete);
    let mut watchers = vec![watcher("**/*", WatchKind::Custom(created_or_deleted))];
    watchers.extend(WATCHED.map(|pattern| watcher(pattern, WatchKind::Change)));
    let options = DidChangeWatchedFilesRegistrationOptions { watchers };
    let registration = Registration {
        id: "files".to_owned(),
        method: DidChangeWatchedFilesNotification::METHOD.to_string(),
        register_options: serde_json::to_value(options).ok(),
    };
    if let Err(error) = session.client.requests.register_capability(vec![registration]).await {
        tracing::info!(%error, "the editor does not report changes on disk");
    }
}
