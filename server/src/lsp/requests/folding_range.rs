//! `textDocument/foldingRange`.

use std::sync::Arc;

use base::{Cancelled, lock};
use ide::folds::{Fold, FoldKind, folds};
use lsp_types::{FoldingRange, FoldingRangeParams};

use crate::lsp::{
    json::Json,
    raw_reply::RawResult,
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
    snapshot::Snapshot,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: FoldingRangeParams,
) -> Answer<Vec<FoldingRange>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Folding);
    request.with_raw_result(Snapshot::flat, find).await
}

fn find(context: &Context<'_>) -> Result<Vec<Fold>, Cancelled> {
    let file = &context.snapshot.file;
    let own_limit = file.environment.settings.limits.outline_symbols;
    let limit = context.session.client.max_folds().map_or(own_limit, |limit| limit as usize);
    folds(context.document, limit, &mut lock(&file.fold_cache), context.cancel)
}

impl RawResult for Vec<Fold> {
    fn write(&self, json: &mut impl Json) {
        json.raw("[");
        for (number, fold) in self.iter().enumerate() {
            json.raw(if number == 0 { r#"{"startLine":"# } else { r#",{"startLine":"# });
            json.number(fold.first as u32).raw(r#","endLine":"#).number(fold.last as u32);
            json.raw(match fold.kind {
                FoldKind::Node => "}",
                FoldKind::Comment => r#","kind":"comment"}"#,
                FoldKind::Region => r#","kind":"region"}"#,
            });
            json.pause();
        }
        json.raw("]");
    }
}
