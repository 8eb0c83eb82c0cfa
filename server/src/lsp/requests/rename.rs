//! `textDocument/prepareRename` and `textDocument/rename`.

use std::{collections::HashMap, sync::Arc};

use base::{
    domain::Target,
    writing::{FileEdit, Refusal},
};
use ide::rename;
use lsp_types::{
    PrepareRenameResult, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use crate::lsp::{
    request::{Answer, Failure, Request},
    session::Session,
    settings::Feature,
    targets::TargetLocator,
};

pub(in crate::lsp) async fn prepare(
    session: &Arc<Session>,
    at: TextDocumentPositionParams,
) -> Answer<PrepareRenameResult> {
    let request = Request::new(session, &at.text_document).needing(Feature::Navigation);
    request
        .on_worker(move |context| {
            let name = rename::prepare(
                &context.scanned_files(),
                context.document,
                context.offset(at.position),
            );
            Ok(name.transpose()?.map(|name| context.converter().range(&name).into()))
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
            let mut locator = TargetLocator::new(
                context.session,
                context.session.snapshots_with(context.snapshot),
            );
            let edits = rename::rename(
                &locator.files,
                context.document,
                context.offset(at.position),
                &new_name,
            );
            let Some(edits) = edits.transpose()? else { return Ok(None) };
            let mut changes: HashMap<_, Vec<_>> = HashMap::new();
            for FileEdit { path, range, text } in edits {
                let target = Target { path, range, title: String::new() };
                let location = locator
                    .locate(&target)
                    .ok_or_else(|| Refusal(format!("{} cannot be read", target.path.display())))?;
                changes
                    .entry(location.uri)
                    .or_default()
                    .push(TextEdit { range: location.range, new_text: text });
            }
            Ok(Some(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }))
        })
        .await
}

impl From<Refusal> for Failure {
    fn from(Refusal(reason): Refusal) -> Failure {
        Failure::Refused(reason)
    }
}
