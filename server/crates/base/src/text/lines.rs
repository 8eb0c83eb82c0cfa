//! Lines and columns of a flat text, each in about constant time however long the line.

use super::Unit;

const BLOCK: usize = 128;

#[derive(Debug)]
pub(super) struct LineIndex {
    starts: Vec<u32>,
    /// For each block of [`BLOCK`] bytes, the sums over all earlier blocks.
    blocks: Vec<Sums>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    breaks: u32,
    /// How many more bytes there are than characters, and than UTF-16 units.
    beyond_chars: u32,
    beyond_utf16: u32,
}

impl LineIndex {
    pub(super) fn new(text: &[u8]) -> LineIndex {
        let breaks =
            memchr::memchr2_iter(b'\n', b'\r', text).filter(|&at| !text[at..].starts_with(b"\r\n"));
        let starts: Vec<_> = std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect();
        let mut blocks = vec![Sums::default()];
        let mut sums = Sums::default();
        for (number, block) in text.chunks(BLOCK).enumerate() {
            let later = &starts[sums.breaks as usize + 1..];
            sums.breaks +=
                later.iter().take_while(|&&start| start as usize <= (number + 1) * BLOCK).count()
                    as u32;
            if !block.is_ascii() {
                sums.beyond_chars += (block.len() - units(block, Unit::Char)) as u32;
                sums.beyond_utf16 = sums
                    .beyond_utf16
                    .wrapping_add(block.len().wrapping_sub(units(block, Unit::Utf16)) as u32);
            }
            blocks.push(sums);
        }
        LineIndex { starts, blocks }
    }

    #[inline]
    pub(super) fn line_of(&self, offset: usize) -> usize {
        let first = self.blocks[(offset / BLOCK).min(self.blocks.len() - 1)].breaks as usize;
        first
            + self.starts[first + 1..].iter().take_while(|&&start| start as usize <= offset).count()
    }

    #[inline]
    pub(super) fn start(&self, line: usize) -> Option<usize> {
        self.starts.get(line).map(|&start| start as usize)
    }

    /// Whether the blocks of both offsets, and those between, hold only ASCII.
    #[inline]
    pub(super) fn is_ascii_between(&self, start: usize, end: usize) -> bool {
        let sums = |block: usize| {
            self.blocks.get(block).map(|sums| (sums.beyond_chars, sums.beyond_utf16))
        };
        sums(start / BLOCK) == sums(end / BLOCK + 1)
    }

    #[inline]
    pub(super) fn units_before(&self, text: &[u8], offset: usize, unit: Unit) -> usize {
        let (number, within) = (offset / BLOCK, offset % BLOCK);
        let sums = self.blocks[number];
        let is_ascii = self.blocks.get(number + 1).is_none_or(|next| {
            (next.beyond_chars, next.beyond_utf16) == (sums.beyond_chars, sums.beyond_utf16)
        });
        let beyond = if unit == Unit::Char { sums.beyond_chars } else { sums.beyond_utf16 };
        let before = ((offset - within) as u32).wrapping_sub(beyond) as usize;
        before + if is_ascii { within } else { units(&text[offset - within..offset], unit) }
    }
}

/// The length of the characters that start in `bytes`.
pub(super) fn units(bytes: &[u8], unit: Unit) -> usize {
    let length = |&byte: &u8| {
        usize::from(byte & 0xc0 != 0x80) + usize::from(unit == Unit::Utf16 && byte >= 0xf0)
    };
    bytes.iter().map(length).sum()
}
