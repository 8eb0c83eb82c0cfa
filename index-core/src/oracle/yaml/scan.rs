//! The SIMD searches of the fast path: lines, indentation, and the ends of scalars.

use std::hint::black_box;

use crate::{
    bytes::{ByteSet, is_blank, is_break, is_space, skip, skip_back},
    simd::{BLOCK, Isa, padded},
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
            if self.block >= scan.limit {
                return None;
            }
            self.breaks = scan.breaks(self.block);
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
        search(
            at,
            #[inline(always)]
            |at| match self.text.get(at..).and_then(<[u8]>::first_chunk) {
                Some(bytes) => self.isa.leading_spaces(bytes),
                None => self.isa.leading_spaces(&padded(self.text, at, b'\n')),
            },
        )
    }

    /// The first `:` before a blank, blank before a `#`, or line break.
    #[inline(always)]
    pub(super) fn plain_stop(self, at: usize) -> usize {
        search(
            at,
            #[inline(always)]
            |at| {
                let at_end;
                let bytes: &[u8; BLOCK + 1] =
                    match self.text.get(at..).and_then(<[u8]>::first_chunk) {
                        Some(bytes) => bytes,
                        None => {
                            at_end = padded(self.text, at, b'\n');
                            &at_end
                        }
                    };
                let ([here @ .., _], [_, next @ ..]) = (bytes, bytes);
                self.isa.plain_stop(here, next)
            },
        )
    }

    #[inline(always)]
    pub(super) fn scalar(self, start: usize) -> Option<Scalar> {
        if self.starts_plain(start) {
            return Some(self.plain(start));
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
    pub(super) fn plain(self, start: usize) -> Scalar {
        let stop = self.plain_stop(start);
        Scalar { start, end: self.before_blanks(start, stop), stop, is_plain: true }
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
    fn find(self, at: usize, mask: impl Fn(usize) -> u64) -> usize {
        search(
            at,
            #[inline(always)]
            |at| mask(at).trailing_zeros() as usize,
        )
    }

    /// Moves `end` back over blanks, but not before `start`.
    #[inline(always)]
    pub(super) fn before_blanks(self, start: usize, end: usize) -> usize {
        if is_blank(self.text[end - 1]) {
            skip_back(self.text, black_box(start), black_box(end), is_blank)
        } else {
            end
        }
    }

    /// The first byte from `at` on that is not a blank. Mostly there is one space.
    #[inline(always)]
    pub(super) fn after_blanks(self, at: usize) -> usize {
        let at = at + usize::from(self.text[at] == b' ');
        if is_blank(self.text[at]) { skip(self.text, black_box(at), is_blank) } else { at }
    }

    #[inline(always)]
    fn block(self, at: usize) -> I::Block {
        self.isa.load_padded(self.text, at, b'\n')
    }
}

/// The first place from `at` on that `first_in_block` finds. That gives [`BLOCK`] for none.
///
/// The first block is tried outside the loop, and the loop's start is hidden from the optimizer. It
/// would otherwise work out the counters of all such loops at the start of every line.
#[inline(always)]
fn search(at: usize, first_in_block: impl Fn(usize) -> usize) -> usize {
    let (mut at, mut found) = (at, first_in_block(at));
    while found == BLOCK {
        at = black_box(at + BLOCK);
        found = first_in_block(at);
    }
    at + found
}
