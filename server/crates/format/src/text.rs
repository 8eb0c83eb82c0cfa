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

#[inline]
pub(crate) fn has_break(text: &str) -> bool {
    // Every byte of a line break is below this, and few others are.
    const LIMIT: u8 = b'\r' + 1;
    let bytes = text.as_bytes();
    let has_low_byte = |word: &[u8; 8]| {
        let word = u64::from_le_bytes(*word);
        word.wrapping_sub(u64::from_le_bytes([LIMIT; 8])) & !word & 0x8080_8080_8080_8080 != 0
    };
    let may_have =
        bytes.last_chunk().is_none_or(has_low_byte) || bytes.as_chunks().0.iter().any(has_low_byte);
    may_have && bytes.iter().copied().any(is_break)
}

/// The number of bytes that start both texts.
#[inline]
pub(crate) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut same = 0;
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        let difference = u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b);
        if difference != 0 {
            return same + difference.trailing_zeros() as usize / 8;
        }
        same += 8;
    }
    same + a[same..].iter().zip(&b[same..]).take_while(|(a, b)| a == b).count()
}

/// The number of bytes that end both texts.
#[inline]
pub(crate) fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let words = a.as_rchunks::<8>().1.iter().rev().zip(b.as_rchunks::<8>().1.iter().rev());
    let same = 8 * words.take_while(|(a, b)| a == b).count();
    let rest = a.iter().rev().zip(b.iter().rev()).skip(same);
    same + rest.take_while(|(a, b)| a == b).count()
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
