//! `textDocument/prepareRename` and `textDocument/rename`.

use std::sync::Arc;

use ide::anchors::Anchor;
use lsp_types::{PrepareRenameResult, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use crate::lsp::{
    request::{Answer, Failure, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn prepare(
    session: &Arc<Session>,
    at: TextDocumentPositionParams,
) -> Answer<PrepareRenameResult> {
    let request = Request::new(session, &at.text_document).needing(Feature::Navigation);
    request
        .on_worker(move |context| {
            let anchor = Anchor::at(context.document, context.offset(at.position));
            let name = anchor.map(|anchor| anchor.origin.start + 1..anchor.origin.end);
            Ok(name.map(|name| context.converter().range(&name).into()))
        })
        .await
}

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: RenameParams,
) -> Answer<WorkspaceEdit> {
    let (at, new_name) = (params.text_document_position_params, params.new_name);
    let request = Request::new(session, &at.text_document).needing(Feature::Navigation);
    request
        .on_worker(move |context| {
            let Some(anchor) = Anchor::at(context.document, context.offset(at.position)) else {
                return Ok(None);
            };
            let (name, converter) =
                (new_name.strip_prefix(['&', '*']).unwrap_or(&new_name), context.converter());
            let ranges =
                anchor.rename(name).map_err(|error| Failure::Refused(error.to_string()))?;
            let edits = ranges.iter().map(|range| converter.edit(range, name.to_owned()));
            Ok(Some(converter.workspace_edit(edits.collect())))
        })
        .await
}
