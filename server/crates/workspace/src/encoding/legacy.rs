//! Reads a text that is not UTF-8 in the code page that fits it best.

use std::collections::VecDeque;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

use super::INVALID;

/// Passes UTF-8 on until it meets other bytes, and from there decodes those.
#[derive(Default)]
pub(super) struct LegacyDecoder {
    /// Whether to put [`INVALID`] in place of the next character that is not ASCII.
    marks_next: bool,
    has_seen_utf8: bool,
    state: State,
}

#[derive(Default)]
enum State {
    #[default]
    Utf8,
    /// The text is UTF-8 but for single bytes, which are read as Windows-1252.
    Mixed,
    CodePage(encoding_rs::Decoder),
}

impl LegacyDecoder {
    pub(super) fn new(marks_first: bool) -> LegacyDecoder {
        LegacyDecoder { marks_next: marks_first, ..LegacyDecoder::default() }
    }

    pub(super) fn code_page(&self) -> Option<&'static Encoding> {
        match &self.state {
            State::Utf8 => None,
            State::Mixed => Some(WINDOWS_1252),
            State::CodePage(decoder) => Some(decoder.encoding()),
        }
    }

    /// `bytes` must not end within a UTF-8 character, unless they are the last.
    pub(super) fn decode(&mut self, bytes: &[u8], is_last: bool, output: &mut VecDeque<u8>) {
        if matches!(self.state, State::Utf8) && simdutf8::basic::from_utf8(bytes).is_err() {
            self.state = self.choose(bytes, is_last);
        }
        match &mut self.state {
            State::Utf8 => {
                self.has_seen_utf8 |= !bytes.is_ascii();
                output.extend(bytes);
            }
            State::Mixed => {
                for chunk in bytes.utf8_chunks() {
                    output.extend(chunk.valid().as_bytes());
                    self.write(
                        &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0,
                        output,
                    );
                }
            }
            State::CodePage(decoder) => {
                let mut text =
                    String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
                // There is room for all of it, and a byte that is no character becomes U+FFFD.
                let _ = decoder.decode_to_string(bytes, &mut text, is_last);
                self.write(&text, output);
            }
        }
    }

    fn choose(&self, bytes: &[u8], is_last: bool) -> State {
        // Double-byte code pages form valid UTF-8 by chance, but less often than not.
        let (mut valid, mut invalid) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
            invalid += chunk.invalid().len();
        }
        if self.has_seen_utf8 || valid >= invalid {
            return State::Mixed;
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, is_last);
        State::CodePage(
            detector.guess(None, Utf8Detection::Deny).new_decoder_without_bom_handling(),
        )
    }

    fn write(&mut self, text: &str, output: &mut VecDeque<u8>) {
        let first =
            self.marks_next.then(|| text.char_indices().find(|(_, c)| !c.is_ascii())).flatten();
        let Some((at, character)) = first else { return output.extend(text.as_bytes()) };
        self.marks_next = false;
        output.extend(&text.as_bytes()[..at]);
        output.push_back(INVALID);
        output.extend(&text.as_bytes()[at + character.len_utf8()..]);
    }
}
