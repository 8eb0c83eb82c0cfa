//! `textDocument/hover`.

use lsp_types::{Hover, HoverContents};

use crate::{
    analysis::hover::hover,
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
        to_proto,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Option<Hover>> {
    Ok(hover(request.document, request.offset(params.position)).map(|hover| Hover {
        contents: HoverContents::Markup(to_proto::markup(
            &hover.blocks,
            request.capability("/hover/contentFormat"),
        )),
        range: Some(request.ruler().range(&hover.range)),
    }))
}
