//! `textDocument/references`.

use lsp_types::{Position, ReferenceContext};
use serde::Deserialize;

use crate::{
    analysis::anchors::Anchor,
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
    Ok(Anchor::at(request.document, request.offset(params.position)).map(|anchor| {
        let ranges =
            with_definition.then(|| anchor.definition.clone()).into_iter().chain(anchor.aliases());
        ranges.map(|range| request.ruler().location(&range)).collect()
    }))
}
