//! Replies that go around the framework, which would turn them into a `serde_json::Value` first.
//!
//! The outline and the folds run to megabytes. They are mostly constant text and small numbers, which
//! take half the time here that they take through serde. Their handlers write the whole reply, leave
//! it in a slot of their task, and return null to the framework.

use std::cell::Cell;

use lsp_types::Position;
use serde::Serialize;
use tower_lsp_server::jsonrpc::Id;

tokio::task_local! {
    static SLOT: Slot;
}

struct Slot {
    id: Option<Id>,
    body: Cell<Option<Vec<u8>>>,
}

/// The body of a reply, up to its result.
pub(super) struct RawReply(Vec<u8>);

/// Appends JSON to a buffer.
pub(super) struct Json<'a>(pub(super) &'a mut Vec<u8>);

/// Runs the handler of request `id`, and also returns the body that it has left, if any.
pub(super) async fn scope<T>(
    id: Option<Id>,
    handler: impl Future<Output = T>,
) -> (T, Option<Vec<u8>>) {
    let with_body = async { (handler.await, SLOT.with(|slot| slot.body.take())) };
    SLOT.scope(Slot { id, body: Cell::new(None) }, with_body).await
}

/// The id of the request that the current task answers.
pub(super) fn current_id() -> Option<Id> {
    SLOT.with(|slot| slot.id.clone())
}

impl RawReply {
    /// `buffer` is empty.
    pub(super) fn new(id: Option<&Id>, mut buffer: Vec<u8>) -> RawReply {
        Json(&mut buffer).raw(r#"{"jsonrpc":"2.0","id":"#).value(id).raw(r#","result":"#);
        RawReply(buffer)
    }

    pub(super) fn result(&mut self) -> Json<'_> {
        Json(&mut self.0)
    }

    /// Makes this the reply to the request that the current task answers.
    pub(super) fn submit(mut self) {
        self.0.push(b'}');
        SLOT.with(|slot| slot.body.set(Some(self.0)));
    }
}

impl Json<'_> {
    #[inline(always)]
    pub(super) fn raw(&mut self, json: &str) -> &mut Self {
        self.0.extend_from_slice(json.as_bytes());
        self
    }

    /// A comma, unless this is an array's first item.
    #[inline]
    pub(super) fn separate(&mut self) {
        if self.0.last() != Some(&b'[') {
            self.0.push(b',');
        }
    }

    #[inline]
    pub(super) fn value(&mut self, value: impl Serialize) -> &mut Self {
        // Writing to memory cannot fail.
        let _ = serde_json::to_writer(&mut *self.0, &value);
        self
    }

    #[inline]
    pub(super) fn string(&mut self, text: &str) -> &mut Self {
        let needs_escape = |byte| (byte < b' ') | (byte == b'"') | (byte == b'\\');
        // Without a branch for each byte, the test is vectorised.
        if text.bytes().fold(false, |any, byte| any | needs_escape(byte)) {
            self.value(text)
        } else {
            self.raw("\"").raw(text).raw("\"")
        }
    }

    /// Copies a whole register and takes back the surplus, which saves a call for each number.
    #[inline(always)]
    pub(super) fn number(&mut self, mut number: u32) -> &mut Self {
        if number >= 100_000_000 {
            return self.value(number);
        }
        let (mut digits, mut end) = (0_u64, self.0.len());
        while digits == 0 || number > 0 {
            digits = digits << 8 | u64::from(b'0') | u64::from(number % 10);
            (number, end) = (number / 10, end + 1);
        }
        self.0.extend_from_slice(&digits.to_le_bytes());
        self.0.truncate(end);
        self
    }

    #[inline]
    pub(super) fn range(&mut self, start: Position, end: Position) -> &mut Self {
        self.raw(r#"{"start":{"line":"#).number(start.line);
        self.raw(r#","character":"#).number(start.character);
        self.raw(r#"},"end":{"line":"#).number(end.line);
        self.raw(r#","character":"#).number(end.character).raw("}}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_strings_are_written_as_serde_would() {
        let written = |write: &dyn Fn(&mut Json<'_>)| {
            let mut out = Vec::new();
            write(&mut Json(&mut out));
            out
        };
        for number in (0..10).map(|power| 10_u32.pow(power)).flat_map(|ten| [ten - 1, ten]) {
            assert_eq!(written(&|json| _ = json.number(number)), number.to_string().as_bytes());
        }
        for text in ["", "plain é", "a\"b", "a\\b", "a\tb"] {
            assert_eq!(written(&|json| _ = json.string(text)), serde_json::to_vec(text).unwrap());
        }
    }
}
