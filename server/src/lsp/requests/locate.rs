//! `semi/locate`: the exact path and breadcrumbs at a position.

use serde_json::{Value, json};

use crate::{
    analysis::outline,
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
        to_proto,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Value> {
    let place = outline::locate(request.document, request.offset(params.position));
    let crumbs = place.crumbs.iter().map(|crumb| {
        json!({
            "name": crumb.label.name,
            "kind": to_proto::symbol_kind(crumb.label.kind),
            "range": request.ruler().range(&crumb.range),
        })
    });
    Ok(json!({
        "path": place.path.to_string(),
        "pointer": place.path.pointer(),
        "document": place.document,
        "crumbs": crumbs.collect::<Value>(),
    }))
}
