//! `textDocument/documentHighlight`.

use std::sync::Arc;

use ide::anchors::Anchor;
use lsp_types::{DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DocumentHighlightParams,
) -> Answer<Vec<DocumentHighlight>> {
    let at = params.text_document_position_params;
    let request = Request::new(session, &at.text_document).needing(Feature::Navigation);
    request
        .on_worker(move |context| {
            let highlight =
                |range, kind| DocumentHighlight::new(context.converter().range(&range), Some(kind));
            Ok(Anchor::at(context.document, context.offset(at.position)).map(|anchor| {
                let aliases =
                    anchor.aliases().map(|alias| highlight(alias, DocumentHighlightKind::Read));
                let definition = highlight(anchor.definition, DocumentHighlightKind::Write);
                std::iter::once(definition).chain(aliases).collect()
            }))
        })
        .await
}
