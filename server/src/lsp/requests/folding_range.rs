//! `textDocument/foldingRange`.

use std::sync::Arc;

use base::Cancelled;
use ide::folds::{FoldKind, folds};
use lsp_types::{FoldingRange, FoldingRangeParams};

use crate::lsp::{
    raw_reply::Json,
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: FoldingRangeParams,
) -> Answer<Vec<FoldingRange>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Folding);
    request.with_raw_result(|_| Vec::new(), write).await
}

fn write(context: &Context<'_>, mut json: Json<'_>) -> Result<(), Cancelled> {
    let own_limit = context.snapshot.file.environment.settings.limits.outline_symbols;
    let limit = context.session.client.max_folds().map_or(own_limit, |limit| limit as usize);
    json.raw("[");
    for fold in folds(context.document, limit, context.cancel)? {
        json.separate();
        json.raw(r#"{"startLine":"#).number(fold.first as u32);
        json.raw(r#","endLine":"#).number(fold.last as u32).raw(match fold.kind {
            FoldKind::Node => "}",
            FoldKind::Comment => r#","kind":"comment"}"#,
            FoldKind::Region => r#","kind":"region"}"#,
        });
    }
    json.raw("]");
    Ok(())
}
