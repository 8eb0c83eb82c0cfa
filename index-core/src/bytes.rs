//! Byte classes and small scans that the languages share.

use std::{borrow::Cow, ops::Range};

pub(crate) const BOM: &[u8] = "\u{feff}".as_bytes();

/// A set of bytes with a one-load membership test.
pub(crate) struct ByteSet([bool; 256]);

impl ByteSet {
    pub(crate) const fn of(members: &[u8]) -> ByteSet {
        let mut set = [false; 256];
        let mut i = 0;
        while i < members.len() {
            set[members[i] as usize] = true;
            i += 1;
        }
        ByteSet(set)
    }

    #[inline(always)]
    pub(crate) fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    /// The first member from `from` on, or the end of `text`.
    #[inline]
    pub(crate) fn find(&self, text: &[u8], from: usize) -> usize {
        skip(text, from, |byte| !self.has(byte))
    }
}

#[inline(always)]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

#[inline(always)]
pub(crate) fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[inline(always)]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

#[inline(always)]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// The byte at `at`. The end of the text reads as a line break.
#[inline(always)]
pub(crate) fn byte_at(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(b'\n')
}

/// The first position from `from` on whose byte fails `test`, or the end of `text`.
#[inline(always)]
pub(crate) fn skip(text: &[u8], mut from: usize, test: impl Fn(u8) -> bool) -> usize {
    while from < text.len() && test(text[from]) {
        from += 1;
    }
    from
}

/// Moves `end` back over the bytes that pass `test`, but not before `start`.
#[inline(always)]
pub(crate) fn skip_back(
    text: &[u8],
    start: usize,
    mut end: usize,
    test: impl Fn(u8) -> bool,
) -> usize {
    while end > start && test(text[end - 1]) {
        end -= 1;
    }
    end
}

/// The first line break from `from` on, or the end of `text`.
#[inline]
pub(crate) fn line_end(text: &[u8], from: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text[from..]).map_or(text.len(), |found| from + found)
}

/// The start of the line after the break at `at`.
#[inline(always)]
pub(crate) fn after_break(text: &[u8], at: usize) -> usize {
    let crlf = text.get(at) == Some(&b'\r') && text.get(at + 1) == Some(&b'\n');
    at + 1 + usize::from(crlf)
}

/// The lines of `text`, without their breaks. None follows a final break.
pub(crate) fn lines(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let line = |start| (start < text.len()).then(|| start..line_end(text, start));
    std::iter::successors(line(0), move |last| line(after_break(text, last.end)))
}

/// The end of the UTF-8 sequence that starts at `at`, or that `at` lies within.
pub(crate) fn char_end(text: &[u8], at: usize) -> usize {
    skip(&text[..text.len().min(at + 4)], at + 1, is_continuation).min(text.len())
}

/// `bytes` as a string, with U+FFFD in place of what is not UTF-8.
pub(crate) fn lossy(bytes: Cow<'_, [u8]>) -> Cow<'_, str> {
    match bytes {
        Cow::Borrowed(bytes) => match simdutf8::basic::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => String::from_utf8_lossy(bytes),
        },
        Cow::Owned(bytes) => Cow::Owned(String::from_utf8_lossy(&bytes).into_owned()),
    }
}

/// FNV-1a, for telling short names apart without their text.
pub(crate) fn hash(name: &[u8]) -> u32 {
    name.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
