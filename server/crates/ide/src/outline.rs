//! The outline of a document, and the breadcrumbs at one place in it.

use std::ops::Range;

use base::{Cancel, Cancelled, Document, table::Table};
use semi_index::{Cursor, Path};
use templates::NamedTemplate;

use crate::{
    entry::Entry,
    names::{self, Scope},
    pass::{LevelBudget, Visitor, pass},
};

pub use crate::names::{Label, SymbolKind};

/// A symbol takes two levels of JSON, and some clients read no more than 128.
const MAX_DEPTH: usize = 60;

/// Takes an outline as it is found. A tree of symbols would cost several times its reply.
pub trait Sink<'a> {
    /// A symbol starts, inside those that are open.
    fn open(&mut self, label: Label<'a>, start: usize);

    /// The innermost open symbol ends.
    fn close(&mut self, end: usize);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol<'a> {
    pub label: Label<'a>,
    pub range: Range<usize>,
    /// How many symbols it is inside of.
    pub depth: usize,
}

/// An outline as a list, in document order.
#[derive(Debug, Default)]
pub struct List<'a> {
    pub symbols: Vec<Symbol<'a>>,
    open: Vec<usize>,
}

/// Gives `sink` up to `limit` symbols in document order, and returns true if there were no
/// more. Past the limit, outer levels win.
pub fn outline<'a>(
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
    if let Some(helpers) = templates::helpers(document) {
        for helper in helpers.iter().take(limit) {
            sink.open(helper_label(document, helper), helper.range.start);
            sink.close(helper.range.end);
        }
        return Ok(helpers.len() <= limit);
    }
    let mut counter = SymbolCounter { document, budget: LevelBudget::new(limit) };
    if document.index.node_count() > limit {
        pass(text, first, cancel, &mut counter)?;
    }
    let cut = counter.budget.last_level();
    let (last_level, room) = cut.unwrap_or((usize::MAX, usize::MAX));
    pass(text, first, cancel, &mut Symbols { document, sink, last_level, room, open: Vec::new() })?;
    Ok(cut.is_none())
}

/// The first records of a table, each with its fields, in up to `limit` symbols. They follow the
/// columns in the outline of an editor that has no other source for its breadcrumbs.
pub fn records<'a>(document: &'a Document, mut limit: usize, sink: &mut impl Sink<'a>) {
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
struct SymbolCounter<'a> {
    document: &'a Document,
    budget: LevelBudget,
}

impl<'a> Visitor<'a> for SymbolCounter<'a> {
    fn wants(&self, level: usize) -> bool {
        level < MAX_DEPTH && self.budget.has_room_at(level)
    }

    fn enter(&mut self, entry: &Entry<'a>, level: usize) {
        if level > 0 || names::label(self.document, entry, Scope::Plain).0.is_some() {
            self.budget.take(level);
        }
    }

    fn leave(&mut self, _: usize) {}
}

struct Symbols<'a, 's, S> {
    document: &'a Document,
    sink: &'s mut S,
    /// The deepest level that is shown.
    last_level: usize,
    /// How many more symbols of that level are shown.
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

fn helper_label<'a>(document: &'a Document, helper: &NamedTemplate) -> Label<'a> {
    let name = base::text::clip(&document.text().string(helper.name.clone()), 200).into_owned();
    let name = if name.trim().is_empty() { "\"\"".to_owned() } else { name };
    Label {
        name: name.into(),
        detail: None,
        kind: SymbolKind::Function,
        selection: helper.name.clone(),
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

/// Gives `sink` up to `limit` fields of `row`, and returns how many.
fn fields<'a>(table: &'a Table, row: Cursor<'a>, limit: usize, sink: &mut impl Sink<'a>) -> usize {
    let field = |(position, field): (usize, Cursor<'a>)| {
        open_in_table(table, field, position, sink);
        sink.close(field.range().end);
    };
    row.children().enumerate().take(limit).map(field).count()
}

#[derive(Debug, Default)]
pub struct Place<'a> {
    pub path: Path,
    /// The position of its document.
    pub document: usize,
    /// Outermost first.
    pub crumbs: Vec<Symbol<'a>>,
}

/// The path and the breadcrumbs at `offset`. Unlike the outline, they are exact at any size.
pub fn locate(document: &Document, offset: usize) -> Place<'_> {
    if let Some(helpers) = templates::helpers(document) {
        let around = helpers.into_iter().filter(|helper| helper.range.contains(&offset));
        let crumb = |helper| Symbol {
            label: helper_label(document, &helper),
            range: helper.range,
            depth: 0,
        };
        return Place { crumbs: around.map(crumb).collect(), ..Place::default() };
    }
    let offset = templates::key_above(document, offset).unwrap_or(offset);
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
