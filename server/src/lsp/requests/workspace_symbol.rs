//! `workspace/symbol`.

use std::sync::Arc;

use base::text::printable;
use ide::{outline::SymbolKind, symbols::symbols};
use lsp_types::{
    BaseSymbolInformation, SymbolInformation, WorkspaceSymbolParams, WorkspaceSymbolResponse,
};

use crate::lsp::{
    request::{Answer, on_worker},
    session::Session,
    targets::TargetLocator,
    to_proto,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: WorkspaceSymbolParams,
) -> Answer<WorkspaceSymbolResponse> {
    let (shared, open) = (Arc::clone(session), session.snapshots());
    on_worker(session, move |_| {
        let mut locator = TargetLocator::new(&shared, open);
        let found = symbols(&locator.files, &params.query).into_iter().filter_map(|symbol| {
            let name_and_kind = BaseSymbolInformation {
                name: printable(&symbol.target.title).into_owned(),
                kind: to_proto::symbol_kind(SymbolKind::Document),
                tags: None,
                container_name: Some(printable(&symbol.container.unwrap_or_default()).into_owned()),
            };
            Some(SymbolInformation::new(None, locator.locate(&symbol.target)?, name_and_kind))
        });
        Ok(Some(WorkspaceSymbolResponse::SymbolInformationList(found.collect())))
    })
    .await
}
