//! `textDocument/documentLink`.

use std::sync::Arc;

use ide::links::{Link, links};
use lsp_types::{DocumentLink, DocumentLinkParams};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DocumentLinkParams,
) -> Answer<Vec<DocumentLink>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Navigation);
    request
        .on_worker(|context| {
            let link = |Link { range, uri }| DocumentLink {
                range: context.converter().range(&range),
                target: Some(uri.into()),
                ..DocumentLink::default()
            };
            Ok(Some(links(&context.files(), context.document).into_iter().map(link).collect()))
        })
        .await
}
