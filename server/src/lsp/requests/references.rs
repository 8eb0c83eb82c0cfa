//! `textDocument/references`.

use lsp_types::{Position, ReferenceContext};
use serde::Deserialize;

use crate::{
    analysis::navigation,
    lsp::{
        dispatch::{Answer, Request},
        to_proto::Location,
    },
};

#[derive(Deserialize)]
pub(super) struct Params {
    position: Position,
    context: Option<ReferenceContext>,
}

pub(super) fn handle(request: &Request<'_>, params: Params) -> Answer<Option<Vec<Location>>> {
    let with_definition = params.context.is_some_and(|context| context.include_declaration);
    let offset = request.offset(params.position);
    Ok(request.locations(|files| {
        navigation::references(files, request.document, offset, with_definition)
    }))
}
