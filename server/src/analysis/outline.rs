//! The outline of a document, and the breadcrumbs at one place in it.

use std::ops::Range;

use semi_index::Path;

pub(crate) use super::names::{Label, SymbolKind};
use super::{
    Cancel, Cancelled, Document,
    entry::Entry,
    names::{self, Scope},
};

/// A symbol takes two levels of JSON, and some clients read no more than 128.
const MAX_DEPTH: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Symbol<'a> {
    pub(crate) label: Label<'a>,
    pub(crate) range: Range<usize>,
    /// How many symbols it is inside of.
    pub(crate) depth: usize,
}

/// Gives `visit` up to `limit` symbols in document order, and tells whether those were all. Past
/// the limit, outer levels win.
pub(crate) fn outline<'a>(
    document: &'a Document,
    limit: usize,
    cancel: &Cancel,
    mut visit: impl FnMut(Symbol<'a>),
) -> Result<bool, Cancelled> {
    if let Some(table) = &document.table {
        // The rows are too many, and all alike. The first one's fields stand for the columns.
        let first = document.index.row(table.first_record - usize::from(!table.columns.is_empty()));
        for field in first
            .into_iter()
            .flat_map(|value| Entry { holder: None, key: None, value, position: 0 }.children())
            .take(limit)
        {
            let range = field.value.range();
            names::label(document, field, &range, Scope::Plain)
                .0
                .into_iter()
                .for_each(|label| visit(Symbol { label, range: range.clone(), depth: 0 }));
        }
        return Ok(table.width <= limit);
    }
    let (last_level, mut room) = last_level(document, limit, cancel)?;
    let is_complete = room == usize::MAX;
    let mut documents = Entry::documents(document);
    let mut open = Vec::new();
    loop {
        cancel.check()?;
        let level = open.len();
        let next = match open.last_mut() {
            _ if level == last_level && room == 0 => None,
            None => documents.next().map(|entry| (entry, Scope::Plain, 0)),
            Some((children, scope, depth)) => {
                Iterator::next(children).map(|entry| (entry, *scope, *depth))
            }
        };
        let Some((entry, scope, mut depth)) = next else {
            if open.pop().is_none() {
                return Ok(is_complete);
            }
            continue;
        };
        let range = entry.range(document.text());
        let (label, scope) = names::label(document, entry, &range, scope);
        if let Some(label) = label {
            visit(Symbol { label, range, depth });
            depth += 1;
        }
        if level == last_level {
            room -= 1;
        } else if depth < MAX_DEPTH && entry.value.first_child().is_some() {
            open.push((entry.children(), scope, depth));
        }
    }
}

/// The deepest level of entries that `limit` reaches, and how many of that level it has room for.
fn last_level(
    document: &Document,
    limit: usize,
    cancel: &Cancel,
) -> Result<(usize, usize), Cancelled> {
    const UNLIMITED: (usize, usize) = (usize::MAX, usize::MAX);
    if document.index.node_count() <= limit {
        return Ok(UNLIMITED);
    }
    let is_unlabelled = |entry| names::label(document, entry, &(0..0), Scope::Plain).0.is_none();
    let mut room =
        limit + usize::from(Entry::documents(document).next().is_some_and(is_unlabelled));
    let mut entries: Box<dyn Iterator<Item = Entry<'_>>> = Box::new(Entry::documents(document));
    for level in 0..=MAX_DEPTH {
        cancel.check()?;
        let mut count = 0;
        let counted = entries.take(room + 1).inspect(|_| count += 1);
        let parents: Vec<_> = counted
            .map(|entry| entry.value)
            .filter(|value| value.first_child().is_some())
            .collect();
        if count > room {
            return Ok((level, room));
        }
        room -= count;
        let children = |value| Entry { holder: None, key: None, value, position: 0 }.children();
        entries = Box::new(parents.into_iter().flat_map(children));
    }
    Ok(UNLIMITED)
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
    let Some(node) = document.index.locate_offset(offset) else { return Place::default() };
    let mut entries = Entry::around(node);
    let position = document.table.as_ref().map_or(entries[0].position, |table| {
        entries[0].position.saturating_sub(table.first_record)
    });
    if document.table.as_ref().is_some_and(|table| node.start() < table.start) {
        entries.truncate(1);
    }
    let mut crumbs = Vec::new();
    let mut scope = Scope::Plain;
    for &entry in &entries {
        let range = entry.range(document.text());
        let label;
        (label, scope) = names::label(document, entry, &range, scope);
        crumbs.extend(label.map(|label| Symbol { label, range, depth: crumbs.len() }));
    }
    Place { path: document.path_of(node), document: position, crumbs }
}
