//! The protocol's methods, each with its handler.

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicBool, Ordering},
};

use lsp_types::*;
use tower_lsp_server::{ClientSocket, LanguageServer, LspService, jsonrpc::Result};

use super::{
    capabilities,
    notifications::{settings, sync, workspace},
    requests::*,
    session::Session,
    transport::Outbox,
};

pub(super) struct Server {
    framework_client: tower_lsp_server::Client,
    outbox: Outbox,
    session: OnceLock<Arc<Session>>,
    is_shut_down: AtomicBool,
}

macro_rules! methods {
    (
        notifications { $($notification:ident($event:ty) => $on_event:path;)* }
        requests { $($request:ident($params:ty) -> $result:ty => $on_request:path;)* }
        custom_requests { $($custom:ident($name:literal, $input:ty) -> $output:ty => $on_custom:path;)* }
    ) => {
        impl LanguageServer for Server {
            async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
                let session = Session::start(self.framework_client.clone(), self.outbox.clone(), params);
                Ok(capabilities::initialize_result(&self.session.get_or_init(|| session).client))
            }

            async fn shutdown(&self) -> Result<()> {
                self.is_shut_down.store(true, Ordering::Relaxed);
                Ok(())
            }

            $(async fn $notification(&self, params: $event) {
                $on_event(self.session(), params);
            })*

            $(async fn $request(&self, params: $params) -> Result<$result> {
                $on_request(self.session(), params).await
            })*
        }

        impl Server {
            pub(super) fn service(outbox: Outbox) -> (LspService<Server>, ClientSocket) {
                LspService::build(|framework_client| Server::new(framework_client, outbox))
                    $(.custom_method($name, Server::$custom))*
                    .finish()
            }

            $(async fn $custom(&self, params: $input) -> Result<Option<$output>> {
                $on_custom(self.session(), params).await
            })*
        }
    };
}

methods! {
    notifications {
        initialized(InitializedParams) => workspace::initialized;
        did_open(DidOpenTextDocumentParams) => sync::open;
        did_change(DidChangeTextDocumentParams) => sync::change;
        did_close(DidCloseTextDocumentParams) => sync::close;
        did_save(DidSaveTextDocumentParams) => workspace::saved;
        did_change_watched_files(DidChangeWatchedFilesParams) => workspace::files_changed;
        did_change_workspace_folders(DidChangeWorkspaceFoldersParams) => workspace::folders_changed;
        did_change_configuration(DidChangeConfigurationParams) => settings::changed;
    }
    requests {
        code_action(CodeActionParams) -> Option<Vec<CodeActionResponse>> => code_action::handle;
        completion(CompletionParams) -> Option<CompletionResponse> => completion::handle;
        diagnostic(DocumentDiagnosticParams) -> DocumentDiagnosticReport => diagnostic::handle;
        document_highlight(DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> => highlight::handle;
        document_link(DocumentLinkParams) -> Option<Vec<DocumentLink>> => document_link::handle;
        document_symbol(DocumentSymbolParams) -> Option<DocumentSymbolResponse> => document_symbol::handle;
        folding_range(FoldingRangeParams) -> Option<Vec<FoldingRange>> => folding_range::handle;
        formatting(DocumentFormattingParams) -> Option<Vec<TextEdit>> => formatting::whole;
        goto_definition(DefinitionParams) -> Option<DefinitionResponse> => definition::handle;
        hover(HoverParams) -> Option<Hover> => hover::handle;
        on_type_formatting(DocumentOnTypeFormattingParams) -> Option<Vec<TextEdit>> => on_type_formatting::handle;
        prepare_rename(TextDocumentPositionParams) -> Option<PrepareRenameResult> => rename::prepare;
        range_formatting(DocumentRangeFormattingParams) -> Option<Vec<TextEdit>> => formatting::range;
        references(ReferenceParams) -> Option<Vec<Location>> => references::handle;
        rename(RenameParams) -> Option<WorkspaceEdit> => rename::handle;
        selection_range(SelectionRangeParams) -> Option<Vec<SelectionRange>> => selection_range::handle;
        semantic_tokens_full(SemanticTokensParams) -> Option<SemanticTokens> => semantic_tokens::full;
        semantic_tokens_range(SemanticTokensRangeParams) -> Option<SemanticTokens> => semantic_tokens::range;
        symbol(WorkspaceSymbolParams) -> Option<WorkspaceSymbolResponse> => workspace_symbol::handle;
    }
    custom_requests {
        catalog("semi/catalog", TextDocumentPositionParams) -> Vec<schemas::Listed> => schemas::catalog;
        find("semi/find", find::Params) -> Range => find::handle;
        language("semi/language", language::Params) -> &'static str => language::handle;
        locate("semi/locate", TextDocumentPositionParams) -> locate::Place => locate::handle;
        name_schema("semi/nameSchema", schemas::NameParams) -> TextEdit => schemas::name;
        outline("semi/outline", outline::Params) -> () => outline::handle;
        schemas("semi/schemas", TextDocumentPositionParams) -> Vec<schemas::InUse> => schemas::used;
    }
}

impl Server {
    fn new(framework_client: tower_lsp_server::Client, outbox: Outbox) -> Server {
        let (session, is_shut_down) = Default::default();
        Server { framework_client, outbox, session, is_shut_down }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.is_shut_down.load(Ordering::Relaxed)
    }

    /// Takes the start of a message that could not be read.
    pub(super) fn on_lost_message(&self, message: &[u8]) {
        if let Some(session) = self.session.get() {
            sync::lost(session, message);
        }
    }

    fn session(&self) -> &Arc<Session> {
        self.session.get().expect("the service calls no handler before `initialize`")
    }
}
