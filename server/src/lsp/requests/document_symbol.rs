//! `textDocument/documentSymbol`.

use std::sync::{Arc, atomic::Ordering};

use base::Cancelled;
use ide::outline::{Label, List, Sink, Symbol, outline, records};
use lsp_types::{
    BaseSymbolInformation, DocumentSymbolParams, DocumentSymbolResponse, MessageType, Position,
    SymbolInformation,
};

use crate::lsp::{
    raw_reply::Json,
    request::{Answer, Context, Request},
    session::Session,
    settings::Feature,
    to_proto::{self, PositionConverter},
};

pub(in crate::lsp) async fn handle(
    session: &Arc<Session>,
    params: DocumentSymbolParams,
) -> Answer<DocumentSymbolResponse> {
    let request = Request::new(session, &params.text_document).needing(Feature::Outline);
    request.with_raw_result(|session| session.client.outbox.large_buffer(), write).await
}

fn write(context: &Context<'_>, mut json: Json<'_>) -> Result<(), Cancelled> {
    let (file, document) = (&context.snapshot.file, context.document);
    let limits = file.environment.settings.limits;
    let is_complete;
    json.raw("[");
    if context.session.client.nests_symbols() {
        let mut tree =
            Tree { json: Json(json.0), converter: context.converter(), open: Vec::new() };
        is_complete = outline(document, limits.outline_symbols, context.cancel, &mut tree)?;
        records(document, limits.outline_cells, &mut tree);
    } else {
        let mut list = List::default();
        is_complete = outline(document, limits.outline_symbols, context.cancel, &mut list)?;
        write_flat(&list.symbols, context.converter(), &mut json);
    }
    json.raw("]");

    if !is_complete && !file.has_shown_outline_limit.swap(true, Ordering::Relaxed) {
        let name = file.path.file_name().unwrap_or_default().display();
        let message = format!(
            "{name} has over {} symbols, so its outline shows only the outer levels. \
             Paths are still exact. The limit is `limits.outlineSymbols`.",
            limits.outline_symbols
        );
        context.session.client.show(MessageType::Info, &message);
    }
    Ok(())
}

fn write_flat(symbols: &[Symbol<'_>], converter: PositionConverter<'_>, json: &mut Json<'_>) {
    let mut containers: Vec<&str> = Vec::new();
    for Symbol { label, range, depth } in symbols {
        containers.truncate(*depth);
        let name_and_kind = BaseSymbolInformation {
            name: label.name.to_string(),
            kind: to_proto::symbol_kind(label.kind),
            tags: None,
            container_name: containers.last().map(|&name| name.to_owned()),
        };
        json.separate();
        json.value(SymbolInformation::new(None, converter.location(range), name_and_kind));
        containers.push(&label.name);
    }
}

/// Writes each symbol as it is found, with its range after its children.
struct Tree<'a> {
    json: Json<'a>,
    converter: PositionConverter<'a>,
    /// The start of each open symbol, and whether it has had a child.
    open: Vec<(Position, bool)>,
}

impl Sink<'_> for Tree<'_> {
    #[inline]
    fn open(&mut self, label: Label<'_>, start: usize) {
        match self.open.last_mut() {
            Some((_, has_children @ false)) => {
                *has_children = true;
                self.json.raw(r#","children":["#);
            }
            _ => self.json.separate(),
        }
        self.json.raw(r#"{"name":"#).string(&label.name);
        self.json.raw(r#","kind":"#).value(to_proto::symbol_kind(label.kind));
        if let Some(detail) = &label.detail {
            self.json.raw(r#","detail":"#).string(detail);
        }
        let selection = self.converter.range(&label.selection);
        self.json.raw(r#","selectionRange":"#).range(selection.start, selection.end);
        let is_at_start = start == label.selection.start;
        self.open.push((
            if is_at_start { selection.start } else { self.converter.position(start) },
            false,
        ));
    }

    #[inline]
    fn close(&mut self, end: usize) {
        let Some((start, has_children)) = self.open.pop() else { return };
        if has_children {
            self.json.raw("]");
        }
        self.json.raw(r#","range":"#).range(start, self.converter.position(end)).raw("}");
    }
}
