//! The lines around a problem.

use base::text::{Source, is_blank};
use semi_index::Text;

/// Whole lines of a text.
pub(super) struct Window {
    text: Vec<u8>,
    start: usize,
}

/// A line that is not blank.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// The offset of the line's first byte in the whole text.
    pub(super) start: usize,
    pub(super) indent: usize,
    /// The line without the spaces and tabs at either end. It is never empty.
    pub(super) content: &'a [u8],
}

impl Window {
    /// The line of `offset`, and those within `before` and `after` bytes of it.
    pub(super) fn around(text: &Source, offset: usize, before: usize, after: usize) -> Window {
        let mut start = offset.saturating_sub(before);
        let mut bytes = text.read(start..offset.saturating_add(after)).into_owned();
        if start > 0 {
            let cut = memchr::memchr(b'\n', &bytes[..offset - start]).map_or(0, |end| end + 1);
            bytes.drain(..cut);
            start += cut;
        }
        Window { text: bytes, start }
    }

    pub(super) fn is_at_start(&self) -> bool {
        self.start == 0
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let mut next = 0;
        let ends = memchr::memchr2_iter(b'\n', b'\r', &self.text).chain([self.text.len()]);
        ends.filter_map(move |end| {
            let start = std::mem::replace(&mut next, end + 1);
            let line = &self.text[start..end];
            let indent = line.iter().position(|&byte| !is_blank(byte))?;
            let last = line.iter().rposition(|&byte| !is_blank(byte))?;
            Some(Line { start: self.start + start, indent, content: &line[indent..=last] })
        })
    }
}

impl Line<'_> {
    pub(super) fn content_start(self) -> usize {
        self.start + self.indent
    }

    pub(super) fn end(self) -> usize {
        self.content_start() + self.content.len()
    }
}
