//! Stage one: where the tokens start.

use super::lex;
use crate::{
    oracle::Scratch,
    simd::{BLOCK, Isa},
};

/// The most text scanned at once. The positions then stay in the first-level cache.
pub(super) const MAX_BATCH: usize = 8 << 10;
/// The batch after a token that needed the general machine, as more may be near.
const MIN_BATCH: usize = 2 * BLOCK;

/// A batch and what follows it. The fixed size spares stage two its bounds checks.
pub(super) type BatchText = [u8; MAX_BATCH + BLOCK];

pub(super) struct Scanner<'a> {
    /// Whether line breaks are tokens.
    lines: bool,
    batch: usize,
    scratch: &'a mut Scratch,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(lines: bool, scratch: &'a mut Scratch) -> Scanner<'a> {
        scratch.positions.resize(MAX_BATCH + BLOCK, 0);
        Scanner { lines, batch: MAX_BATCH, scratch }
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

    /// The first batch of `text[..limit]`, which starts outside a string; its tokens; and whether a
    /// wider batch would have more. They end before the first malformed string's fault.
    #[inline(always)]
    pub(super) fn scan<'s>(
        &'s mut self,
        isa: impl Isa,
        text: &'s [u8],
        limit: usize,
    ) -> (&'s BatchText, &'s [u16], bool) {
        let end = limit.min(self.batch);
        let Scratch { positions, text: padded } = self.scratch;
        if text.len() < size_of::<BatchText>() {
            // What lies beyond the copy is left over from earlier ones, and is never a token.
            let kept = text.len().min(end + BLOCK);
            padded.resize(size_of::<BatchText>(), b' ');
            padded[..kept].copy_from_slice(&text[..kept]);
            padded[kept..].iter_mut().take(BLOCK).for_each(|byte| *byte = b' ');
        }
        let (Some(text), Some(out)) =
            (text.first_chunk().or(padded.first_chunk()), positions.first_chunk_mut())
        else {
            return (&[b' '; _], &[], false);
        };
        let (count, is_clean) = if self.lines {
            tokens::<true>(isa, text, end, out)
        } else {
            tokens::<false>(isa, text, end, out)
        };
        (text, &out[..count], is_clean && end < limit)
    }
}

/// Writes the starts of the tokens before `end`, and counts them. Also tells whether no fault in a
/// string cut them short.
#[inline(always)]
fn tokens<const LINES: bool>(
    isa: impl Isa,
    text: &BatchText,
    end: usize,
    out: &mut [u16; MAX_BATCH + BLOCK],
) -> (usize, bool) {
    let mut carry = Carry::default();
    let mut count = 0;
    let mut valid = end;
    for (start, bytes) in (0..).step_by(BLOCK).zip(&text.as_chunks().0[..end.div_ceil(BLOCK)]) {
        let (tokens, suspects) = carry.classify(isa, isa.load(bytes), LINES);
        if let Some(out) = out[count % MAX_BATCH..].first_chunk_mut() {
            isa.positions(tokens, start as u16, out);
        }
        count += tokens.count_ones() as usize;
        if suspects != 0
            && let Some(fault) = first_fault(text, start, suspects)
        {
            valid = valid.min(start + fault);
            break;
        }
    }
    let beyond = out[..count].iter().rev().take_while(|&&at| usize::from(at) >= valid).count();
    (count - beyond, valid == end)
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
fn first_fault(text: &[u8], start: usize, mut suspects: u64) -> Option<usize> {
    while suspects != 0 {
        let at = suspects.trailing_zeros() as usize;
        let rest = &text[start + at..];
        if rest[0] != b'\\' || lex::escape(rest).is_none() {
            return Some(at);
        }
        suspects &= suspects - 1;
    }
    None
}
