//! The path and the breadcrumbs at one place.

use base::Document;
use semi_index::Path;

use super::Symbol;
use crate::{
    entry::Entry,
    names::{self, Scope, helper_label},
};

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
