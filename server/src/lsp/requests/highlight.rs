//! `textDocument/documentHighlight`.

use lsp_types::{DocumentHighlight, DocumentHighlightKind};

use crate::{
    analysis::anchors::Anchor,
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
    },
};

pub(super) fn handle(
    request: &Request<'_>,
    params: AtPosition,
) -> Answer<Option<Vec<DocumentHighlight>>> {
    let highlight =
        |range, kind| DocumentHighlight { range: request.ruler().range(&range), kind: Some(kind) };
    Ok(Anchor::at(request.document, request.offset(params.position)).map(|anchor| {
        let aliases = anchor.aliases().map(|alias| highlight(alias, DocumentHighlightKind::READ));
        std::iter::once(highlight(anchor.definition, DocumentHighlightKind::WRITE))
            .chain(aliases)
            .collect()
    }))
}
