//! `textDocument/semanticTokens/range` and `/full`: a colour for each column of a table.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::{
    analysis::table::colors,
    lsp::dispatch::{Answer, Request},
};

/// Standard types, which every theme colours, in an order that keeps neighbours apart. The first is
/// for the lines above the header.
pub(in crate::lsp) const LEGEND: [&str; 7] =
    ["comment", "variable", "string", "function", "keyword", "number", "type"];
/// A client that asks for all of a large table gets its start.
const MAX_TOKENS: usize = 50_000;

#[derive(Deserialize)]
pub(super) struct Params {
    range: Option<lsp_types::Range>,
}

pub(super) fn handle(request: &Request<'_>, params: Params) -> Answer<Option<Value>> {
    let range = params
        .range
        .map_or(0..usize::MAX, |range| request.offset(range.start)..request.offset(range.end));
    let mut data = Vec::new();
    let mut last = lsp_types::Position::default();
    for (span, column) in colors::spans(request.document, range).take(MAX_TOKENS) {
        let lsp_types::Range { start, end } = request.ruler().range(&span);
        let from = if start.line == last.line { last.character } else { 0 };
        let kind = column.map_or(0, |column| 1 + column % (LEGEND.len() - 1));
        data.extend([
            start.line - last.line,
            start.character - from,
            end.character - start.character,
            kind as u32,
            0,
        ]);
        last = start;
    }
    Ok(request.document.table.is_some().then(|| json!({"data": data})))
}
