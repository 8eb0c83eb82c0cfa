//! The fast path for tables: finds the ends of fields from SIMD masks, a span at a time.
//!
//! ```text
//! text      a,"b,""c",d⏎
//! quotes      1  11 1
//! quoted      111 11        the prefix XOR of the quotes
//! ends       1       1 1    the delimiters and line breaks that are not quoted
//! ```
//!
//! That is right only while every quote opens or closes a field, which the same masks check: an
//! opening quote must follow an end or a closing quote, and a closing quote must precede an end or
//! an opening quote. The fast path takes the fields before the first stray quote, and reports no
//! problems.

use super::{Machine, Mode};
use crate::{
    Options,
    bytes::is_break,
    oracle::{At, Sink, conflict::Conflict},
    simd::{BLOCK, Isa, Task, first_bits},
};

/// The most text scanned at once. The positions then stay in the first-level cache.
const MAX_SPAN: usize = 8 << 10;

pub(super) struct Scanner<'a> {
    /// Where each field ends.
    pub(super) ends: &'a mut Vec<u16>,
    /// The indices in `ends` of the fields that end a line.
    pub(super) breaks: Vec<u16>,
}

impl<S: Sink> Machine<'_, S> {
    #[inline]
    pub(super) fn fast_fields(&mut self, scanner: &mut Scanner<'_>) {
        if matches!(self.state.mode, Mode::RowStart | Mode::FieldStart)
            && self.state.conflict == Conflict::Outside
        {
            let kernel = self.options.kernel;
            kernel.run(FastFields { machine: self, scanner });
        }
    }

    /// Reports the scanned fields. Returns true if it took them all.
    #[inline(always)]
    fn take_fields(&mut self, ends: &[u16], breaks: &[u16]) -> bool {
        let base = self.pos;
        let mut from = 0;
        for to in breaks.iter().map(|&at| usize::from(at) + 1).chain([usize::MAX]) {
            let fields = &ends[from..to.min(ends.len())];
            let Some(&last) = fields.last() else { break };
            let (start, end) = (self.pos, base + usize::from(last));
            if self.state.mode == Mode::RowStart {
                match self.text[start] {
                    // It may be a merge conflict.
                    b'<' => return false,
                    first if is_break(first) => {}
                    _ if self.is_blank_row() => return false,
                    _ => self.open_row(start as At),
                }
            }
            if self.state.mode == Mode::FieldStart {
                self.sink.fields(start as At, base as At, fields);
                match to {
                    usize::MAX => {
                        self.state.column =
                            u8::try_from(usize::from(self.state.column) + fields.len())
                                .unwrap_or(u8::MAX)
                    }
                    _ => self.close_row(end as At),
                }
            }
            (self.pos, from) = (end + 1, to);
        }
        true
    }
}

struct FastFields<'m, 'a, 's, S> {
    machine: &'m mut Machine<'a, S>,
    scanner: &'m mut Scanner<'s>,
}

impl<S: Sink> Task for FastFields<'_, '_, '_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, isa: impl Isa) {
        let FastFields { machine, scanner } = self;
        // The general machine judges a quote by the lookahead, so no longer field is taken here.
        let most = MAX_SPAN.min(machine.options.lookahead - 1);
        loop {
            let text = &machine.text[machine.pos..];
            let (ends, breaks, is_clean) =
                scanner.scan(isa, text, most.min(machine.stop - machine.pos), machine.options);
            if !machine.take_fields(ends, breaks) || !is_clean || ends.is_empty() {
                return;
            }
        }
    }
}

impl Scanner<'_> {
    /// Scans `text[..limit]`, which starts with a field. Returns `ends`, `breaks`, and false if a
    /// stray quote stopped the scan.
    #[inline(always)]
    fn scan(
        &mut self,
        isa: impl Isa,
        text: &[u8],
        limit: usize,
        options: Options,
    ) -> (&[u16], &[u16], bool) {
        if self.ends.len() < limit + 2 * BLOCK {
            self.ends.resize(limit + 2 * BLOCK, 0);
        }
        self.breaks.clear();
        // Carried from block to block, each as a mask for the next.
        let (mut inside, mut may_open, mut after_closer) = (0, 1, 0);
        let (mut count, mut is_clean) = (0, true);
        for start in (0..limit).step_by(BLOCK) {
            let block = isa.load_padded(text, start, b' ');
            let quotes = isa.equal(block, options.quote);
            // From each opening quote up to, but not including, its closing quote.
            let quoted = isa.prefix_xor(quotes) ^ inside;
            let breaks = isa.any_of(block, *b"\n\r") & !quoted;
            let ends = isa.equal(block, options.delimiter) & !quoted | breaks;
            // A doubled quote reads as a closer and an opener.
            let (openers, closers) = (quotes & quoted, quotes & !quoted);
            let strays = openers & !((ends | closers) << 1 | may_open)
                | (closers << 1 | after_closer) & !(ends | openers);
            (inside, may_open, after_closer) =
                (((quoted as i64) >> 63) as u64, (ends | closers) >> 63, closers >> 63);

            is_clean = strays == 0;
            let valid = if is_clean && start + BLOCK <= limit {
                u64::MAX
            } else {
                first_bits((limit - start).min(strays.trailing_zeros() as usize))
            };
            if let Some(out) = self.ends[count..].first_chunk_mut() {
                isa.positions(ends & valid, start as u16, out);
            }
            let mut breaks = breaks & valid;
            while breaks != 0 {
                let earlier = ends & (breaks - 1) & !breaks;
                self.breaks.push(count as u16 + earlier.count_ones() as u16);
                breaks &= breaks - 1;
            }
            count += (ends & valid).count_ones() as usize;
            if !is_clean {
                break;
            }
        }
        (&self.ends[..count], &self.breaks, is_clean)
    }
}
