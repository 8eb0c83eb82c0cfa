//! Takes the text of a large document out of its message, as the message arrives.
//!
//! Decoded in the usual way, such a text would be in memory four times: in the frame, in the parser's
//! buffer, as a string and as a rope. Here it goes from the pipe into the rope, and the message is left
//! with a placeholder.

use std::cell::Cell;

use ropey::{Rope, RopeBuilder};
use serde_json::Value;

use crate::lsp::incoming::without_lone_surrogates;

/// From this size on, a frame goes through a [`Splitter`].
pub(super) const MIN_BYTES: u64 = 256 << 10;
/// How far into a frame its text may start.
const MAX_HEAD: usize = 128 << 10;
const PLACEHOLDER: &str = "semi-ls: this text was taken out of its message";

tokio::task_local! {
    static TEXT: Cell<Option<Rope>>;
}

/// Splits a frame into its first string with the key `text`, and the rest.
#[derive(Default)]
pub(super) struct Splitter {
    message: Vec<u8>,
    stage: Stage,
}

#[derive(Default)]
enum Stage {
    #[default]
    Before,
    /// `undecoded` is an opening quote, and what has arrived since the last whole character.
    Within {
        rope: RopeBuilder,
        undecoded: Vec<u8>,
    },
    After(Option<Rope>),
}

impl Splitter {
    pub(super) fn push(&mut self, bytes: &[u8]) {
        match &mut self.stage {
            Stage::Within { undecoded, .. } => undecoded.extend_from_slice(bytes),
            _ => self.message.extend_from_slice(bytes),
        }
        if matches!(self.stage, Stage::Before) {
            if let Some(quote) = text_start(&self.message) {
                let undecoded = self.message.split_off(quote);
                self.stage = Stage::Within { rope: RopeBuilder::new(), undecoded };
            } else if self.message.len() > MAX_HEAD {
                self.stage = Stage::After(None);
            }
        }
        self.decode();
    }

    /// The message, and the text that was taken out of it.
    pub(super) fn finish(mut self) -> (Vec<u8>, Option<Rope>) {
        match self.stage {
            Stage::After(text) => return (self.message, text),
            Stage::Within { undecoded, .. } => self.message.extend(undecoded),
            Stage::Before => {}
        }
        (self.message, None)
    }

    fn decode(&mut self) {
        let Stage::Within { rope, undecoded } = &mut self.stage else { return };
        let closer =
            memchr::memchr_iter(b'"', undecoded).skip(1).find(|&at| !is_escaped(undecoded, at));
        let rest = undecoded.split_off(closer.unwrap_or_else(|| last_boundary(undecoded)));
        undecoded.push(b'"');
        let decoded = serde_json::from_slice::<String>(undecoded).or_else(|_| {
            serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(undecoded)))
        });
        let Ok(text) = decoded else {
            // With the bad piece in its place, the message fails as it would have.
            self.message.extend([&undecoded[..undecoded.len() - 1], &rest].concat());
            self.stage = Stage::After(None);
            return;
        };
        rope.append(&text);
        if closer.is_some() {
            self.message.extend([b"\"", PLACEHOLDER.as_bytes(), &rest].concat());
            self.stage = Stage::After(Some(std::mem::take(rope).finish()));
        } else {
            undecoded.truncate(1);
            undecoded.extend(rest);
        }
    }
}

/// Runs the handler of a message with the text that was taken out of it.
pub(in crate::lsp) async fn scope<T>(text: Option<Rope>, handler: impl Future<Output = T>) -> T {
    TEXT.scope(Cell::new(text), handler).await
}

/// Within a handler: the text that was taken out, if `field` stands for it.
pub(in crate::lsp) fn take(field: &str) -> Option<Rope> {
    TEXT.with(Cell::take).filter(|_| field == PLACEHOLDER)
}

