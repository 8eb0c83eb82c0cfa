//! `textDocument/definition`.

use std::sync::Arc;

use ide::navigation::definitions;
use lsp_types::{Definition, DefinitionParams, DefinitionResponse};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DefinitionParams,
) -> Answer<DefinitionResponse> {
    let at = params.text_document_position_params;
    let request = Request::new(session, &at.text_document).needing(Feature::Navigation);
    request
        .on_worker(move |context| {
            let offset = context.offset(at.position);
            let locations = context.locations(|files| definitions(files, context.document, offset));
            Ok(locations.map(|locations| Definition::LocationList(locations).into()))
        })
        .await
}
