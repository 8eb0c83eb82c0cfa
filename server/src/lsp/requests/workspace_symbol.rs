//! `workspace/symbol`.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    analysis::{navigation, outline::SymbolKind, text::printable},
    lsp::{context::Context, dispatch::Answer, documents::Snapshot, to_proto},
};

#[derive(Deserialize)]
pub(super) struct Params {
    query: String,
}

pub(super) fn handle(
    context: &Context,
    _: Option<&Snapshot>,
    params: Params,
) -> Answer<Vec<Value>> {
    let kind = to_proto::symbol_kind(SymbolKind::Document);
    let found = context.locate(None, |files| navigation::symbols(files, &params.query));
    let symbols = found.into_iter().map(|(location, title, namespace)| {
        json!({
            "name": printable(&title),
            "kind": kind,
            "location": location,
            "containerName": printable(&namespace.unwrap_or_default()),
        })
    });
    Ok(symbols.collect())
}
