//! `textDocument/completion`.

use std::sync::Arc;

use base::text::is_blank;
use ide::completion::{Completion, CompletionKind, complete, snippet};
use lsp_types::{
    Command, CompletionItem, CompletionItemKind, CompletionItemTag, CompletionParams,
    CompletionResponse, Documentation, InsertTextFormat, InsertTextMode,
};

use crate::lsp::{
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
};

/// VS Code's command for opening the list. Other editors have taken the name over.
const OPEN_LIST: &str = "editor.action.triggerSuggest";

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
                complete(&chooser, &context.scanned_files(), context.document, offset).into_iter();
            let items =
                completions.enumerate().map(|(rank, completion)| item(context, rank, completion));
            Ok(Some(CompletionResponse::CompletionItemList(items.collect())))
        })
        .await
}

fn item(context: &Context<'_>, rank: usize, completion: Completion) -> CompletionItem {
    let (client, converter) = (&context.session.client, context.converter());
    let plain = snippet::to_plain(&completion.snippet);
    // Neovim takes only a word from a plain item, so all else has to be a snippet.
    let is_snippet = client.takes_snippets()
        && (plain != completion.label || plain != completion.snippet || plain.contains(' '));
    let is_reindented = is_snippet && !client.inserts_as_is();
    let text = if is_reindented {
        completion.snippet.replace(&format!("\n{}", margin(context, completion.range.start)), "\n")
    } else if is_snippet {
        completion.snippet
    } else {
        plain.replace('\n', context.document.line_break())
    };
    let open_list =
        || Command { title: "Suggest".into(), command: OPEN_LIST.into(), ..Command::default() };
    CompletionItem {
        // Without it, Neovim does not narrow the list.
        filter_text: completion.filter.or_else(|| Some(completion.label.clone())),
        label: completion.label,
        kind: Some(kind(completion.kind)),
        detail: completion.detail,
        documentation: completion.documentation.map(Documentation::String),
        tags: completion.is_deprecated.then(|| vec![CompletionItemTag::Deprecated]),
        sort_text: Some(format!("{rank:05}")),
        insert_text_format: is_snippet.then_some(InsertTextFormat::Snippet),
        insert_text_mode: Some(if is_reindented {
            InsertTextMode::AdjustIndentation
        } else {
            InsertTextMode::AsIs
        }),
        text_edit: Some(converter.edit(&completion.range, text).into()),
        additional_text_edits: completion
            .also_insert
            .map(|(at, text)| vec![converter.edit(&(at..at), text.to_owned())]),
        command: (completion.opens_list && client.takes_snippets()).then(open_list),
        ..CompletionItem::default()
    }
}

/// The indentation that an editor adds to each later line of a snippet at `offset`.
fn margin(context: &Context<'_>, offset: usize) -> String {
    let before = context.document.text().line_before(offset);
    before.bytes().take_while(|&byte| is_blank(byte)).map(char::from).collect()
}

fn kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Reference => CompletionItemKind::Reference,
        CompletionKind::Key => CompletionItemKind::Property,
        CompletionKind::Value => CompletionItemKind::Value,
        CompletionKind::Snippet => CompletionItemKind::Snippet,
        CompletionKind::File => CompletionItemKind::File,
        CompletionKind::Function => CompletionItemKind::Function,
        CompletionKind::Variable => CompletionItemKind::Variable,
        CompletionKind::Keyword => CompletionItemKind::Keyword,
    }
}
