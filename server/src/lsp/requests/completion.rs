//! `textDocument/completion`.

use std::sync::Arc;

use ide::completion::{Completion, CompletionKind, complete};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionParams, CompletionResponse, Documentation,
    InsertTextMode,
};

use crate::lsp::{
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: CompletionParams,
) -> Answer<CompletionResponse> {
    let at = params.text_document_position_params;
    let request = Request::new(session, &at.text_document).needing(Feature::Completion);
    request
        .with_schemas(move |context| {
            let (chooser, offset) = (context.snapshot.file.chooser(), context.offset(at.position));
            let completions =
                complete(&chooser, &context.files(), context.document, offset).into_iter();
            let items =
                completions.enumerate().map(|(rank, completion)| item(context, rank, completion));
            Ok(Some(CompletionResponse::CompletionItemList(items.collect())))
        })
        .await
}

fn item(context: &Context<'_>, rank: usize, completion: Completion) -> CompletionItem {
    CompletionItem {
        label: completion.label,
        kind: Some(match completion.kind {
            CompletionKind::Anchor => CompletionItemKind::Reference,
            CompletionKind::Key => CompletionItemKind::Property,
            CompletionKind::Value => CompletionItemKind::Value,
        }),
        detail: completion.detail,
        documentation: completion.documentation.map(Documentation::String),
        // What has been typed may start with a quote.
        filter_text: completion.text.split([':', '\n']).next().map(str::to_owned),
        sort_text: Some(format!("{rank:05}")),
        insert_text_mode: Some(InsertTextMode::AsIs),
        text_edit: Some(context.converter().edit(&completion.range, completion.text).into()),
        ..CompletionItem::default()
    }
}
