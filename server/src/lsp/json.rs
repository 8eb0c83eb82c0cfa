//! Writes JSON by hand, for the replies that are too large for the framework's way.

use lsp_types::Range;
use serde::Serialize;

/// How much text is handed on at a time. It stays in the processor's cache.
const CHUNK: usize = 64 << 10;

/// The four decimal digits of each number below 10,000, a byte each, with the first in the lowest.
static DIGITS: [u32; 10_000] = {
    let (mut table, mut number) = ([0; 10_000], 0);
    while number < 10_000 {
        let digits = [number / 1000, number / 100 % 10, number / 10 % 10, number % 10];
        table[number as usize] = digits[0] | digits[1] << 8 | digits[2] << 16 | digits[3] << 24;
        number += 1;
    }
    table
};

pub(super) fn to_string(value: &impl Serialize) -> String {
    // The protocol's types have only strings for keys, and so cannot fail.
    serde_json::to_string(value).unwrap_or_default()
}

/// Where JSON goes.
pub(super) trait Json {
    fn raw(&mut self, json: &str) -> &mut Self;

    fn number(&mut self, number: u32) -> &mut Self;

    /// Call it now and then, so that the text so far can be handed on.
    fn pause(&mut self) {}

    fn value(&mut self, value: impl Serialize) -> &mut Self {
        self.raw(&to_string(&value))
    }

    #[inline]
    fn string(&mut self, text: &str) -> &mut Self {
        let needs_escape = |byte| (byte < b' ') | (byte == b'"') | (byte == b'\\');
        // Without a branch for each byte, the test is vectorised.
        if text.bytes().fold(false, |any, byte| any | needs_escape(byte)) {
            self.value(text)
        } else {
            self.raw("\"").raw(text).raw("\"")
        }
    }

    #[inline(always)]
    fn range(&mut self, Range { start, end }: Range) -> &mut Self {
        self.raw(r#"{"start":{"line":"#).number(start.line);
        self.raw(r#","character":"#).number(start.character);
        self.raw(r#"},"end":{"line":"#).number(end.line);
        self.raw(r#","character":"#).number(end.character).raw("}}")
    }
}

/// Only counts the bytes.
#[derive(Default)]
pub(super) struct Length(pub(super) usize);

/// Hands the text on in chunks.
pub(super) struct Chunks<'a> {
    buffer: Vec<u8>,
    take: &'a mut dyn FnMut(&[u8]),
}

impl Json for Length {
    #[inline(always)]
    fn raw(&mut self, json: &str) -> &mut Self {
        self.0 += json.len();
        self
    }

    #[inline(always)]
    fn number(&mut self, number: u32) -> &mut Self {
        self.0 += 1 + number.max(1).ilog10() as usize;
        self
    }
}

impl<'a> Chunks<'a> {
    /// For a text of about `len` bytes.
    pub(super) fn new(len: usize, take: &'a mut dyn FnMut(&[u8])) -> Chunks<'a> {
        Chunks { buffer: Vec::with_capacity((len + size_of::<u64>()).min(CHUNK + CHUNK / 8)), take }
    }

    pub(super) fn finish(self) {
        (self.take)(&self.buffer);
    }
}

impl Json for Chunks<'_> {
    #[inline(always)]
    fn raw(&mut self, json: &str) -> &mut Self {
        self.buffer.extend_from_slice(json.as_bytes());
        self
    }

    /// Copies a whole register and takes back the surplus, which saves a call for each number.
    #[inline(always)]
    fn number(&mut self, number: u32) -> &mut Self {
        if number >= 100_000_000 {
            return self.value(number);
        }
        let [high, low] = [number / 10_000, number % 10_000].map(|half| DIGITS[half as usize]);
        let digits = u64::from(high) | u64::from(low) << 32;
        let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * leading_zeros);
        let end = self.buffer.len() + 8 - leading_zeros;
        self.buffer.extend_from_slice(&text.to_le_bytes());
        self.buffer.truncate(end);
        self
    }

    #[inline]
    fn pause(&mut self) {
        if self.buffer.len() >= CHUNK {
            (self.take)(&self.buffer[..CHUNK]);
            self.buffer.drain(..CHUNK);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_strings_are_written_and_counted_as_serde_would() {
        let numbers = (0..10).map(|power| 10_u32.pow(power)).flat_map(|ten| [ten - 1, ten]);
        let texts = ["", "plain é", "a\"b", "a\\b", "a\tb"];
        let (mut written, mut expected, mut length) = (Vec::new(), String::new(), Length(0));
        let mut take = |chunk: &[u8]| written.extend_from_slice(chunk);
        let mut chunks = Chunks::new(0, &mut take);
        for (number, text) in numbers.cycle().zip(texts.into_iter().cycle()).take(CHUNK / 4) {
            chunks.number(number).string(text).pause();
            length.number(number).string(text);
            expected += &format!("{number}{}", serde_json::to_string(text).unwrap());
        }
        chunks.finish();
        assert_eq!((length.0, written), (expected.len(), expected.into_bytes()));
    }
}
