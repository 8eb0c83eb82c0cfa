//! The editor: what it can do, and how to speak to it.

use base::{
    Cancel,
    text::{Unit, printable},
};
use lsp_types::{
    ClientCapabilities, InsertTextMode, MarkupKind, MessageType, Notification,
    PositionEncodingKind, PublishDiagnosticsNotification, PublishDiagnosticsParams,
    ShowMessageNotification, ShowMessageParams, TextDocumentClientCapabilities,
    WorkspaceClientCapabilities,
};
use serde::Serialize;

use super::transport::{Outbox, Topic};

pub(super) struct Client {
    /// For requests. Notifications go straight to the outbox, so that any thread can send them in order.
    pub(super) requests: tower_lsp_server::Client,
    pub(super) outbox: Outbox,
    /// What the columns of positions count.
    pub(super) unit: Unit,
    pub(super) pulls_diagnostics: bool,
    capabilities: ClientCapabilities,
}

#[derive(Serialize)]
struct NotificationMessage<P> {
    jsonrpc: &'static str,
    method: &'static str,
    params: P,
}

impl Client {
    pub(super) fn new(
        requests: tower_lsp_server::Client,
        outbox: Outbox,
        capabilities: ClientCapabilities,
        may_pull_diagnostics: bool,
    ) -> Client {
        let encodings = capabilities.general.iter().flat_map(|general| &general.position_encodings);
        let unit = encodings.flatten().find_map(|encoding| match encoding {
            PositionEncodingKind::UTF8 => Some(Unit::Byte),
            PositionEncodingKind::UTF16 => Some(Unit::Utf16),
            PositionEncodingKind::UTF32 => Some(Unit::Char),
            PositionEncodingKind::Custom(_) => None,
        });
        let can_pull =
            capabilities.text_document.as_ref().is_some_and(|can| can.diagnostic.is_some());
        Client {
            requests,
            outbox,
            unit: unit.unwrap_or(Unit::Utf16),
            pulls_diagnostics: may_pull_diagnostics && can_pull,
            capabilities,
        }
    }

    pub(super) fn answers_configuration(&self) -> bool {
        self.workspace(|can| can.configuration) == Some(true)
    }

    pub(super) fn registers_watchers(&self) -> bool {
        self.workspace(|can| can.did_change_watched_files.as_ref()?.dynamic_registration)
            == Some(true)
    }

    pub(super) fn refreshes_diagnostics(&self) -> bool {
        self.pulls_diagnostics
            && self.workspace(|can| can.diagnostics.as_ref()?.refresh_support) == Some(true)
    }

    pub(super) fn shows_progress(&self) -> bool {
        self.capabilities.window.as_ref().is_some_and(|can| can.work_done_progress == Some(true))
    }

    pub(super) fn nests_symbols(&self) -> bool {
        self.text_document(|can| can.document_symbol.as_ref()?.hierarchical_document_symbol_support)
            == Some(true)
    }

    pub(super) fn max_folds(&self) -> Option<u32> {
        self.text_document(|can| can.folding_range.as_ref()?.range_limit)
    }

    pub(super) fn takes_snippets(&self) -> bool {
        self.text_document(|can| can.completion.as_ref()?.completion_item.as_ref()?.snippet_support)
            == Some(true)
    }

    /// Whether the editor can be told not to indent a snippet.
    pub(super) fn inserts_as_is(&self) -> bool {
        let lists_mode = |can: &TextDocumentClientCapabilities| {
            let modes = can
                .completion
                .as_ref()?
                .completion_item
                .as_ref()?
                .insert_text_mode_support
                .as_ref()?;
            Some(modes.value_set.contains(&InsertTextMode::AsIs))
        };
        self.text_document(lists_mode) == Some(true)
    }

    pub(super) fn hover_format(&self) -> MarkupKind {
        self.text_document(|can| can.hover.as_ref()?.content_format.as_ref()?.first().cloned())
            .unwrap_or(MarkupKind::PlainText)
    }

    pub(super) fn notify<N: Notification>(&self, params: N::Params) {
        self.notify_about::<N>(None, &params);
    }

    /// Sends nothing once `outdated` is set.
    pub(super) fn publish(&self, params: &PublishDiagnosticsParams, outdated: &Cancel) {
        let topic = Topic { name: params.uri.as_ref(), outdated };
        self.notify_about::<PublishDiagnosticsNotification>(Some(topic), params);
    }

    pub(super) fn show(&self, kind: MessageType, message: &str) {
        tracing::info!("telling the user: {message}");
        // Editors turn `[text](target)` into a link.
        let message = printable(message).replace("](", "] (");
        self.notify::<ShowMessageNotification>(ShowMessageParams { kind, message });
    }

    /// Asks a client that pulls diagnostics to pull them again.
    pub(super) fn refresh_diagnostics(&self) {
        if self.refreshes_diagnostics() {
            let requests = self.requests.clone();
            tokio::spawn(async move { requests.workspace_diagnostic_refresh().await });
        }
    }

    fn notify_about<N: Notification>(&self, topic: Option<Topic<'_>>, params: &N::Params) {
        let message = NotificationMessage { jsonrpc: "2.0", method: N::METHOD.as_str(), params };
        self.outbox.send(topic, &message);
    }

    fn workspace<T>(&self, get: impl Fn(&WorkspaceClientCapabilities) -> Option<T>) -> Option<T> {
        get(self.capabilities.workspace.as_ref()?)
    }

    fn text_document<T>(
        &self,
        get: impl Fn(&TextDocumentClientCapabilities) -> Option<T>,
    ) -> Option<T> {
        get(self.capabilities.text_document.as_ref()?)
    }
}
