//! What the client tells the server.

pub(super) mod settings;
pub(super) mod sync;
mod workspace;

use serde_json::{Value, from_str};

use super::{from_proto::AboutDocument, state::State};
use crate::lock;

pub(super) fn handle(state: &mut State, method: &str, params: &str) -> serde_json::Result<()> {
    match method {
        "initialized" => workspace::initialized(state),
        "textDocument/didOpen" => sync::open(state, from_str(params)?),
        "textDocument/didChange" => sync::change(state, params)?,
        "textDocument/didClose" => sync::close(state, from_str(params)?),
        "textDocument/didSave" => {
            workspace::changed(state, [&*from_str::<AboutDocument>(params)?.text_document.uri])
        }
        "workspace/didChangeWatchedFiles" => workspace::files_changed(state, &from_str(params)?),
        "workspace/didChangeWorkspaceFolders" => {
            workspace::folders_changed(state, &from_str(params)?)
        }
        "workspace/didChangeConfiguration" => settings::changed(state, &from_str(params)?),
        "$/cancelRequest" => {
            let id = from_str::<Value>(params)?["id"].to_string();
            lock(&state.session.pending).get(&id).inspect(|cancel| cancel.cancel());
        }
        _ => {}
    }
    Ok(())
}
