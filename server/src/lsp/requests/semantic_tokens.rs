//! `textDocument/semanticTokens/range` and `/full`: a colour for each column of a table.

use std::sync::Arc;

use ide::colors;
use lsp_types::{
    Position, Range, SemanticToken, SemanticTokens, SemanticTokensParams, SemanticTokensRangeParams,
};

use crate::lsp::{
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
};

/// Standard types, which every theme colours, in an order that keeps neighbours apart. The first is
/// for the lines above the header.
pub(in crate::lsp) const LEGEND: [&str; 7] =
    ["comment", "variable", "keyword", "string", "number", "function", "type"];
/// A client that asks for all of a large table gets its start.
const MAX_TOKENS: usize = 50_000;

pub(in crate::lsp) async fn full(
    session: &Arc<Session>,
    params: SemanticTokensParams,
) -> Answer<SemanticTokens> {
    let request = Request::new(session, &params.text_document).needing(Feature::Colors);
    request.on_worker(|context| Ok(tokens(context, 0..usize::MAX))).await
}

pub(in crate::lsp) async fn range(
    session: &Arc<Session>,
    params: SemanticTokensRangeParams,
) -> Answer<SemanticTokens> {
    let Range { start, end } = params.range;
    let request = Request::new(session, &params.text_document).needing(Feature::Colors);
    request
        .on_worker(move |context| Ok(tokens(context, context.offset(start)..context.offset(end))))
        .await
}

fn tokens(context: &Context<'_>, range: std::ops::Range<usize>) -> Option<SemanticTokens> {
    context.document.table.as_ref()?;
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for (span, column) in colors::spans(context.document, range).take(MAX_TOKENS) {
        let Range { start, end } = context.converter().range(&span);
        let from = if start.line == previous.line { previous.character } else { 0 };
        data.push(SemanticToken {
            delta_line: start.line - previous.line,
            delta_start: start.character - from,
            length: end.character - start.character,
            token_type: column.map_or(0, |column| 1 + column % (LEGEND.len() - 1)) as u32,
            token_modifiers_bitset: 0,
        });
        previous = start;
    }
    Some(SemanticTokens { result_id: None, data })
}
