//! `textDocument/foldingRange`.

use crate::{
    analysis::folds::{FoldKind, folds},
    lsp::{
        bulk::Json,
        dispatch::{Answer, Request},
    },
};

pub(super) fn handle(request: &Request<'_>, out: &mut Vec<u8>) -> Answer<()> {
    let own_limit = request.context.settings.limits.outline_symbols;
    let limit = request.capability("/foldingRange/rangeLimit").as_u64();
    let limit = limit.map_or(own_limit, |limit| limit as usize);
    let mut json = Json(out);
    json.raw("[");
    for fold in folds(request.document, limit, &request.context.cancel)? {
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
