//! `semi/language`: what a file would be read as, so that an editor knows whether to attach.

use std::sync::Arc;

use lsp_types::TextDocumentIdentifier;
use serde::Deserialize;
use workspace::language::Hint;

use crate::lsp::{
    from_proto,
    open_file::identify,
    request::{Answer, on_worker},
    session::Session,
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct Params {
    text_document: TextDocumentIdentifier,
}

pub(in crate::lsp) async fn handle(session: &Arc<Session>, params: Params) -> Answer<&'static str> {
    if let Some(open) = session.snapshot(&params.text_document.uri) {
        return Ok(open.file.detected.as_ref().map(|detected| detected.name));
    }
    let Some(path) = from_proto::path(&params.text_document.uri) else { return Ok(None) };
    let shared = Arc::clone(session);
    on_worker(session, move |_| {
        Ok(identify(&shared, &path, Hint::None).value.detected.map(|detected| detected.name))
    })
    .await
}
