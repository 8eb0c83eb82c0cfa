//! `textDocument/onTypeFormatting`: the indentation after Enter.

use std::sync::Arc;

use ide::on_enter::indentation;
use lsp_types::{DocumentOnTypeFormattingParams, TextEdit};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
    settings::Feature,
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DocumentOnTypeFormattingParams,
) -> Answer<Vec<TextEdit>> {
    let request = Request::new(session, &params.text_document).needing(Feature::Completion);
    // The reply must come before the next keystroke, or the editor drops it.
    request
        .inline(move |context| {
            let found = indentation(context.document, params.position.line as usize)
                .filter(|_| params.ch == "\n");
            let edit =
                found.map(|(blanks, width)| context.converter().edit(&blanks, " ".repeat(width)));
            Ok(Some(edit.into_iter().collect()))
        })
        .await
}
