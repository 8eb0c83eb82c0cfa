//! Stage one: where the tokens start.

use super::lex;
use crate::simd::{BLOCK, Isa, first_bits};

/// The most text scanned at once. The positions then stay in the first-level cache.
const MAX_BATCH: usize = 8 << 10;
/// The batch after a token that needed the general machine, as more may be near.
const MIN_BATCH: usize = 2 * BLOCK;

pub(super) struct Scanner {
    /// Whether line breaks are tokens.
    lines: bool,
    batch: usize,
    positions: Vec<u16>,
}

impl Scanner {
    pub(super) fn new(lines: bool) -> Scanner {
        Scanner { lines, batch: MAX_BATCH / 4, positions: Vec::new() }
    }

    /// Doubles the batch, and tells whether there was room to.
    pub(super) fn widen(&mut self) -> bool {
        let before = self.batch;
        self.batch = (2 * before).min(MAX_BATCH);
        self.batch > before
    }

    pub(super) fn narrow(&mut self) {
        self.batch = MIN_BATCH;
    }

    /// The tokens in the first batch of `text[..limit]`, which starts outside a string; and
    /// whether a wider batch would have more. They end before the first malformed string's fault.
    #[inline(always)]
    pub(super) fn scan(&mut self, isa: impl Isa, text: &[u8], limit: usize) -> (&[u16], bool) {
        let end = limit.min(self.batch);
        if self.positions.len() < end + 2 * BLOCK {
            self.positions.resize(end + 2 * BLOCK, 0);
        }
        let mut carry = Carry::default();
        let mut count = 0;
        for start in (0..end).step_by(BLOCK) {
            let block = isa.load_padded(text, start, b' ');
            let (tokens, suspects) = carry.classify(isa, block, self.lines);
            let mut valid = end - start;
            if suspects != 0 {
                valid = valid.min(first_fault(text, start, suspects));
            }
            let tokens = if valid < BLOCK { tokens & first_bits(valid) } else { tokens };
            if let Some(out) = self.positions[count..].first_chunk_mut() {
                isa.positions(tokens, start as u16, out);
            }
            count += tokens.count_ones() as usize;
            if valid < BLOCK {
                return (&self.positions[..count], start + valid == end && end < limit);
            }
        }
        (&self.positions[..count], end < limit)
    }
}

/// What one block tells the next. Each is a mask for that block.
#[derive(Default)]
struct Carry {
    escaped: u64,
    in_string: u64,
    in_word: u64,
}

impl Carry {
    /// The starts of tokens; and in strings, the escapes and control characters.
    #[inline(always)]
    fn classify<I: Isa>(&mut self, isa: I, block: I::Block, lines: bool) -> (u64, u64) {
        let (escapes, escaped) = self.escapes(isa.equal(block, b'\\'));
        let quotes = isa.equal(block, b'"') & !escaped;
        // From each opening quote up to, but not including, its closing quote.
        let in_string = isa.prefix_xor(quotes) ^ self.in_string;
        self.in_string = ((in_string as i64) >> 63) as u64;

        let mut punctuation = isa.punctuation(block);
        if lines {
            punctuation |= isa.any_of(block, *b"\n\r");
        }
        let words = !(punctuation | isa.whitespace(block) | quotes | in_string);
        let word_starts = words & !(words << 1 | self.in_word);
        self.in_word = words >> 63;

        let tokens = (punctuation & !in_string) | (quotes & in_string) | word_starts;
        (tokens, (escapes | isa.at_most(block, 0x1f)) & in_string)
    }

    /// The backslashes that start an escape, and the bytes that they escape.
    #[inline(always)]
    fn escapes(&mut self, backslashes: u64) -> (u64, u64) {
        const EVEN: u64 = 0x5555_5555_5555_5555;
        if backslashes == 0 {
            return (0, std::mem::take(&mut self.escaped));
        }
        // In a run of backslashes, every other one starts an escape, counting from the first.
        // Adding a run's first bit to it clears the run, which picks out the runs by parity.
        let runs = backslashes & !self.escaped;
        let firsts = runs & !(runs << 1);
        let from_even = runs & !runs.wrapping_add(firsts & EVEN);
        let escapes = (from_even & EVEN) | (runs & !from_even & !EVEN);
        let escaped = escapes << 1 | self.escaped;
        self.escaped = escapes >> 63;
        (escapes, escaped)
    }
}

/// The first of a block's `suspects` that is not a valid escape, counted from the block's `start`.
#[inline]
fn first_fault(text: &[u8], start: usize, mut suspects: u64) -> usize {
    while suspects != 0 {
        let at = suspects.trailing_zeros() as usize;
        let rest = &text[start + at..];
        if rest[0] != b'\\' || lex::escape(rest).is_none() {
            return at;
        }
        suspects &= suspects - 1;
    }
    usize::MAX
}
