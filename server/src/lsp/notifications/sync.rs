//! `didOpen`, `didChange` and `didClose`.

use lsp_types::MessageType;
use serde::Deserialize;

use crate::lsp::{
    documents::{OpenDocument, Shared},
    from_proto::AboutDocument,
    message::EditorText,
    state::State,
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Open {
    text_document: Item,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Item {
    uri: String,
    #[serde(default)]
    language_id: String,
    #[serde(default)]
    version: i32,
    text: EditorText,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Change {
    text_document: Versioned,
    content_changes: Vec<ContentChange>,
}

#[derive(Deserialize)]
struct Versioned {
    uri: String,
    version: Option<i32>,
}

#[derive(Deserialize)]
struct ContentChange {
    range: Option<lsp_types::Range>,
    text: EditorText,
}

pub(super) fn open(state: &mut State, params: Open) {
    let Item { uri, language_id, version, text } = params.text_document;
    state.forget(&uri);
    let shared = Shared::new(&uri);
    let reading = state.reading(&language_id, &shared.path);

    state
        .documents
        .insert(uri.clone(), OpenDocument::new(shared, language_id, version, reading, text.0));
    state.changed(&uri);
}

pub(super) fn change(state: &mut State, params: &str) -> serde_json::Result<()> {
    let Change { text_document, content_changes } =
        serde_json::from_str(params).inspect_err(|_| lost(state, params.as_bytes()))?;
    let Some(open) = state.documents.get_mut(&text_document.uri) else { return Ok(()) };
    for ContentChange { range, text } in content_changes {
        match range {
            Some(range) => open.edit(range, &text.0, state.session.client.unit),
            None => open.replace(text.0),
        }
    }
    open.set_version(text_document.version.unwrap_or(open.version));
    state.changed(&text_document.uri);
    Ok(())
}

pub(super) fn close(state: &mut State, params: AboutDocument) {
    state.forget(&params.text_document.uri);
}

/// A message could not be read. A document that it names may now differ from the editor's, and no
/// answer is better than a wrong one.
pub(in crate::lsp) fn lost(state: &mut State, message: &[u8]) {
    let is_named =
        |uri: &&String| memchr::memmem::find(message, format!("\"{uri}\"").as_bytes()).is_some();
    let named: Vec<_> = state.documents.keys().filter(is_named).cloned().collect();
    let advice =
        named.iter().map(|uri| format!(" Close {uri} and open it again.")).collect::<String>();
    state.session.client.show(
        MessageType::ERROR,
        &format!("semi-ls got a message that is malformed or too large.{advice}"),
    );
    named.iter().for_each(|uri| state.forget(uri));
}
