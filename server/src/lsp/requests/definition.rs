//! `textDocument/definition`.

use crate::{
    analysis::navigation,
    lsp::{
        dispatch::{Answer, Request},
        from_proto::AtPosition,
        to_proto::Location,
    },
};

pub(super) fn handle(request: &Request<'_>, params: AtPosition) -> Answer<Option<Vec<Location>>> {
    Ok(request.locations(|files| {
        navigation::definitions(files, request.document, request.offset(params.position))
    }))
}
