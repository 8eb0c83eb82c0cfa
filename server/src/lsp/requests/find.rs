//! `semi/find`: where a path leads.

use serde::Deserialize;

use crate::lsp::dispatch::{Answer, Request};

#[derive(Deserialize)]
pub(super) struct Params {
    path: String,
}

pub(super) fn handle(request: &Request<'_>, params: Params) -> Answer<Option<lsp_types::Range>> {
    Ok(request.document.find(&params.path).map(|range| request.ruler().range(&range)))
}
