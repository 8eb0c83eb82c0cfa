//! `textDocument/definition`.

use crate::{
    analysis::anchors::Anchor,
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
        to_proto::Location,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Option<Vec<Location>>> {
    let anchor = Anchor::at(request.document, request.offset(params.position));
    Ok(anchor.map(|anchor| vec![request.ruler().location(&anchor.definition)]))
}
