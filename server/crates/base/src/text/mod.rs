//! A document's text, with lines and columns.

mod chunk;
mod lines;
mod messages;

use std::{
    borrow::Cow,
    hash::BuildHasher,
    ops::Range,
    sync::{Arc, OnceLock},
};

use chunk::Chunk;
use lines::LineIndex;
pub use messages::{clip, code, either, is_templated, joined, nearest, printable, suggest};
use ropey::Rope;
use semi_index::Text;

const MAX_FLATTENED: usize = 32 << 20;

/// A text that is cheap to clone. LF, CRLF and CR each end a line.
#[derive(Clone, Debug)]
pub enum Source {
    /// Cheap to edit.
    Rope(Rope),
    /// Cheap to read throughout. It may hold bytes that are not UTF-8.
    Flat(Arc<Flat>),
}

#[derive(Debug)]
pub struct Flat {
    bytes: Vec<u8>,
    lines: OnceLock<LineIndex>,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Byte,
    Utf16,
    Char,
}

/// Lines and columns count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn flat(bytes: impl Into<Vec<u8>>) -> Source {
        Source::Flat(Arc::new(Flat { bytes: bytes.into(), lines: OnceLock::new() }))
    }

    /// The same text in one piece, which is faster to read throughout; unless it is too large to copy.
    pub fn flattened(&self) -> Source {
        match self {
            // Unlike a read, this does not look up each chunk from the root.
            Source::Rope(rope) if rope.len_bytes() <= MAX_FLATTENED => {
                Source::flat(String::from(rope))
            }
            _ => self.clone(),
        }
    }

    pub fn string(&self, range: Range<usize>) -> Cow<'_, str> {
        match self.read(range) {
            Cow::Borrowed(bytes) => simdutf8::basic::from_utf8(bytes)
                .map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed),
            Cow::Owned(bytes) => Cow::Owned(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    /// This text with `new` in place of `range`.
    pub fn replaced(&self, range: Range<usize>, new: &str) -> Source {
        match self {
            Source::Rope(rope) => {
                let mut rope = rope.clone();
                let start = rope.byte_to_char(range.start);
                rope.remove(start..rope.byte_to_char(range.end));
                rope.insert(start, new);
                Source::Rope(rope)
            }
            Source::Flat(flat) => Source::flat(
                [&flat.bytes[..range.start], new.as_bytes(), &flat.bytes[range.end..]].concat(),
            ),
        }
    }

    /// Equal for equal text, however it is stored.
    pub fn hash(&self, range: Range<usize>) -> u64 {
        const STEP: usize = 16 << 10;
        let (state, end) = (foldhash::quality::FixedState::default(), range.end.min(self.len()));
        (range.start..end)
            .step_by(STEP)
            .fold(0, |hash, at| state.hash_one((hash, self.read(at..end.min(at + STEP)))))
    }

    /// The line up to `offset`, or its last few kilobytes.
    pub fn line_before(&self, offset: usize) -> Cow<'_, str> {
        self.string(
            self.line_start(self.line_of(offset)).max(offset.saturating_sub(8 << 10))..offset,
        )
    }

    /// The byte at `offset`. The end of the text reads as a line break.
    #[inline]
    pub fn byte(&self, offset: usize) -> u8 {
        if offset < self.len() { self.piece(offset)[0] } else { b'\n' }
    }

    /// The first offset from `from` on whose byte fails `test`, or the end.
    pub fn skip(&self, from: usize, test: impl Fn(u8) -> bool) -> usize {
        (from..self.len()).find(|&at| !test(self.byte(at))).unwrap_or(self.len().max(from))
    }

    /// Moves `end` back over the bytes that pass `test`.
    pub fn skip_back(&self, end: usize, test: impl Fn(u8) -> bool) -> usize {
        (0..end).rfind(|&at| !test(self.byte(at))).map_or(0, |at| at + 1)
    }

    /// Whether only blanks come before `offset` in its line.
    pub fn starts_line(&self, offset: usize) -> bool {
        let indentation = self.skip_back(offset, is_blank);
        indentation == 0 || is_break(self.byte(indentation - 1))
    }

    pub fn line_count(&self) -> usize {
        self.line_of(self.len()) + 1
    }

    #[inline]
    pub fn line_of(&self, offset: usize) -> usize {
        match self {
            Source::Rope(rope) => rope.byte_to_line(offset.min(rope.len_bytes())),
            Source::Flat(flat) => flat.lines().line_of(offset),
        }
    }

    /// The bytes of a line, without its line break. A line past the last is empty, at the end of the text.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let (start, next) = (self.line_start(line), self.line_start(line.saturating_add(1)));
        let ending = self.read(next.saturating_sub(2).max(start)..next);
        start..next - ending.iter().rev().take_while(|&&byte| is_break(byte)).count()
    }

    #[inline]
    pub fn position(&self, offset: usize, unit: Unit) -> LineColumn {
        if let Source::Rope(rope) = self
            && let Some(position) = Chunk::at(rope, offset).position(offset, unit)
        {
            return position;
        }
        let offset = offset.min(self.len());
        let line = self.line_of(offset);
        let start = self.line_start(line);
        let is_ascii =
            matches!(self, Source::Flat(flat) if flat.lines().is_ascii_between(start, offset));
        LineColumn {
            line,
            column: if is_ascii {
                offset - start
            } else {
                self.units_before(offset, unit) - self.units_before(start, unit)
            },
        }
    }

    pub fn positions(&self, range: &Range<usize>, unit: Unit) -> Range<LineColumn> {
        let chunk =
            if let Source::Rope(rope) = self { Some(Chunk::at(rope, range.start)) } else { None };
        let position = |offset| {
            let in_chunk = chunk.as_ref().and_then(|chunk| chunk.position(offset, unit));
            in_chunk.unwrap_or_else(|| self.position(offset, unit))
        };
        position(range.start)..position(range.end)
    }

    /// A column past the end of its line means that end, and one inside a character its start.
    pub fn offset(&self, position: LineColumn, unit: Unit) -> usize {
        let line = self.line_range(position.line);
        let wanted = self.units_before(line.start, unit).saturating_add(position.column);
        // No unit is less than a byte or more than four, so this is right at once for ASCII.
        let mut low = line.start + position.column.min(line.len());
        let mut high = line.start + position.column.saturating_mul(4).min(line.len());
        while low < high && self.units_before(low, unit) < wanted {
            let middle = low + (high - low) / 2;
            if self.units_before(middle, unit) < wanted { low = middle + 1 } else { high = middle }
        }
        let is_inside = |at: usize| at < line.end && self.byte(at) & 0xc0 == 0x80;
        let after = (low..).find(|&at| !is_inside(at)).unwrap_or(low);
        if self.units_before(after, unit) <= wanted {
            return after;
        }
        (line.start..after).rfind(|&at| !is_inside(at)).unwrap_or(line.start)
    }

    #[inline]
    fn line_start(&self, line: usize) -> usize {
        match self {
            Source::Rope(rope) => rope.line_to_byte(line.min(rope.len_lines())),
            Source::Flat(flat) => flat.lines().start(line).unwrap_or(flat.bytes.len()),
        }
    }

    /// The length, in `unit`, of the characters that start before `offset`.
    #[inline]
    fn units_before(&self, offset: usize, unit: Unit) -> usize {
        match self {
            _ if unit == Unit::Byte => offset,
            Source::Rope(rope) if rope.len_chars() == rope.len_bytes() => offset,
            Source::Rope(rope) => {
                let chars = offset.checked_sub(1).map_or(0, |last| rope.byte_to_char(last) + 1);
                if unit == Unit::Char { chars } else { rope.char_to_utf16_cu(chars) }
            }
            Source::Flat(flat) => flat.lines().units_before(&flat.bytes, offset, unit),
        }
    }
}

