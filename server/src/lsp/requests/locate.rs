//! `semi/locate`: the exact path and breadcrumbs at a position.

use std::sync::Arc;

use ide::outline::locate;
use lsp_types::{Range, SymbolKind, TextDocumentPositionParams};
use serde::Serialize;

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    to_proto,
};

#[derive(Serialize)]
pub(in crate::lsp) struct Place {
    path: String,
    pointer: String,
    document: usize,
    crumbs: Vec<Crumb>,
}

#[derive(Serialize)]
struct Crumb {
    name: String,
    kind: SymbolKind,
    range: Range,
}

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: TextDocumentPositionParams,
) -> Answer<Place> {
    let request = Request::new(session, &params.text_document);
    request
        .inline(move |context| {
            let place = locate(context.document, context.offset(params.position));
            let crumbs = place.crumbs.into_iter().map(|crumb| Crumb {
                name: crumb.label.name.into_owned(),
                kind: to_proto::symbol_kind(crumb.label.kind),
                range: context.converter().range(&crumb.range),
            });
            Ok(Some(Place {
                path: place.path.to_string(),
                pointer: place.path.pointer(),
                document: place.document,
                crumbs: crumbs.collect(),
            }))
        })
        .await
}
