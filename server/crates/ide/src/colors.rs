//! The pieces of a table to colour, each by its column.

use std::ops::Range;

use base::Document;

/// The fields that touch `range`, cut at line ends, each with its column. Lines above the header
/// have none.
pub fn spans(
    document: &Document,
    range: Range<usize>,
) -> impl Iterator<Item = (Range<usize>, Option<usize>)> {
    let text = document.text();
    let table_start = document.table.as_ref().map(|table| table.start);
    let first = document.index.locate_offset(range.start).filter(|_| table_start.is_some());
    let rows = std::iter::successors(first.map(|node| node.document()), |row| row.next_sibling());
    let fields = rows
        .flat_map(|row| row.children().enumerate())
        .take_while(move |(_, field)| field.start() < range.end);
    fields.flat_map(move |(column, field)| {
        let field = field.range();
        let column = Some(column).filter(|_| Some(field.start) >= table_start);
        let shown = field.start.max(range.start)..field.end.min(range.end);
        let lines =
            (text.line_of(shown.start)..=text.line_of(shown.end)).map(|line| text.line_range(line));
        let pieces = lines.map(move |line| line.start.max(field.start)..line.end.min(field.end));
        pieces
            .filter(move |piece| !piece.is_empty() && !shown.is_empty())
            .map(move |piece| (piece, column))
    })
}
