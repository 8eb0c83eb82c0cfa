//! Reads UTF-8, UTF-16 and UTF-32, with or without a byte order mark, as UTF-8 without one.

mod legacy;

use std::{
    borrow::Cow,
    collections::VecDeque,
    fmt,
    io::{self, Read},
};

use legacy::LegacyDecoder;

/// How much of the start decides the encoding.
const SAMPLE: usize = 1024;
const CHUNK: usize = 64 << 10;
/// Stands for a unit that is no character. It is not UTF-8, so the oracle reports its place.
const INVALID: u8 = 0xff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    /// Bytes in a code unit.
    width: usize,
    is_big_endian: bool,
}

pub struct Decoder<R> {
    pub encoding: Encoding,
    /// Whether the start looks like no text at all.
    pub is_binary: bool,
    /// `None` if bytes that are not UTF-8 are kept.
    legacy: Option<LegacyDecoder>,
    input: R,
    has_ended: bool,
    undecoded: Vec<u8>,
    decoded: VecDeque<u8>,
}

/// What to do with bytes that are not UTF-8, in a text that has no other encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Legacy {
    Keep,
    /// Read them in the code page that fits them best.
    Decode,
    /// The same, but for the first, so that the oracle reports its place.
    MarkFirst,
}

impl<R: Read> Decoder<R> {
    pub fn new(mut input: R, legacy: Legacy) -> io::Result<Decoder<R>> {
        let mut head = Vec::with_capacity(SAMPLE);
        input.by_ref().take(SAMPLE as u64).read_to_end(&mut head)?;
        let (encoding, mark) = Encoding::detect(&head);
        head.drain(..mark);
        let controls =
            || head.iter().filter(|&&byte| byte < b' ' && !byte.is_ascii_whitespace()).count();
        let is_binary = encoding.is_utf8() && head.contains(&0) && controls() > 4 + head.len() / 50;
        let (undecoded, decoded) = if encoding.is_utf8() && legacy == Legacy::Keep {
            (Vec::new(), head)
        } else {
            (head, Vec::new())
        };
        Ok(Decoder {
            encoding,
            is_binary,
            legacy: (legacy != Legacy::Keep)
                .then(|| LegacyDecoder::new(legacy == Legacy::MarkFirst)),
            input,
            has_ended: false,
            undecoded,
            decoded: decoded.into(),
        })
    }

    /// The name of the legacy code page that bytes have been read in, if any have.
    pub fn code_page(&self) -> Option<&'static str> {
        Some(self.legacy.as_ref()?.code_page()?.name())
    }

    /// Decodes the next chunk. Returns false at the end of the input.
    fn fill(&mut self) -> io::Result<bool> {
        let has_more = self.input.by_ref().take(CHUNK as u64).read_to_end(&mut self.undecoded)? > 0;
        if self.encoding.is_utf8() {
            self.decode_legacy(has_more);
            return Ok(has_more);
        }
        let mut rest = &self.undecoded[..];
        // A character takes at most four bytes.
        while rest.len() >= if has_more { 4 } else { 1 } {
            let (character, length) = self.encoding.first_char(rest);
            match character {
                Some(character) => {
                    self.decoded.extend(character.encode_utf8(&mut [0; 4]).as_bytes())
                }
                None => self.decoded.push_back(INVALID),
            }
            rest = &rest[length.min(rest.len())..];
        }
        self.undecoded = rest.to_vec();
        Ok(has_more)
    }

    fn decode_legacy(&mut self, has_more: bool) {
        // The last character may be cut.
        let last = self
            .undecoded
            .iter()
            .rev()
            .take(4)
            .position(|byte| byte & 0xc0 != 0x80)
            .filter(|_| has_more);
        let rest = self.undecoded.split_off(self.undecoded.len() - last.map_or(0, |back| back + 1));
        let bytes = std::mem::replace(&mut self.undecoded, rest);
        if let Some(legacy) = &mut self.legacy {
            legacy.decode(&bytes, !has_more, &mut self.decoded);
        }
        // A decoder must not be called again after the last bytes.
        self.has_ended = !has_more;
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.encoding.is_utf8() && self.legacy.is_none() && self.decoded.is_empty() {
            return self.input.read(buffer);
        }
        while self.decoded.is_empty() && !self.has_ended && self.fill()? {}
        self.decoded.read(buffer)
    }
}

impl Encoding {
    const UTF8: Encoding = Encoding { width: 1, is_big_endian: false };

    pub fn is_utf8(self) -> bool {
        self == Encoding::UTF8
    }

    /// The encoding, and the length of its byte order mark.
    pub(crate) fn detect(bytes: &[u8]) -> (Encoding, usize) {
        let head = &bytes[..bytes.len().min(SAMPLE)];
        let wide = [(4, false), (4, true), (2, false), (2, true)]
            .map(|(width, is_big_endian)| Encoding { width, is_big_endian });
        if head.starts_with("\u{feff}".as_bytes()) {
            return (Encoding::UTF8, 3);
        }
        if let Some(&marked) = wide.iter().find(|encoding| encoding.unit(head) == Some(0xfeff)) {
            return (marked, marked.width);
        }
        // Structured text has ASCII in it, whose wide units are mostly zeros; and no controls.
        let is_likely = |encoding: &Encoding| {
            let units: Vec<_> =
                head.chunks(encoding.width).filter_map(|bytes| encoding.unit(bytes)).collect();
            let is_text = |&unit: &u32| matches!(unit, 9 | 10 | 13 | 0x20..=0x10_ffff);
            units.iter().all(is_text)
                && units.iter().filter(|&&unit| unit < 0x80).count() > units.len() / 8
        };
        let candidates = wide.into_iter().filter(|_| head.contains(&0));
        (candidates.into_iter().find(is_likely).unwrap_or(Encoding::UTF8), 0)
    }

    /// `text` in this encoding. It has a byte order mark only if `text` starts with one.
    pub(crate) fn encode(self, text: &str) -> Cow<'_, [u8]> {
        let units = text.encode_utf16();
        let chars = text.chars().map(u32::from);
        Cow::Owned(match (self.width, self.is_big_endian) {
            (2, false) => units.flat_map(u16::to_le_bytes).collect(),
            (2, true) => units.flat_map(u16::to_be_bytes).collect(),
            (4, false) => chars.flat_map(u32::to_le_bytes).collect(),
            (4, true) => chars.flat_map(u32::to_be_bytes).collect(),
            _ => return Cow::Borrowed(text.as_bytes()),
        })
    }

    fn unit(self, bytes: &[u8]) -> Option<u32> {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        let bytes = bytes.get(..self.width)?.iter();
        Some(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
    }

    /// The character that starts `bytes`, and its length.
    fn first_char(self, bytes: &[u8]) -> (Option<char>, usize) {
        let low = bytes.get(2..).and_then(|rest| self.unit(rest)).filter(|_| self.width == 2);
        match (self.unit(bytes), low) {
            (Some(high @ 0xd800..0xdc00), Some(low @ 0xdc00..0xe000)) => {
                (char::from_u32(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)), 4)
            }
            (unit, _) => (unit.and_then(char::from_u32), self.width),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "UTF-{}", 8 * self.width)
    }
}
