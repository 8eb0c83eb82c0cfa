//! `textDocument/diagnostic`.

use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::lsp::{context::Context, diagnostics, dispatch::Answer, documents::Snapshot};

pub(super) fn handle(
    context: &Context,
    snapshot: Option<&Snapshot>,
    _: IgnoredAny,
) -> Answer<Value> {
    let items = match snapshot {
        Some(snapshot) => diagnostics::pull(context, snapshot)?,
        None => json!([]),
    };
    Ok(json!({"kind": "full", "items": items}))
}
