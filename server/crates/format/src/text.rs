//! Lines and blanks of the text that is being formatted. A line ends at LF, CRLF or CR.

pub(crate) const BOM: &str = "\u{feff}";
pub(crate) const BLANKS: [char; 2] = [' ', '\t'];

pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(crate) fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(crate) fn is_space(byte: u8) -> bool {
    is_blank(byte) || is_break(byte)
}

pub(crate) fn has_break(text: &str) -> bool {
    if text.len() < 32 { text.bytes().any(is_break) } else { line_end(text, 0) < text.len() }
}

/// The offset of the first line break from `from` on, or the end of the text.
pub(crate) fn line_end(text: &str, from: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[from..]).map_or(text.len(), |at| from + at)
}

/// The start of the line that holds `offset`, after any byte order mark.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[..offset];
    let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |at| at + 1);
    start + if before[start..].starts_with(BOM.as_bytes()) { BOM.len() } else { 0 }
}

/// The start of the line after the one that ends at `end`, if there is such a line.
pub(crate) fn next_line(text: &str, end: usize) -> Option<usize> {
    let start = end + if text.as_bytes()[end..].starts_with(b"\r\n") { 2 } else { 1 };
    (start < text.len()).then_some(start)
}

/// The bytes before `offset` on its line.
pub(crate) fn column(text: &str, offset: usize) -> usize {
    offset - line_start(text, offset)
}

pub(crate) fn leading_spaces(line: &str) -> usize {
    line.bytes().take_while(|&byte| byte == b' ').count()
}

/// Returns true if only blanks precede `offset` on its line.
pub(crate) fn starts_line(text: &str, offset: usize) -> bool {
    let before = text[..offset].trim_end_matches(BLANKS);
    before.bytes().next_back().is_none_or(is_break) || before == BOM
}

/// Returns true if only blanks follow `offset` on its line.
pub(crate) fn ends_line(text: &str, offset: usize) -> bool {
    text.as_bytes()[offset..].iter().find(|&&byte| !is_blank(byte)).is_none_or(|&b| is_break(b))
}

/// Returns true if the white space at the end of `text` holds an empty line.
#[inline]
pub(crate) fn ends_with_empty_line(text: &[u8]) -> bool {
    let mut text = text;
    while let Some(rest) = text.strip_suffix(b"    ") {
        text = rest;
    }
    let before = match trim_blanks(text) {
        [before @ .., b'\r', b'\n'] | [before @ .., b'\n' | b'\r'] => before,
        _ => return false,
    };
    trim_blanks(before).last().is_some_and(|&byte| is_break(byte))
}

#[inline]
fn trim_blanks(mut text: &[u8]) -> &[u8] {
    while let [rest @ .., b' ' | b'\t'] = text {
        text = rest;
    }
    text
}

/// The lines of `text`. A line break at its end is followed by an empty line.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let (line, after) = text.split_at(line_end(text, 0));
        rest = after.strip_prefix("\r\n").or_else(|| after.get(1..));
        Some(line)
    })
}
