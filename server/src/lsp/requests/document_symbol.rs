//! `textDocument/documentSymbol`.

use std::sync::atomic::Ordering;

use lsp_types::{MessageType, Position};
use serde::Serializer;
use serde_json::json;

use crate::{
    analysis::outline::{Label, List, Sink, Symbol, outline, records},
    lsp::{
        bulk::Json,
        dispatch::{Answer, Request},
        to_proto::{self, Ruler},
    },
};

pub(super) fn handle(request: &Request<'_>, out: &mut Vec<u8>) -> Answer<()> {
    let (context, document) = (request.context, request.document);
    let limit = context.settings.limits.outline_symbols;
    let is_complete;
    if *request.capability("/documentSymbol/hierarchicalDocumentSymbolSupport") == true {
        let mut tree = Tree { json: Json(out), ruler: request.ruler(), open: Vec::new() };
        tree.json.raw("[");
        is_complete = outline(document, limit, &context.cancel, &mut tree)?;
        records(document, context.settings.limits.outline_cells, &mut tree);
        tree.json.raw("]");
    } else {
        let mut list = List::default();
        is_complete = outline(document, limit, &context.cancel, &mut list)?;
        write_flat(&list.symbols, request.ruler(), out)?;
    }

    let shared = &request.snapshot.shared;
    if !is_complete && !shared.was_told_of_outline_limit.swap(true, Ordering::Relaxed) {
        let name = shared.uri.rsplit('/').next().unwrap_or_default();
        let message = format!(
            "{name} has over {limit} symbols, so its outline shows only the outer levels. \
             Paths are still exact. The limit is `limits.outlineSymbols`."
        );
        context.session.client.show(MessageType::INFO, &message);
    }
    Ok(())
}

fn write_flat(symbols: &[Symbol<'_>], ruler: Ruler<'_>, out: &mut Vec<u8>) -> Answer<()> {
    let mut containers = Vec::new();
    let information = symbols.iter().map(|Symbol { label, range, depth }| {
        let kind = to_proto::symbol_kind(label.kind);
        let mut symbol =
            json!({"name": label.name, "kind": kind, "location": ruler.location(range)});
        containers.truncate(*depth);
        if let Some(container) = containers.last() {
            symbol["containerName"] = json!(container);
        }
        containers.push(&label.name);
        symbol
    });
    Ok(serde_json::Serializer::new(out).collect_seq(information)?)
}

/// Writes each symbol as it is found, with its range after its children.
struct Tree<'a> {
    json: Json<'a>,
    ruler: Ruler<'a>,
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
        let selection = self.ruler.range(&label.selection);
        self.json.raw(r#","selectionRange":"#).range(selection.start, selection.end);
        let is_at_start = start == label.selection.start;
        self.open
            .push((if is_at_start { selection.start } else { self.ruler.position(start) }, false));
    }

    #[inline]
    fn close(&mut self, end: usize) {
        let Some((start, has_children)) = self.open.pop() else { return };
        if has_children {
            self.json.raw("]");
        }
        self.json.raw(r#","range":"#).range(start, self.ruler.position(end)).raw("}");
    }
}
