//! `textDocument/references`.

use std::sync::Arc;

use ide::navigation::references;
use lsp_types::{Location, ReferenceParams};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: ReferenceParams,
) -> Answer<Vec<Location>> {
    let (at, with_definition) =
        (params.text_document_position_params, params.context.include_declaration);
    let request = Request::new(session, &at.text_document).needing(Feature::Navigation);
    request
        .on_worker(move |context| {
            let offset = context.offset(at.position);
            Ok(context
                .locations(|files| references(files, context.document, offset, with_definition)))
        })
        .await
}
