//! `textDocument/selectionRange`.

use lsp_types::{Position, SelectionRange};
use serde::Deserialize;

use crate::{
    analysis::selection::selections,
    lsp::dispatch::{Answer, Request},
};

#[derive(Deserialize)]
pub(super) struct Params {
    positions: Vec<Position>,
}

pub(super) fn handle(request: &Request<'_>, params: Params) -> Answer<Vec<SelectionRange>> {
    let chain = |position| {
        let ranges = selections(request.document, request.offset(position));
        ranges.iter().rfold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange {
                range: request.ruler().range(range),
                parent: parent.map(Box::new),
            })
        })
    };
    Ok(params.positions.into_iter().filter_map(chain).collect())
}
