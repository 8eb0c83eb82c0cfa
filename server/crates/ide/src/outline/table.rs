//! The outline of a table. Its rows are many and all alike, so the first one's fields stand for the
//! columns.

use base::{Document, table::Table};
use semi_index::Cursor;

use super::{Extent, Outline, list::Builder};
use crate::names::{Scope, table_label};

pub(super) fn outline(document: &Document, table: &Table, extent: Extent<'_>) -> Outline {
    let mut list = Builder::default();
    let columns = table.first_record - usize::from(!table.columns.is_empty());
    if let Some(row) = document.index.row(columns) {
        add_fields(table, row, extent.symbols, &mut list);
    }
    let mut room = extent.cells;
    for (position, row) in document.index.rows().enumerate().skip(columns + 1) {
        let Some(for_fields) = room.checked_sub(1) else { break };
        list.open(&table_label(table, row, position), row.start(), 0, Scope::Plain);
        room = for_fields - add_fields(table, row, for_fields, &mut list);
        list.close(row.range().end);
    }
    list.finish(table.width <= extent.symbols, None)
}

/// Adds up to `limit` fields of `row`, and returns how many.
fn add_fields(table: &Table, row: Cursor<'_>, limit: usize, list: &mut Builder) -> usize {
    let add = |(position, field): (usize, Cursor<'_>)| {
        list.open(&table_label(table, field, position), field.start(), 1, Scope::Plain);
        list.close(field.range().end);
    };
    row.children().enumerate().take(limit).map(add).count()
}
