//! `didOpen`, `didChange` and `didClose`.

use std::sync::Arc;

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    MessageType,
    TextDocumentContentChangeEvent::{
        TextDocumentContentChangePartial as Partial,
        TextDocumentContentChangeWholeDocument as Whole,
    },
    TextDocumentItem,
};

use crate::lsp::{
    incoming::NO_VERSION, open_file::OpenFile, session::Session, snapshot::Draft,
    transport::large_text,
};

pub(in crate::lsp) fn open(session: &Arc<Session>, params: DidOpenTextDocumentParams) {
    let TextDocumentItem { uri, language_id, version, text } = params.text_document;
    session.close(&uri);
    let file = OpenFile::load(session, uri, language_id.to_string());
    let rope = large_text::take(&text).unwrap_or_else(|| text.into());
    session.commit(Draft::new(file, version, rope));
}

pub(in crate::lsp) fn change(session: &Arc<Session>, params: DidChangeTextDocumentParams) {
    let document = params.text_document;
    let Some(snapshot) = session.snapshot(&document.text_document_identifier.uri) else { return };
    let mut draft = snapshot.draft();
    for change in params.content_changes {
        match change {
            Partial(change) => draft.edit(change.range, &change.text, session.client.unit),
            Whole(change) => draft.replace(change.text.into()),
        }
    }
    if document.version != NO_VERSION {
        draft.version = document.version;
    }
    session.commit(draft);
}

pub(in crate::lsp) fn close(session: &Arc<Session>, params: DidCloseTextDocumentParams) {
    session.close(&params.text_document.uri);
}

/// Takes a message that could not be read. A document that it names may now differ from the editor's,
/// and is closed, since no answer is better than a wrong one.
pub(in crate::lsp) fn lost(session: &Session, message: &[u8]) {
    let mut named = session.snapshots();
    named.retain(|open| base::text::contains(message, &format!("\"{}\"", open.file.uri)));
    let mut text = "semi-ls got a message that is malformed or too large.".to_owned();
    text.extend(named.iter().map(|open| format!(" Close {} and open it again.", open.file.uri)));
    session.client.show(MessageType::Error, &text);
    named.iter().for_each(|open| session.close(&open.file.uri));
}
