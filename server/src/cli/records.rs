//! A table as JSON.

use base::{Document, table::Table};
use semi_index::Cursor;
use serde::{Serialize, Serializer};

/// An array with an object for each record; or with an array for each, if there is no header.
pub(super) struct Records<'a>(pub(super) &'a Document, pub(super) &'a Table);

struct Record<'a>(Cursor<'a>, &'a Table);

impl Serialize for Records<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Records(document, table) = *self;
        let rows = document.index.rows().skip(table.first_record);
        serializer
            .collect_seq(rows.filter(|&row| !table.is_comment(row)).map(|row| Record(row, table)))
    }
}

impl Serialize for Record<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.0.children().map(Cursor::key_text);
        match &self.1.columns[..] {
            [] => serializer.collect_seq(values),
            columns => serializer.collect_map(columns.iter().zip(values)),
        }
    }
}
