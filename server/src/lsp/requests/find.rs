//! `semi/find`: where a path leads.

use std::sync::Arc;

use lsp_types::{Range, TextDocumentIdentifier};
use serde::Deserialize;

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct Params {
    text_document: TextDocumentIdentifier,
    path: String,
}

pub(in crate::lsp) async fn handle(session: &Arc<Session>, params: Params) -> Answer<Range> {
    let request = Request::new(session, &params.text_document);
    request
        .on_worker(move |context| {
            Ok(context.document.find(&params.path).map(|range| context.converter().range(&range)))
        })
        .await
}
