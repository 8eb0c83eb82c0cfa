//! `textDocument/hover`.

use lsp_types::{Hover, HoverContents};

use crate::{
    analysis::{hover, schema},
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
        to_proto,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Option<Hover>> {
    let (context, offset) = (request.context, request.offset(params.position));
    let Some(mut hover) = hover::hover(request.document, offset) else { return Ok(None) };
    if request.document.is_data() {
        hover.blocks.extend(
            context.with_files(&|| (), |files| hover::targets(files, request.document, offset)),
        );
        let document = request.document.clone();
        hover.blocks.extend(context.with_chooser_briefly(request.snapshot, move |chooser| {
            schema::explain(chooser, &document, offset)
        }));
    }
    Ok(Some(Hover {
        contents: HoverContents::Markup(to_proto::markup(
            &hover.blocks,
            request.capability("/hover/contentFormat"),
        )),
        range: Some(request.ruler().range(&hover.range)),
    }))
}
