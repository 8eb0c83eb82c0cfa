//! What the server offers.

use serde_json::{Value, json};

use crate::analysis::text::Unit;

pub(super) fn initialize_result(unit: Unit, pulls_diagnostics: bool) -> Value {
    let mut capabilities = json!({
        "positionEncoding": match unit {
            Unit::Byte => "utf-8",
            Unit::Utf16 => "utf-16",
            Unit::Char => "utf-32",
        },
        "textDocumentSync": {
            "openClose": true,
            "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
            "save": {},
        },
        "documentSymbolProvider": {"label": "semi-ls"},
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": {"prepareProvider": true},
        "completionProvider": {"triggerCharacters": ["*", "\""]},
        "semanticTokensProvider": {
            "legend": {"tokenTypes": super::requests::LEGEND, "tokenModifiers": []},
            "range": true,
            "full": true,
        },
        "workspaceSymbolProvider": true,
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
    });
    if pulls_diagnostics {
        capabilities["diagnosticProvider"] = json!({
            "identifier": "semi-ls",
            "interFileDependencies": false,
            "workspaceDiagnostics": false,
        });
    }
    let kernel = semi_index::Kernel::default().name();
    let version = format!("{} ({kernel})", env!("CARGO_PKG_VERSION"));
    json!({"capabilities": capabilities, "serverInfo": {"name": "semi-ls", "version": version}})
}
