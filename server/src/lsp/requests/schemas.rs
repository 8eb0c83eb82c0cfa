//! `semi/schemas`, `semi/catalog` and `semi/nameSchema`: which schemas a document has, which others
//! there are, and the edit that picks one.

use std::sync::Arc;

use ide::schemas::{SchemaInUse, in_use, name_in_file};
use lsp_types::{Position, TextDocumentIdentifier, TextDocumentPositionParams, TextEdit};
use schema::CatalogEntry;
use serde::{Deserialize, Serialize};

use crate::lsp::{
    request::{Answer, Request},
    session::Session,
};

#[derive(Serialize)]
pub(in crate::lsp) struct InUse {
    title: String,
    uri: Option<String>,
    explanation: String,
    error: Option<String>,
}

#[derive(Serialize)]
pub(in crate::lsp) struct Listed {
    name: String,
    description: String,
    url: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct NameParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    schema: String,
}

pub(in crate::lsp) async fn used(
    session: &Arc<Session>,
    at: TextDocumentPositionParams,
) -> Answer<Vec<InUse>> {
    Request::new(session, &at.text_document)
        .with_schemas(move |context| {
            let (chooser, offset) = (context.snapshot.file.chooser(), context.offset(at.position));
            let found = in_use(&chooser, &context.files(), context.document, offset).into_iter();
            let convert = |SchemaInUse { title, uri, explanation, error }| InUse {
                title,
                uri,
                explanation,
                error,
            };
            Ok(context.document.is_data().then(|| found.map(convert).collect()))
        })
        .await
}

pub(in crate::lsp) async fn catalog(
    session: &Arc<Session>,
    at: TextDocumentPositionParams,
) -> Answer<Vec<Listed>> {
    Request::new(session, &at.text_document)
        .on_worker(|context| {
            let entries = context.snapshot.file.chooser().store.catalog_entries(&context.files());
            let convert =
                |CatalogEntry { name, description, url }| Listed { name, description, url };
            Ok(Some(entries.into_iter().map(convert).collect()))
        })
        .await
}

pub(in crate::lsp) async fn name(session: &Arc<Session>, params: NameParams) -> Answer<TextEdit> {
    Request::new(session, &params.text_document)
        .on_worker(move |context| {
            let fix =
                name_in_file(context.document, context.offset(params.position), &params.schema);
            Ok(fix.map(|fix| context.converter().edit(&fix.range, fix.text)))
        })
        .await
}
