//! `textDocument/hover`.

use std::sync::Arc;

use ide::hover::{details, hover};
use lsp_types::{Hover, HoverParams};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    settings::Feature,
    to_proto,
};

pub(in crate::lsp) async fn handle(session: &Arc<Session>, params: HoverParams) -> Answer<Hover> {
    let at = params.text_document_position_params;
    let request = Request::new(session, &at.text_document).needing(Feature::Hover);
    let basics = request.clone().on_worker(move |context| {
        let found = hover(context.document, context.offset(at.position));
        Ok(found.map(|found| (context.converter().range(&found.range), found.blocks)))
    });
    let Some((range, mut blocks)) = basics.await? else { return Ok(None) };
    let details = request.with_schemas(move |context| {
        let (chooser, offset) = (context.snapshot.file.chooser(), context.offset(at.position));
        Ok(Some(details(&chooser, &context.files(), context.document, offset)))
    });
    blocks.extend(details.await?.into_iter().flatten());
    let contents = to_proto::markup(&blocks, session.client.hover_format()).into();
    Ok(Some(Hover { contents, range: Some(range) }))
}
