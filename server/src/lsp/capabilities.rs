//! What the server offers.

use base::text::Unit;
use lsp_types::*;

use super::{client::Client, requests::semantic_tokens};

pub(super) fn initialize_result(client: &Client) -> InitializeResult {
    let server_info = ServerInfo { name: "semi-ls".into(), version: Some(version()) };
    InitializeResult { capabilities: capabilities(client), server_info: Some(server_info) }
}

pub(super) fn version() -> String {
    format!("{} ({})", env!("CARGO_PKG_VERSION"), semi_index::Kernel::default().name())
}

fn capabilities(client: &Client) -> ServerCapabilities {
    let strings = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        save: Some(SaveOptions::default().into()),
        ..Default::default()
    };
    let outline = DocumentSymbolOptions { label: Some("semi-ls".into()), ..Default::default() };
    let rename = RenameOptions { prepare_provider: Some(true), ..Default::default() };
    let completion = CompletionOptions {
        trigger_characters: Some(strings(&["*", "\"", "/", "=", ".", "$"])),
        ..Default::default()
    };
    let colors = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: strings(&semantic_tokens::LEGEND),
            token_modifiers: Vec::new(),
        },
        range: Some(true.into()),
        full: Some(true.into()),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(true.into()),
    };
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![
            CodeActionKind::QuickFix,
            CodeActionKind::new(super::requests::fix_all::KIND),
        ]),
        ..Default::default()
    };
    let diagnostics =
        DiagnosticOptions { identifier: Some("semi-ls".into()), ..Default::default() };
    ServerCapabilities {
        position_encoding: Some(match client.unit {
            Unit::Byte => PositionEncodingKind::UTF8,
            Unit::Utf16 => PositionEncodingKind::UTF16,
            Unit::Char => PositionEncodingKind::UTF32,
        }),
        text_document_sync: Some(sync.into()),
        code_action_provider: Some(actions.into()),
        completion_provider: Some(completion),
        definition_provider: Some(true.into()),
        diagnostic_provider: client.pulls_diagnostics.then(|| diagnostics.into()),
        document_formatting_provider: Some(true.into()),
        document_highlight_provider: Some(true.into()),
        document_range_formatting_provider: Some(true.into()),
        document_link_provider: Some(DocumentLinkOptions::default()),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".into(),
            more_trigger_character: None,
        }),
        document_symbol_provider: Some(outline.into()),
        folding_range_provider: Some(true.into()),
        hover_provider: Some(true.into()),
        references_provider: Some(true.into()),
        rename_provider: Some(rename.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(colors.into()),
        workspace_symbol_provider: Some(true.into()),
        workspace: Some(WorkspaceOptions {
            workspace_folders: Some(folders),
            ..Default::default()
        }),
        ..Default::default()
    }
}
