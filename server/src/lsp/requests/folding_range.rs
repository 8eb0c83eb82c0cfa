//! `textDocument/foldingRange`.

use lsp_types::{FoldingRange, FoldingRangeKind};
use serde::Serializer;

use crate::{
    analysis::folds::{Fold, FoldKind, folds},
    lsp::dispatch::{Answer, Request},
};

pub(super) fn handle(request: &Request<'_>, out: &mut Vec<u8>) -> Answer<()> {
    let own_limit = request.context.settings.limits.outline_symbols;
    let limit = request
        .capability("/foldingRange/rangeLimit")
        .as_u64()
        .map_or(own_limit, |limit| limit as usize);
    let range = |fold: Fold| FoldingRange {
        start_line: fold.first as u32,
        end_line: fold.last as u32,
        kind: match fold.kind {
            FoldKind::Node => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Region => Some(FoldingRangeKind::Region),
        },
        ..FoldingRange::default()
    };
    let folds = folds(request.document, limit, &request.context.cancel)?;
    Ok(serde_json::Serializer::new(out).collect_seq(folds.into_iter().map(range))?)
}
