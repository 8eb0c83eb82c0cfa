//! Whether a field's opening quote is ever closed. One that is not is read as text, so that the
//! rows after it stand.

use crate::{
    Options,
    bytes::{is_break, line_end, lines},
};

/// How many lines must look like rows, if no quote is in sight.
const ENOUGH_ROWS: usize = 4;

/// Whether the quote that starts `text`, in field number `column`, is unclosed; and the offset of
/// the last byte that was read.
pub(super) fn is_unclosed(
    text: &[u8],
    at_input_end: bool,
    options: Options,
    column: u8,
) -> (bool, usize) {
    let Options { quote, delimiter, .. } = options;
    let mut at = 1;
    while let Some(found) = memchr::memchr(quote, &text[at..]) {
        at += found;
        match text.get(at + 1) {
            Some(&next) if next == quote => at += 2,
            // Text follows, so that quote was meant to open a later field.
            Some(&next) if next != delimiter && !is_break(next) => {
                return (text[at - 1] == delimiter || line_end(&text[..at], 0) < at, at + 1);
            }
            _ => return (false, at + 1),
        }
    }
    (at_input_end || holds_only_rows(text, delimiter, column), text.len())
}

/// Whether every whole line has just as many fields as the first, and more than one. A long text
/// in a cell does not.
fn holds_only_rows(text: &[u8], delimiter: u8, column: u8) -> bool {
    let whole = lines(text).filter(|line| line.end < text.len() && !line.is_empty());
    let mut counts = whole.map(|line| memchr::memchr_iter(delimiter, &text[line]).count());
    let expected = counts.next().map_or(0, |rest| rest + usize::from(column));
    let rows = counts.try_fold(0, |rows, count| (count == expected).then_some(rows + 1));
    expected > 0 && rows >= Some(ENOUGH_ROWS)
}