/// Puts `text` back into the message, unless it is that of the document that `method` opens.
pub(in crate::lsp) fn restore(method: &str, params: &mut Value, text: &mut Option<Rope>) {
    if method == "textDocument/didOpen" && params["textDocument"]["text"] == PLACEHOLDER {
        return;
    }
    let mut pending = vec![params];
    while text.is_some()
        && let Some(value) = pending.pop()
    {
        match value {
            Value::String(own) if own == PLACEHOLDER => {
                *own = text.take().unwrap_or_default().into()
            }
            Value::Array(items) => pending.extend(items),
            Value::Object(fields) => pending.extend(fields.values_mut()),
            _ => {}
        }
    }
}

/// The opening quote of the first string with the key `text`. Within a string, no quote follows a
/// brace or a comma without a backslash between them.
fn text_start(message: &[u8]) -> Option<usize> {
    const KEY: &[u8] = br#""text""#;
    memchr::memmem::find_iter(message, KEY).find_map(|at| {
        let value =
            message[at + KEY.len()..].trim_ascii_start().strip_prefix(b":")?.trim_ascii_start();
        let is_key = matches!(message[..at].trim_ascii_end(), [.., b'{' | b',']);
        (is_key && value.starts_with(b"\"")).then_some(message.len() - value.len())
    })
}

fn is_escaped(string: &[u8], at: usize) -> bool {
    string[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

/// An offset near the end of an unfinished string that is inside no character, escape or pair of them.
fn last_boundary(string: &[u8]) -> usize {
    const ESCAPE: usize = r"\u0000".len();
    let starts_escape = |at: usize| string[at] == b'\\' && !is_escaped(string, at);
    let is_boundary = |&at: &usize| match string[at..] {
        [b'\\', b'u', b'd' | b'D', b'c'..=b'f' | b'C'..=b'F', ..] if starts_escape(at) => false,
        [first, ..] => {
            starts_escape(at)
                || first & 0xc0 != 0x80 && !string[at.saturating_sub(ESCAPE)..at].contains(&b'\\')
        }
        [] => false,
    };
    (1..string.len().saturating_sub(ESCAPE)).rfind(is_boundary).unwrap_or(1)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn split(message: &str, step: usize) -> (Vec<u8>, Option<Rope>) {
        let mut splitter = Splitter::default();
        message.as_bytes().chunks(step).for_each(|chunk| splitter.push(chunk));
        splitter.finish()
    }

    #[test]
    fn the_text_is_the_same_wherever_the_reads_end() {
        let written =
            r#"a\r\n\\\\\"é😀\ud83d\ude00\ud83d\ude00\u00e9 plain text\\ud83d\\\\\\\\\\\\\\"#
                .repeat(40);
        let message =
            format!(r#"{{"uri": "a,\"text\":\"b", "text" : "{written}", "more": ["text"]}}"#);
        for step in 1..40 {
            let (rest, mut text) = split(&message, step);
            let mut params = serde_json::from_slice(&rest).unwrap();
            assert!(rest.len() < 120 && text.as_ref().unwrap().len_lines() == 41);
            restore("other", &mut params, &mut text);
            assert_eq!(params, serde_json::from_str::<Value>(&message).unwrap(), "{step}");
        }
    }

    #[test]
    fn a_lone_surrogate_is_replaced_and_a_bad_escape_still_fails() {
        let (rest, text) = split(r#"{"text":"one \ud83d two \ude00 three"}"#, 3);
        assert_eq!(serde_json::from_slice::<Value>(&rest).unwrap(), json!({"text": PLACEHOLDER}));
        assert_eq!(text.unwrap(), "one \u{fffd} two \u{fffd} three");
        for message in [r#"{"text":"one, two \x three, four"}"#, r#"{"text":"never closed}"#] {
            let (rest, text) = split(message, 3);
            assert!(text.is_none() && serde_json::from_slice::<Value>(&rest).is_err(), "{message}");
        }
    }
}
