//! `textDocument/selectionRange`.

use std::sync::Arc;

use ide::selection::selections;
use lsp_types::{Position, SelectionRange, SelectionRangeParams};

use crate::lsp::{
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: SelectionRangeParams,
) -> Answer<Vec<SelectionRange>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Selection);
    request
        .inline(move |context| {
            Ok(Some(
                params.positions.iter().filter_map(|&position| chain(context, position)).collect(),
            ))
        })
        .await
}

fn chain(context: &Context<'_>, position: Position) -> Option<SelectionRange> {
    let ranges = selections(context.document, context.offset(position));
    ranges.iter().rfold(None, |parent, range| {
        Some(SelectionRange {
            range: context.converter().range(range),
            parent: parent.map(Box::new),
        })
    })
}
