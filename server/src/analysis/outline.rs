//! The outline of a document, and the breadcrumbs at one place in it.

use std::ops::Range;

use semi_index::{Cursor, Path};

pub(crate) use super::names::{Label, SymbolKind};
use super::{
    Cancel, Cancelled, Document,
    entry::Entry,
    helm,
    names::{self, Scope},
    pass::{Room, Visitor, pass},
    table::Table,
};

/// A symbol takes two levels of JSON, and some clients read no more than 128.
const MAX_DEPTH: usize = 60;

/// Takes an outline as it is found. A tree of symbols would cost several times its reply.
pub(crate) trait Sink<'a> {
    /// A symbol starts, inside those that are open.
    fn open(&mut self, label: Label<'a>, start: usize);

    /// The innermost open symbol ends.
    fn close(&mut self, end: usize);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symbol<'a> {
    pub(crate) label: Label<'a>,
    pub(crate) range: Range<usize>,
    /// How many symbols it is inside of.
    pub(crate) depth: usize,
}

/// An outline as a list, in document order.
#[derive(Debug, Default)]
pub(crate) struct List<'a> {
    pub(crate) symbols: Vec<Symbol<'a>>,
    open: Vec<usize>,
}

/// Gives `sink` up to `limit` symbols in document order, and tells whether those were all. Past
/// the limit, outer levels win.
pub(crate) fn outline<'a>(
    document: &'a Document,
    limit: usize,
    cancel: &Cancel,
    sink: &mut impl Sink<'a>,
) -> Result<bool, Cancelled> {
    let (text, first) = (document.text(), document.index.document(0));
    if let Some(table) = &document.table {
        // The rows are many, and all alike. The first one's fields stand for the columns.
        let first = document.index.row(table.first_record - usize::from(!table.columns.is_empty()));
        if let Some(row) = first {
            fields(table, row, limit, sink);
        }
        return Ok(table.width <= limit);
    }
    let mut census = Census { document, room: Room::new(limit) };
    if document.index.node_count() > limit {
        pass(text, first, cancel, &mut census)?;
    }
    let cut = census.room.last_level();
    let (last_level, room) = cut.unwrap_or((usize::MAX, usize::MAX));
    pass(text, first, cancel, &mut Symbols { document, sink, last_level, room, open: Vec::new() })?;
    Ok(cut.is_none())
}

/// The first records of a table, each with its fields, in up to `limit` symbols. They follow the
/// columns in the outline of an editor that has no other source for its breadcrumbs.
pub(crate) fn records<'a>(document: &'a Document, mut limit: usize, sink: &mut impl Sink<'a>) {
    let Some(table) = &document.table else { return };
    // Without a header, the first record already stands for the columns.
    let first = table.first_record + usize::from(table.columns.is_empty());
    for (position, row) in document.index.rows().enumerate().skip(first) {
        let Some(room) = limit.checked_sub(1) else { return };
        open_in_table(table, row, position, sink);
        limit = room - fields(table, row, room, sink);
        sink.close(row.range().end);
    }
}

impl<'a> Sink<'a> for List<'a> {
    fn open(&mut self, label: Label<'a>, start: usize) {
        self.symbols.push(Symbol { label, range: start..start, depth: self.open.len() });
        self.open.push(self.symbols.len() - 1);
    }

    fn close(&mut self, end: usize) {
        if let Some(at) = self.open.pop() {
            self.symbols[at].range.end = end;
        }
    }
}

/// Counts the symbols at each level, as far as there may be room for them.
struct Census<'a> {
    document: &'a Document,
    room: Room,
}

impl<'a> Visitor<'a> for Census<'a> {
    fn wants(&self, level: usize) -> bool {
        level < MAX_DEPTH && self.room.is_left_at(level)
    }

    fn enter(&mut self, entry: &Entry<'a>, level: usize) {
        if level > 0 || names::label(self.document, entry, Scope::Plain).0.is_some() {
            self.room.take(level);
        }
    }

    fn leave(&mut self, _: usize) {}
}

struct Symbols<'a, 's, S> {
    document: &'a Document,
    sink: &'s mut S,
    /// The deepest level that is shown, and how many more of it.
    last_level: usize,
    room: usize,
    /// For each open entry, whether it is a symbol, and the scope of its children.
    open: Vec<(bool, Scope)>,
}

impl<'a, S: Sink<'a>> Visitor<'a> for Symbols<'a, '_, S> {
    #[inline]
    fn wants(&self, level: usize) -> bool {
        level < MAX_DEPTH && (level < self.last_level || level == self.last_level && self.room > 0)
    }

    #[inline]
    fn enter(&mut self, entry: &Entry<'a>, level: usize) {
        let scope = self.open.last().map_or(Scope::Plain, |&(_, scope)| scope);
        let (label, scope) = names::label(self.document, entry, scope);
        self.open.push((label.is_some(), scope));
        self.room -= usize::from(level == self.last_level);
        if let Some(label) = label {
            self.sink.open(label, entry.range.start);
        }
    }

    #[inline]
    fn leave(&mut self, end: usize) {
        if let Some((true, _)) = self.open.pop() {
            self.sink.close(end);
        }
    }
}

/// Opens the symbol of a table's row or field.
fn open_in_table<'a>(
    table: &'a Table,
    node: Cursor<'a>,
    position: usize,
    sink: &mut impl Sink<'a>,
) {
    sink.open(names::table_label(table, node, position), node.start());
}

/// Gives `sink` up to `limit` fields of `row`, and tells how many.
fn fields<'a>(table: &'a Table, row: Cursor<'a>, limit: usize, sink: &mut impl Sink<'a>) -> usize {
    let field = |(position, field): (usize, Cursor<'a>)| {
        open_in_table(table, field, position, sink);
        sink.close(field.range().end);
    };
    row.children().enumerate().take(limit).map(field).count()
}

#[derive(Debug, Default)]
pub(crate) struct Place<'a> {
    pub(crate) path: Path,
    /// The position of its document.
    pub(crate) document: usize,
    /// Outermost first.
    pub(crate) crumbs: Vec<Symbol<'a>>,
}

/// Exact at any size, unlike the outline.
pub(crate) fn locate(document: &Document, offset: usize) -> Place<'_> {
    let offset = helm::key_above(document, offset).unwrap_or(offset);
    let Some(node) = document.index.locate_offset(offset) else { return Place::default() };
    let mut entries = Entry::around(document.text(), node);
    let position = document.table.as_ref().map_or(entries[0].position, |table| {
        entries[0].position.saturating_sub(table.first_record)
    });
    if document.table.as_ref().is_some_and(|table| node.start() < table.start) {
        entries.truncate(1);
    }
    let mut crumbs = Vec::new();
    let mut scope = Scope::Plain;
    for entry in entries {
        let label;
        (label, scope) = names::label(document, &entry, scope);
        crumbs.extend(label.map(|label| Symbol { label, range: entry.range, depth: crumbs.len() }));
    }
    Place { path: document.path_of(node), document: position, crumbs }
}
