//! `textDocument/documentSymbol`.

use std::{
    ops::Range,
    sync::{Arc, atomic::Ordering},
};

use base::{Cancelled, lock};
use ide::outline::{Extent, Outline, Symbol, outline};
use lsp_types::{
    BaseSymbolInformation, DocumentSymbolParams, DocumentSymbolResponse, Location, MessageType,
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
    /// One for each symbol. The reply is written twice, and these are worked out once.
    ranges: Vec<Ranges>,
}

struct Ranges {
    whole: lsp_types::Range,
    selection: lsp_types::Range,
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
        let converter = context.converter();
        let ranges = outline.symbols().map(|symbol| Ranges::of(&symbol, converter)).collect();
        Ok(Symbols { outline, is_nested, uri: file.uri.clone(), ranges })
    }

    fn write_flat(&self, json: &mut impl Json) {
        let mut containers: Vec<String> = Vec::new();
        let symbols = self.outline.symbols().zip(&self.ranges);
        for (number, (Symbol { label, depth, .. }, ranges)) in symbols.enumerate() {
            containers.truncate(depth);
            let name_and_kind = BaseSymbolInformation {
                name: label.name.to_string(),
                kind: to_proto::symbol_kind(label.kind),
                tags: None,
                container_name: containers.last().cloned(),
            };
            json.raw(if number == 0 { "" } else { "," });
            let location = Location { uri: self.uri.clone(), range: ranges.whole };
            json.value(SymbolInformation::new(None, location, name_and_kind)).pause();
            containers.push(label.name.into_owned());
        }
    }

    fn write_nested(&self, json: &mut impl Json) {
        // The depth of the previous symbol, whose object is still open.
        let mut open = None;
        for (Symbol { label, depth, .. }, ranges) in self.outline.symbols().zip(&self.ranges) {
            match open.replace(depth) {
                None => {}
                Some(previous) if previous < depth => _ = json.raw(r#","children":["#),
                Some(previous) => close(previous - depth, json).raw(",").pause(),
            }
            json.raw(r#"{"name":"#).string(&label.name);
            json.raw(r#","kind":"#).number(to_proto::symbol_kind(label.kind).into());
            if let Some(detail) = &label.detail {
                json.raw(r#","detail":"#).string(detail);
            }
            json.raw(r#","selectionRange":"#).range(ranges.selection);
            json.raw(r#","range":"#).range(ranges.whole);
        }
        if let Some(depth) = open {
            close(depth, json);
        }
    }
}

/// Ends a symbol, and so many of those around it.
#[inline(always)]
fn close<J: Json>(ancestors: usize, json: &mut J) -> &mut J {
    (0..ancestors).fold(json.raw("}"), |json, _| json.raw("]}"))
}

impl Ranges {
    #[inline]
    fn of(Symbol { label, range, .. }: &Symbol<'_>, converter: PositionConverter<'_>) -> Ranges {
        let selection = converter.range(&label.selection);
        let is_at_start = range.start == label.selection.start;
        let start = if is_at_start { selection.start } else { converter.position(range.start) };
        Ranges { whole: lsp_types::Range::new(start, converter.position(range.end)), selection }
    }
}

impl RawResult for Symbols {
    fn write(&self, json: &mut impl Json) {
        json.raw("[");
        if self.is_nested {
            self.write_nested(json);
        } else {
            self.write_flat(json);
        }
        json.raw("]");
    }
}
