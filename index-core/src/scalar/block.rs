//! The value of a literal or folded block scalar.

use crate::bytes::{is_blank, lines, skip};

/// `text` runs from the header through the blank lines after the content. `indent` is that of the
/// lines, if the first one with content does not show it.
pub(crate) fn decode_block(text: &[u8], indent: Option<usize>) -> Vec<u8> {
    let header = &text[..skip(text, 1, |byte| b"+-123456789".contains(&byte))];
    let body = || lines(text).skip(1).map(|line| &text[line]);
    let spaces = |line: &[u8]| skip(line, 0, |byte| byte == b' ');
    let detected = || body().find(|line| spaces(line) < line.len()).map_or(usize::MAX, spaces);
    let indent = indent.unwrap_or_else(detected);

    let mut value = Vec::with_capacity(text.len());
    let mut breaks = 0;
    let mut last_folds = false;
    for line in body() {
        if let Some(content @ [first, ..]) = line.get(indent..) {
            let folds = header[0] == b'>' && !is_blank(*first);
            match breaks {
                1 if folds && last_folds => value.push(b' '),
                _ => value.resize(value.len() + breaks - usize::from(folds && last_folds), b'\n'),
            }
            value.extend_from_slice(content);
            (breaks, last_folds) = (0, folds);
        }
        breaks += 1;
    }
    if !header.contains(&b'+') {
        breaks = usize::from(!header.contains(&b'-') && !value.is_empty());
    }
    value.resize(value.len() + breaks, b'\n');
    value
}
