//! `textDocument/completion`.

use lsp_types::{CompletionItem, CompletionItemKind, Documentation, InsertTextMode, TextEdit};

use crate::{
    analysis::{
        completion::{self, Completion, CompletionKind},
        schema::{Chooser, complete::complete},
    },
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Vec<CompletionItem>> {
    let (document, offset) = (request.document.clone(), request.offset(params.position));
    let completions = completion::anchors(&document, offset).or_else(|| {
        let from_schema = move |chooser: &Chooser<'_>| complete(chooser, &document, offset);
        request
            .document
            .is_data()
            .then(|| request.context.with_chooser_briefly(request.snapshot, from_schema))?
    });
    let completions = completions.unwrap_or_default();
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
            CompletionKind::Key => CompletionItemKind::PROPERTY,
            CompletionKind::Value => CompletionItemKind::VALUE,
        }),
        detail: completion.detail,
        documentation: completion.documentation.map(Documentation::String),
        // What has been typed may start with a quote.
        filter_text: completion.text.split([':', '\n']).next().map(str::to_owned),
        sort_text: Some(format!("{rank:05}")),
        insert_text_mode: Some(InsertTextMode::AS_IS),
        text_edit: Some(
            TextEdit::new(request.ruler().range(&completion.range), completion.text).into(),
        ),
        ..CompletionItem::default()
    }
}
