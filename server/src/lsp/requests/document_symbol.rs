//! `textDocument/documentSymbol`.

use std::{
    ops::Range,
    sync::{Arc, atomic::Ordering},
};

use base::{
    Cancelled, lock,
    text::{Source, Unit},
};
use ide::outline::{Extent, Outline, Symbol, outline};
use lsp_types::{
    BaseSymbolInformation, DocumentSymbolParams, DocumentSymbolResponse, MessageType,
    SymbolInformation, Uri,
};

use crate::lsp::{
    json::Json,
    raw_reply::RawResult,
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
    snapshot::Snapshot,
    to_proto::{self, PositionConverter},
};

/// An outline, and all that it takes to write it.
pub(super) struct Symbols {
    pub(super) outline: Arc<Outline>,
    is_nested: bool,
    uri: Uri,
    text: Source,
    unit: Unit,
}

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DocumentSymbolParams,
) -> Answer<DocumentSymbolResponse> {
    let request = Request::new(session, &params.text_document).needing(Feature::Outline);
    request.with_raw_result(Snapshot::flat, find).await
}

fn find(context: &Context<'_>) -> Result<Symbols, Cancelled> {
    let file = &context.snapshot.file;
    let symbols = Symbols::find(context, context.session.client.nests_symbols(), &[])?;
    if !symbols.outline.is_complete && !file.has_shown_outline_limit.swap(true, Ordering::Relaxed) {
        let name = file.path.file_name().unwrap_or_default().display();
        let message = format!(
            "{name} has over {} symbols, so its outline shows only the outer levels. \
             Paths are still exact. The limit is `limits.outlineSymbols`.",
            file.environment.settings.limits.outline_symbols
        );
        context.session.client.show(MessageType::Info, &message);
    }
    Ok(symbols)
}

impl Symbols {
    pub(super) fn find(
        context: &Context<'_>,
        is_nested: bool,
        focus: &[Range<usize>],
    ) -> Result<Symbols, Cancelled> {
        let file = &context.snapshot.file;
        let limits = file.environment.settings.limits;
        let cells = if is_nested { limits.outline_cells } else { 0 };
        let extent = Extent { symbols: limits.outline_symbols, cells, focus };
        let earlier = lock(&file.outline).clone();
        let outline =
            Arc::new(outline(context.document, extent, earlier.as_deref(), context.cancel)?);
        *lock(&file.outline) = outline.is_complete.then(|| Arc::clone(&outline));
        let (text, unit) = (context.document.text().clone(), context.session.client.unit);
        Ok(Symbols { outline, is_nested, uri: file.uri.clone(), text, unit })
    }

    fn write_flat(&self, converter: PositionConverter<'_>, json: &mut impl Json) {
        let mut containers: Vec<String> = Vec::new();
        for (number, Symbol { label, range, depth }) in self.outline.symbols().enumerate() {
            containers.truncate(depth);
            let name_and_kind = BaseSymbolInformation {
                name: label.name.to_string(),
                kind: to_proto::symbol_kind(label.kind),
                tags: None,
                container_name: containers.last().cloned(),
            };
            json.raw(if number == 0 { "" } else { "," });
            json.value(SymbolInformation::new(None, converter.location(&range), name_and_kind))
                .pause();
            containers.push(label.name.into_owned());
        }
    }

    fn write_nested(&self, converter: PositionConverter<'_>, json: &mut impl Json) {
        let mut symbols = self.outline.symbols().peekable();
        while let Some(Symbol { label, range, depth }) = symbols.next() {
            json.raw(r#"{"name":"#).string(&label.name);
            json.raw(r#","kind":"#).number(to_proto::symbol_kind(label.kind).into());
            if let Some(detail) = &label.detail {
                json.raw(r#","detail":"#).string(detail);
            }
            let selection = converter.range(&label.selection);
            let is_at_start = range.start == label.selection.start;
            let start = if is_at_start { selection.start } else { converter.position(range.start) };
            json.raw(r#","selectionRange":"#).range(selection.start, selection.end);
            json.raw(r#","range":"#).range(start, converter.position(range.end));
            let next_depth = symbols.peek().map(|next| next.depth);
            if next_depth > Some(depth) {
                json.raw(r#","children":["#);
            } else {
                json.raw("}");
                for _ in next_depth.unwrap_or(0)..depth {
                    json.raw("]}");
                }
                if next_depth.is_some() {
                    json.raw(",");
                }
            }
            json.pause();
        }
    }
}

impl RawResult for Symbols {
    fn write(&self, json: &mut impl Json) {
        let converter = PositionConverter { uri: &self.uri, text: &self.text, unit: self.unit };
        json.raw("[");
        if self.is_nested {
            self.write_nested(converter, json);
        } else {
            self.write_flat(converter, json);
        }
        json.raw("]");
    }
}
