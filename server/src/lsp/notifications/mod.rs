//! What the client tells the server.

pub(super) mod settings;
pub(super) mod sync;

use serde_json::{Value, from_str};

use super::{lock, server::State};

pub(super) fn handle(state: &mut State, method: &str, params: &str) -> serde_json::Result<()> {
    match method {
        "initialized" => settings::apply(state, &Value::Null),
        "textDocument/didOpen" => sync::open(state, from_str(params)?),
        "textDocument/didChange" => sync::change(state, params)?,
        "textDocument/didClose" => sync::close(state, from_str(params)?),
        "textDocument/didSave" | "workspace/didChangeWatchedFiles" => state.poll(),
        "workspace/didChangeConfiguration" => settings::changed(state, &from_str(params)?),
        "$/cancelRequest" => {
            let id = from_str::<Value>(params)?["id"].to_string();
            lock(&state.session.pending).get(&id).inspect(|cancel| cancel.cancel());
        }
        _ => {}
    }
    Ok(())
}