impl Flat {
    #[inline]
    fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(&self.bytes))
    }
}

impl Text for Source {
    #[inline]
    fn len(&self) -> usize {
        match self {
            Source::Rope(rope) => rope.len_bytes(),
            Source::Flat(flat) => flat.bytes.len(),
        }
    }

    #[inline]
    fn piece(&self, offset: usize) -> &[u8] {
        match self {
            Source::Rope(rope) => {
                let (chunk, start, ..) = rope.chunk_at_byte(offset);
                &chunk.as_bytes()[offset - start..]
            }
            Source::Flat(flat) => &flat.bytes[offset..],
        }
    }
}

pub fn contains(text: &[u8], word: &str) -> bool {
    memchr::memmem::find(text, word.as_bytes()).is_some()
}

/// FNV-1a, for names that must be the same in every release.
pub fn stable_hash(text: &str) -> u128 {
    let step = |hash: u128, byte| (hash ^ u128::from(byte)).wrapping_mul(1 << 88 | 0x13b);
    text.bytes().fold(0x6c62_272e_07bb_0142_62b8_2175_6295_c58d, step)
}

#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

#[inline]
pub fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rope_of_many_chunks_has_the_positions_of_its_flat_text() {
        let text = format!("{}{}", "a😀é\r\nb\r\n\nc\r".repeat(300), "long ".repeat(600)).repeat(2);
        let (rope, flat) = (Source::Rope(Rope::from_str(&text)), Source::flat(text.clone()));
        for unit in [Unit::Byte, Unit::Utf16, Unit::Char] {
            for range in (0..text.len() + 2).map(|start| start..start + 40) {
                assert_eq!(rope.positions(&range, unit), flat.positions(&range, unit), "{range:?}");
            }
        }
    }

    #[test]
    fn positions_go_both_ways_in_every_unit() {
        let text = format!("a😀é\r\n\u{2028}b\r\n\n{}\rlast", "é😀x".repeat(200));
        for source in [Source::Rope(Rope::from_str(&text)), Source::flat(text.clone())] {
            for unit in [Unit::Byte, Unit::Utf16, Unit::Char] {
                for (offset, _) in text
                    .char_indices()
                    .filter(|&(at, _)| !text[..at].ends_with('\r') || text[at..].starts_with('l'))
                {
                    assert_eq!(source.offset(source.position(offset, unit), unit), offset);
                }
            }
            let offset = |line, column, unit| source.offset(LineColumn { line, column }, unit);
            assert_eq!(source.position(7, Unit::Utf16), LineColumn { line: 0, column: 4 });
            assert_eq!(source.position(13, Unit::Char), LineColumn { line: 1, column: 2 });
            assert_eq!(
                [offset(0, 2, Unit::Utf16), offset(0, 3, Unit::Byte), offset(0, 99, Unit::Char)],
                [1, 1, 7]
            );
            assert_eq!(offset(usize::MAX, usize::MAX, Unit::Utf16), text.len());
        }
    }
}
