//! Lines and columns within one chunk of a rope. One descent of the tree gives the chunk and its first
//! line, where the rope's own conversions take four for each position.

use ropey::{Rope, str_utils::byte_to_line_idx};

use super::{LineColumn, Unit, lines::units};

pub(super) struct Chunk<'a> {
    text: &'a str,
    start: usize,
    first_line: usize,
}

impl Chunk<'_> {
    pub(super) fn at(rope: &Rope, offset: usize) -> Chunk<'_> {
        let (text, start, _, first_line) = rope.chunk_at_byte(offset.min(rope.len_bytes()));
        Chunk { text, start, first_line }
    }

    /// `None` unless `offset` and the line break before it are both in this chunk.
    pub(super) fn position(&self, offset: usize, unit: Unit) -> Option<LineColumn> {
        let before = self.text.as_bytes().get(..offset.checked_sub(self.start)?)?;
        let line_start = memchr::memrchr2(b'\n', b'\r', before)? + 1;
        // The offset may be between the two bytes of a line break.
        if before.ends_with(b"\r") {
            return None;
        }
        let line = &before[line_start..];
        Some(LineColumn {
            line: self.first_line + byte_to_line_idx(self.text, line_start),
            column: if unit == Unit::Byte || line.is_ascii() {
                line.len()
            } else {
                units(line, unit)
            },
        })
    }
}
