//! `textDocument/prepareRename` and `textDocument/rename`.

use lsp_types::{Position, error_codes};
use serde::Deserialize;
use serde_json::Value;

use crate::{
    analysis::anchors::Anchor,
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
        message::Failure,
    },
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    position: Position,
    new_name: String,
}

pub(super) fn prepare(
    request: &Request<'_>,
    params: AtPosition,
) -> Answer<Option<lsp_types::Range>> {
    let anchor = Anchor::at(request.document, request.offset(params.position));
    Ok(anchor.map(|anchor| request.ruler().range(&(anchor.origin.start + 1..anchor.origin.end))))
}

pub(super) fn handle(request: &Request<'_>, params: Params) -> Answer<Option<Value>> {
    let Some(anchor) = Anchor::at(request.document, request.offset(params.position)) else {
        return Ok(None);
    };
    let name = params.new_name.strip_prefix(['&', '*']).unwrap_or(&params.new_name);
    let ranges =
        anchor.rename(name).map_err(|error| Failure::new(error_codes::REQUEST_FAILED, error))?;
    Ok(Some(request.ruler().edits(ranges.into_iter().map(|range| (range, name.to_owned())))))
}
