//! `semi/outline`: the outline, which past its limit still has all detail near some places.

use std::sync::Arc;

use lsp_types::{Range, TextDocumentIdentifier};
use serde::Deserialize;

use super::document_symbol::Symbols;
use crate::lsp::{
    json::Json,
    raw_reply::RawResult,
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
    snapshot::Snapshot,
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct Params {
    text_document: TextDocumentIdentifier,
    #[serde(default)]
    focus: Vec<Range>,
}

struct FocusedOutline(Symbols);

pub(in crate::lsp) async fn handle(session: &Arc<Session>, params: Params) -> Answer<()> {
    let request = Request::new(session, &params.text_document).needing(Feature::Outline);
    let find = move |context: &Context<'_>| {
        let offsets = |range: &Range| context.offset(range.start)..context.offset(range.end);
        let focus: Vec<_> = params.focus.iter().map(offsets).collect();
        Symbols::find(context, true, &focus).map(FocusedOutline)
    };
    // It reads too little of the text to be worth laying that flat.
    request.with_raw_result(Snapshot::document, find).await
}

impl RawResult for FocusedOutline {
    fn write(&self, json: &mut impl Json) {
        json.raw(r#"{"isComplete":"#).value(self.0.outline.is_complete).raw(r#","symbols":"#);
        self.0.write(json);
        json.raw("}");
    }
}
