//! Writes JSON by hand, for the replies that are too large for the framework's way.

use lsp_types::Position;
use serde::Serialize;

/// How much text is handed on at a time. It stays in the processor's cache.
const CHUNK: usize = 64 << 10;

/// Where JSON goes.
pub(super) trait Json {
    fn raw(&mut self, json: &str) -> &mut Self;

    fn number(&mut self, number: u32) -> &mut Self;

    /// Call it now and then, so that the text so far can be handed on.
    fn pause(&mut self) {}

    fn value(&mut self, value: impl Serialize) -> &mut Self {
        // The protocol's types have only strings for keys, and so cannot fail.
        self.raw(&serde_json::to_string(&value).unwrap_or_default())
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
    fn range(&mut self, start: Position, end: Position) -> &mut Self {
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
    pub(super) fn new(take: &'a mut dyn FnMut(&[u8])) -> Chunks<'a> {
        Chunks { buffer: Vec::with_capacity(CHUNK + CHUNK / 8), take }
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
    fn number(&mut self, mut number: u32) -> &mut Self {
        if number >= 100_000_000 {
            return self.value(number);
        }
        let (mut digits, mut end) = (0_u64, self.buffer.len());
        while digits == 0 || number > 0 {
            digits = digits << 8 | u64::from(b'0') | u64::from(number % 10);
            (number, end) = (number / 10, end + 1);
        }
        self.buffer.extend_from_slice(&digits.to_le_bytes());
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
        let mut chunks = Chunks::new(&mut take);
        for (number, text) in numbers.cycle().zip(texts.into_iter().cycle()).take(CHUNK / 4) {
            chunks.number(number).string(text).pause();
            length.number(number).string(text);
            expected += &format!("{number}{}", serde_json::to_string(text).unwrap());
        }
        chunks.finish();
        assert_eq!((length.0, written), (expected.len(), expected.into_bytes()));
    }
}
