//! The SIMD searches of the fast path: lines, indentation, and the ends of scalars.

use crate::{
    bytes::{ByteSet, is_blank, is_break, is_space, skip_back},
    simd::{BLOCK, Isa},
};

/// Bytes that start something other than a plain scalar, or may.
static SPECIAL: ByteSet = ByteSet::of(b" \t\n\r-?:,[]{}#&*!|>'\"%@`");

/// The most scalars in a flow collection that is taken at once.
pub(super) const MAX_FLOW_SCALARS: usize = 16;

/// Searches by mask, which give up at `limit`. No control character but a tab or a line break
/// comes before that, so all bytes up to the space count as blank.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a, I> {
    pub(super) isa: I,
    pub(super) text: &'a [u8],
    pub(super) limit: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) start: usize,
    /// The first byte that is not a space.
    pub(super) content: usize,
    /// The line break.
    pub(super) end: usize,
}

/// A one-line scalar, and the `:`, comment or line break after it.
#[derive(Clone, Copy)]
pub(super) struct Scalar {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) stop: usize,
    pub(super) is_plain: bool,
}

/// The lines that end before a limit. Their breaks come from one mask after another, so finding a
/// line does not wait for the work on the one before.
pub(super) struct Lines {
    start: usize,
    block: usize,
    breaks: u64,
}

impl Lines {
    #[inline(always)]
    pub(super) fn new<I: Isa>(scan: Scan<'_, I>, start: usize) -> Lines {
        Lines { start, block: start, breaks: scan.breaks(start) }
    }

    /// Where the next line starts.
    #[inline(always)]
    pub(super) fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    pub(super) fn next<I: Isa>(&mut self, scan: Scan<'_, I>) -> Option<Line> {
        while self.breaks == 0 {
            self.block += BLOCK;
            self.breaks = (self.block < scan.limit).then(|| scan.breaks(self.block))?;
        }
        let last = self.block + self.breaks.trailing_zeros() as usize;
        if last >= scan.limit {
            return None;
        }
        self.breaks &= self.breaks - 1;
        let start = std::mem::replace(&mut self.start, last + 1);
        let is_crlf = last > start && scan.text[last - 1] == b'\r';
        Some(Line { start, content: scan.after_spaces(start), end: last - usize::from(is_crlf) })
    }
}

impl Line {
    #[inline(always)]
    pub(super) fn column(self, at: usize) -> i32 {
        (at - self.start) as i32
    }
}

impl<I: Isa> Scan<'_, I> {
    #[inline(always)]
    pub(super) fn after_spaces(self, at: usize) -> usize {
        self.find(
            at,
            #[inline(always)]
            |at| !self.isa.equal(self.block(at), b' '),
        )
    }

    /// The first `:` before a blank, blank before a `#`, or line break.
    #[inline(always)]
    pub(super) fn plain_stop(self, at: usize) -> usize {
        let isa = self.isa;
        self.find(
            at,
            #[inline(always)]
            |at| {
                let (here, next) = (self.block(at), self.block(at + 1));
                let colons = isa.equal(here, b':') & isa.at_most(next, b' ');
                let comments = isa.at_most(here, b' ') & isa.equal(next, b'#');
                colons | comments | isa.any_of(here, *b"\n\r")
            },
        )
    }

    #[inline(always)]
    pub(super) fn scalar(self, start: usize) -> Option<Scalar> {
        if self.starts_plain(start) {
            let stop = self.plain_stop(start);
            return Some(Scalar {
                start,
                end: skip_back(self.text, start, stop, is_blank),
                stop,
                is_plain: true,
            });
        }
        let end = self.quoted_end(start)?;
        let is_simple = match self.text[end] {
            b':' => is_space(self.text[end + 1]),
            b' ' => self.text[self.after_spaces(end)] == b'#',
            byte => is_break(byte),
        };
        is_simple.then_some(Scalar { start, end, stop: end, is_plain: false })
    }

    #[inline(always)]
    pub(super) fn is_key(self, scalar: Scalar) -> bool {
        self.text[scalar.stop] == b':'
    }

    /// Writes the ranges of the scalars in the flow collection at `open`, and counts them. `None`
    /// unless it holds only simple scalars, or pairs of them in braces, and ends `line`.
    #[inline(always)]
    pub(super) fn flat_flow(
        self,
        open: usize,
        line: Line,
        out: &mut [(usize, usize); MAX_FLOW_SCALARS],
    ) -> Option<usize> {
        let (text, is_mapping) = (self.text, self.text[open] == b'{');
        let close = line.end - 1;
        if text[close] != if is_mapping { b'}' } else { b']' } {
            return None;
        }
        let after_space = |at: usize| at + usize::from(text[at] == b' ');
        let (mut start, mut count) = (after_space(open + 1), 0);
        while start < close {
            let stop = match self.starts_plain(start) && text[start] != b'-' {
                true => self.find(
                    start,
                    #[inline(always)]
                    |at| {
                        self.isa.punctuation(self.block(at))
                            | self.isa.any_of(self.block(at), *b"#\n\r")
                    },
                ),
                false => after_space(self.quoted_end(start)?),
            };
            *out.get_mut(count)? = (start, skip_back(text, start, stop, is_blank));
            let is_key = is_mapping && count % 2 == 0;
            count += 1;
            start = match text[stop] {
                b':' if is_key && text[stop + 1] == b' ' && stop + 2 < close => stop + 2,
                b',' if !is_key => after_space(stop + 1),
                _ if stop == close && !is_key => close,
                _ => return None,
            };
        }
        Some(count)
    }

    #[inline(always)]
    fn starts_plain(self, at: usize) -> bool {
        let first = self.text[at];
        !SPECIAL.has(first) || (first == b'-' && !is_space(self.text[at + 1]))
    }

    /// The end of the quoted scalar at `start`, if there is one on the line with no escapes.
    #[inline(always)]
    fn quoted_end(self, start: usize) -> Option<usize> {
        let quote = Some(self.text[start]).filter(|first| matches!(first, b'"' | b'\''))?;
        let close = self.find(
            start + 1,
            #[inline(always)]
            |at| self.isa.any_of(self.block(at), [quote, b'\\', b'\n', b'\r']),
        );
        (self.text[close] == quote).then_some(close + 1)
    }

    /// The last byte of each line break in the block at `at`.
    #[inline(always)]
    fn breaks(self, at: usize) -> u64 {
        let block = self.block(at);
        let (feeds, returns) = (self.isa.equal(block, b'\n'), self.isa.equal(block, b'\r'));
        if returns == 0 {
            return feeds;
        }
        feeds | returns & !self.isa.equal(self.isa.load_padded(self.text, at + 1, b' '), b'\n')
    }

    /// The first set bit of the masks from `at` on. Each must hold line breaks, which pad the text.
    #[inline(always)]
    fn find(self, mut at: usize, mask: impl Fn(usize) -> u64) -> usize {
        loop {
            match mask(at) {
                0 => at += BLOCK,
                found => return at + found.trailing_zeros() as usize,
            }
        }
    }

    #[inline(always)]
    fn block(self, at: usize) -> I::Block {
        self.isa.load_padded(self.text, at, b'\n')
    }
}
