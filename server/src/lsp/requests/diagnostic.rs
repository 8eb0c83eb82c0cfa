//! `textDocument/diagnostic`.

use std::sync::Arc;

use lsp_types::{
    DocumentDiagnosticParams, DocumentDiagnosticReport, FullDocumentDiagnosticReport,
    RelatedFullDocumentDiagnosticReport,
};
use tower_lsp_server::jsonrpc::Result;

use crate::lsp::{diagnostics, request::on_worker, session::Session};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DocumentDiagnosticParams,
) -> Result<DocumentDiagnosticReport> {
    let mut items = Vec::new();
    if let Some(snapshot) = session.snapshot(&params.text_document.uri) {
        // A client that cannot be asked to pull again has to wait for all the findings.
        if !session.client.refreshes_diagnostics() {
            diagnostics::update_semantic(session, &snapshot).await;
        }
        let shared = Arc::clone(session);
        items = on_worker(session, move |cancel| {
            Ok(diagnostics::diagnostics(&shared, &snapshot, cancel)?)
        })
        .await?;
    }
    let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
    Ok(RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report,
    }
    .into())
}
