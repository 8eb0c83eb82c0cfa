//! JSON-RPC messages.

use std::{borrow::Cow, fmt};

use lsp_types::error_codes;
use serde::{Deserialize, Deserializer, Serialize, de::Visitor};
use serde_json::{Value, json, value::RawValue};

use crate::analysis::Cancelled;

/// A request, a notification, or the reply to a request of ours.
#[derive(Debug, Deserialize)]
pub(super) struct Message<'a> {
    pub(super) id: Option<Value>,
    #[serde(borrow)]
    pub(super) method: Option<Cow<'a, str>>,
    #[serde(borrow)]
    pub(super) params: Option<&'a RawValue>,
    #[serde(borrow)]
    pub(super) result: Option<&'a RawValue>,
}

#[derive(Debug, Serialize)]
pub(super) struct Failure {
    pub(super) code: i64,
    pub(super) message: String,
}

impl Failure {
    pub(super) const PARSE_ERROR: i64 = -32700;
    pub(super) const INVALID_REQUEST: i64 = -32600;
    pub(super) const METHOD_NOT_FOUND: i64 = -32601;
    pub(super) const INVALID_PARAMS: i64 = -32602;
    pub(super) const INTERNAL_ERROR: i64 = -32603;

    pub(super) fn new(code: i64, message: impl fmt::Display) -> Failure {
        Failure { code, message: message.to_string() }
    }

    pub(super) fn reply_to(&self, id: &Value) -> Vec<u8> {
        json!({"jsonrpc": "2.0", "id": id, "error": self}).to_string().into_bytes()
    }
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Failure {
        Failure::new(error_codes::REQUEST_CANCELLED, "cancelled")
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Failure {
        Failure::new(Failure::INVALID_PARAMS, error)
    }
}

/// The reply to request `id`, whose result `write` appends as JSON. `body` is empty.
pub(super) fn reply(
    id: &Value,
    mut body: Vec<u8>,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), Failure>,
) -> Vec<u8> {
    body.extend(format!(r#"{{"jsonrpc":"2.0","id":{id},"result":"#).bytes());
    match write(&mut body) {
        Ok(()) => body.push(b'}'),
        Err(failure) => body = failure.reply_to(id),
    }
    body
}

/// A string in which half a surrogate pair, which editors allow, has become U+FFFD. That is as long
/// in UTF-16, so later edits still land where they should.
#[derive(Debug)]
pub(super) struct EditorText(pub(super) String);

impl<'de> Deserialize<'de> for EditorText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<EditorText, D::Error> {
        struct Bytes;

        impl Visitor<'_> for Bytes {
            type Value = EditorText;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a string")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<EditorText, E> {
                Ok(EditorText(String::from_utf8(bytes.to_vec()).unwrap_or_else(|error| {
                    let mut bytes = error.into_bytes();
                    for at in 0..bytes.len() {
                        if let [surrogate @ [0xed, 0xa0..=0xbf, _], ..] =
                            bytes[at..].as_chunks_mut().0
                        {
                            surrogate.copy_from_slice("\u{fffd}".as_bytes());
                        }
                    }
                    String::from_utf8_lossy(&bytes).into_owned()
                })))
            }
        }

        deserializer.deserialize_bytes(Bytes)
    }
}
