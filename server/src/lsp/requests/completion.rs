//! `textDocument/completion`.

use lsp_types::{CompletionItem, CompletionItemKind, InsertTextMode, TextEdit};

use crate::{
    analysis::completion::{self, Completion, CompletionKind},
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Vec<CompletionItem>> {
    let completions =
        completion::anchors(request.document, request.offset(params.position)).unwrap_or_default();
    Ok(completions
        .into_iter()
        .enumerate()
        .map(|(rank, completion)| item(request, rank, completion))
        .collect())
}

fn item(request: &Request<'_>, rank: usize, completion: Completion) -> CompletionItem {
    CompletionItem {
        label: completion.label,
        kind: Some(match completion.kind {
            CompletionKind::Anchor => CompletionItemKind::REFERENCE,
        }),
        detail: completion.detail,
        sort_text: Some(format!("{rank:05}")),
        insert_text_mode: Some(InsertTextMode::AS_IS),
        text_edit: Some(
            TextEdit::new(request.ruler().range(&completion.range), completion.text).into(),
        ),
        ..CompletionItem::default()
    }
}
