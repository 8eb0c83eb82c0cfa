//! The first stage of the JSON fast path: finds where the tokens start, a span at a time.
//!
//! Each block of 64 bytes becomes bit masks, and arithmetic on those replaces a loop over bytes:
//!
//! ```text
//! text          {"a\"b": [12, true]}
//! quotes         1    1                 without the escaped one
//! in_string      11111                  the prefix XOR of the quotes
//! punctuation   1      1 1  1     11
//! words                   11  1111      what is left, less white space
//! tokens        11     1 11 1 1   11    punctuation, opening quotes, and each word's first byte
//! ```
//!
//! Three bits carry over to the next block: inside a string, inside a word, after a backslash. The
//! escapes and control characters in strings are checked here, so stage two never reads a string.
//! The method is that of Langdale and Lemire, "Parsing Gigabytes of JSON per Second" (2019).

use super::lex;
use crate::{
    oracle::Scratch,
    simd::{BLOCK, Isa},
};

/// The most text scanned at once. The positions then stay in the first-level cache.
pub(super) const MAX_SPAN: usize = 8 << 10;
/// The span after a token that needed the general machine, since more such tokens may be near.
const MIN_SPAN: usize = 2 * BLOCK;

/// A span and what follows it. The fixed size spares stage two its bounds checks.
pub(super) type SpanText = [u8; MAX_SPAN + BLOCK];

pub(super) struct Scanner<'a> {
    /// Whether line breaks are tokens.
    lines: bool,
    span: usize,
    scratch: &'a mut Scratch,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(lines: bool, scratch: &'a mut Scratch) -> Scanner<'a> {
        scratch.positions.resize(MAX_SPAN + BLOCK, 0);
        Scanner { lines, span: MAX_SPAN, scratch }
    }

    /// Doubles the span. Returns false if it was already the largest.
    pub(super) fn widen(&mut self) -> bool {
        let before = self.span;
        self.span = (2 * before).min(MAX_SPAN);
        self.span > before
    }

    pub(super) fn narrow(&mut self) {
        self.span = MIN_SPAN;
    }

    /// Scans the first span of `text[..limit]`, which starts outside a string. Returns the span's
    /// text, the offsets of its tokens, and whether a wider span would have more tokens. The
    /// tokens stop before the first invalid escape or control character in a string.
    #[inline(always)]
    pub(super) fn scan<'s>(
        &'s mut self,
        isa: impl Isa,
        text: &'s [u8],
        limit: usize,
    ) -> (&'s SpanText, &'s [u16], bool) {
        let end = limit.min(self.span);
        let Scratch { positions, text: padded } = self.scratch;
        if text.len() < size_of::<SpanText>() {
            // What lies beyond the copy is left over from earlier ones, and is never a token.
            let kept = text.len().min(end + BLOCK);
            padded.resize(size_of::<SpanText>(), b' ');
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
    text: &SpanText,
    end: usize,
    out: &mut [u16; MAX_SPAN + BLOCK],
) -> (usize, bool) {
    let mut carry = Carry::default();
    let mut count = 0;
    let mut valid = end;
    for (start, bytes) in (0..).step_by(BLOCK).zip(&text.as_chunks().0[..end.div_ceil(BLOCK)]) {
        let (tokens, suspects) = carry.classify(isa, isa.load(bytes), LINES);
        if let Some(out) = out[count % MAX_SPAN..].first_chunk_mut() {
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

/// The state that carries over from one block to the next, as masks for the next block.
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
