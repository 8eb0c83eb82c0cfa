//! `textDocument/documentSymbol`. Each symbol is written as it is found: a tree of them would cost
//! several times the memory of the reply.

use std::sync::atomic::Ordering;

use lsp_types::MessageType;
use serde::Serialize;

use crate::{
    analysis::outline::{Symbol, outline},
    lsp::{
        dispatch::{Answer, Request},
        to_proto::{self, Ruler},
    },
};

pub(super) fn handle(request: &Request<'_>, out: &mut Vec<u8>) -> Answer<()> {
    let context = request.context;
    let limit = context.settings.limits.outline_symbols;
    let is_tree = *request.capability("/documentSymbol/hierarchicalDocumentSymbolSupport") == true;
    let mut writer = Writer { out, ruler: request.ruler(), open: Vec::new() };
    writer.raw("[");
    let is_complete = outline(request.document, limit, &context.cancel, |symbol| {
        if is_tree { writer.nested(&symbol) } else { writer.flat(&symbol) }
    })?;
    if is_tree {
        writer.close_to(0);
    }
    writer.raw("]");

    let shared = &request.snapshot.shared;
    if !is_complete && !shared.was_told_of_outline_limit.swap(true, Ordering::Relaxed) {
        let name = shared.uri.rsplit('/').next().unwrap_or_default();
        let message = format!(
            "{name} has over {limit} symbols, so its outline shows only the outer levels. Paths are still exact. The limit is `limits.outlineSymbols`."
        );
        context.session.client.show(MessageType::INFO, &message);
    }
    Ok(())
}

struct Writer<'a> {
    out: &'a mut Vec<u8>,
    ruler: Ruler<'a>,
    /// The latest symbol and those around it. A flat outline needs their names.
    open: Vec<String>,
}

impl Writer<'_> {
    fn nested(&mut self, symbol: &Symbol<'_>) {
        if symbol.depth < self.open.len() {
            self.close_to(symbol.depth);
            self.raw(",");
        } else if symbol.depth > 0 {
            self.raw(r#","children":["#);
        }
        self.open.push(String::new());
        self.head(symbol);
        if let Some(detail) = &symbol.label.detail {
            self.field(r#","detail":"#, detail);
        }
        self.range(r#","range":"#, &symbol.range);
        self.range(r#","selectionRange":"#, &symbol.label.selection);
    }

    fn close_to(&mut self, depth: usize) {
        for level in (depth..self.open.len()).rev() {
            self.raw(if level > depth { "}]" } else { "}" });
        }
        self.open.truncate(depth);
    }

    fn flat(&mut self, symbol: &Symbol<'_>) {
        self.raw(if self.open.is_empty() { "" } else { "," });
        self.open.truncate(symbol.depth);
        self.head(symbol);
        if let Some(container) = self.open.last().cloned() {
            self.field(r#","containerName":"#, &container);
        }
        self.field(r#","location":{"uri":"#, self.ruler.uri);
        self.range(r#","range":"#, &symbol.range);
        self.raw("}}");
        self.open.push(symbol.label.name.to_string());
    }

    fn head(&mut self, symbol: &Symbol<'_>) {
        self.field(r#"{"name":"#, &symbol.label.name);
        self.field(r#","kind":"#, to_proto::symbol_kind(symbol.label.kind));
    }

    #[inline]
    fn range(&mut self, lead: &str, range: &std::ops::Range<usize>) {
        let lsp_types::Range { start, end } = self.ruler.range(range);
        self.raw(lead);
        self.field(r#"{"start":{"line":"#, start.line);
        self.field(r#","character":"#, start.character);
        self.field(r#"},"end":{"line":"#, end.line);
        self.field(r#","character":"#, end.character);
        self.raw("}}");
    }

    #[inline]
    fn field(&mut self, lead: &str, value: impl Serialize) {
        self.raw(lead);
        // Strings and numbers into memory cannot fail.
        let _ = serde_json::to_writer(&mut *self.out, &value);
    }

    #[inline]
    fn raw(&mut self, json: &str) {
        self.out.extend_from_slice(json.as_bytes());
    }
}
