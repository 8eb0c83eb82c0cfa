//! `textDocument/hover`.

use std::sync::Arc;

use ide::hover::{details, hover, of_domain};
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
        let offset = context.offset(at.position);
        let of_domain = of_domain(&context.files(), context.document, offset);
        let is_complete = of_domain.is_some();
        let found = of_domain.or_else(|| hover(context.document, offset));
        Ok(found.map(|found| (context.converter().range(&found.range), found.blocks, is_complete)))
    });
    let Some((range, mut blocks, is_complete)) = basics.await? else { return Ok(None) };
    if !is_complete {
        let details = request.with_schemas(move |context| {
            let (chooser, offset) = (context.snapshot.file.chooser(), context.offset(at.position));
            Ok(Some(details(&chooser, &context.files(), context.document, offset)))
        });
        blocks.extend(details.await?.into_iter().flatten());
    }
    let contents = to_proto::markup(&blocks, session.client.hover_format()).into();
    Ok(Some(Hover { contents, range: Some(range) }))
}
