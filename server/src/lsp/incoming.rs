//! Decodes a frame, and mends the slips that real clients make, which the protocol's strict types
//! would reject.

use std::borrow::Cow;

use lsp_types::{InitializeParams, Range};
use ropey::Rope;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use serde_path_to_error::Segment;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};

use super::transport::large_text;

/// Stands in for the version that a change lacks.
pub(super) const NO_VERSION: i32 = i32::MIN;

pub(super) enum Incoming {
    /// A request or a notification, and the [large text](large_text) that its handler takes.
    Call(Request, Option<Rope>),
    /// The reply to a request of the server.
    Reply(Response),
    /// A change that cannot be applied.
    MalformedChange,
    /// A reply to nothing.
    Ignored,
}

/// `text` is what was taken out of `body`.
pub(super) fn decode(body: &[u8], mut text: Option<Rope>) -> Result<Incoming, Error> {
    let parsed = serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))))
        .map_err(|error| Error { message: error.to_string().into(), ..Error::parse_error() })?;
    let invalid =
        || Error { message: "expected one JSON-RPC message".into(), ..Error::invalid_request() };
    let Value::Object(mut message) = parsed else { return Err(invalid()) };
    let mut take = |key| message.get_mut(key).map(Value::take).unwrap_or_default();
    let id = serde_json::from_value::<Option<Id>>(take("id")).map_err(|_| invalid())?;
    let method = match take("method") {
        Value::String(method) => method,
        Value::Null => {
            let Some(id) = id else { return Ok(Incoming::Ignored) };
            let result = match take("error") {
                Value::Null => {
                    let mut result = take("result");
                    large_text::restore("", &mut result, &mut text);
                    Ok(result)
                }
                error => Err(serde_json::from_value(error).unwrap_or(Error::internal_error())),
            };
            return Ok(Incoming::Reply(Response::from_parts(id, result)));
        }
        _ => return Err(invalid()),
    };
    let mut params = take("params");
    large_text::restore(&method, &mut params, &mut text);
    mend(&method, &mut params);
    if method == "textDocument/didChange" && StrictChange::deserialize(&params).is_err() {
        return Ok(Incoming::MalformedChange);
    }
    let call = Request::build(method).params(params);
    Ok(Incoming::Call(id.into_iter().fold(call, |call, id| call.id(id)).finish(), text))
}

/// The protocol's own type would take a change with a malformed range for a whole new text.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[expect(dead_code, reason = "only its shape is checked")]
struct StrictChange<'a> {
    text_document: lsp_types::VersionedTextDocumentIdentifier,
    #[serde(borrow)]
    content_changes: Vec<StrictContentChange<'a>>,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "only its shape is checked")]
struct StrictContentChange<'a> {
    range: Option<Range>,
    text: &'a str,
}

/// Fills in required fields that the server does not need, and drops unused ones that may be odd.
fn mend(method: &str, params: &mut Value) {
    match method {
        "initialize" => {
            fill_in(params, &json!({"capabilities": {}, "workspaceFolders": [{"name": ""}]}));
            drop_odd_fields::<InitializeParams>(params);
        }
        "initialized" => *params = Value::Object(Map::new()),
        "shutdown" => *params = Value::Null,
        "textDocument/didOpen" => {
            fill_in(params, &json!({"textDocument": {"languageId": "", "version": 0}}));
        }
        "textDocument/didChange" => {
            fill_in(params, &json!({"textDocument": {"version": NO_VERSION}}));
            let changes = params.get_mut("contentChanges").and_then(Value::as_array_mut);
            changes.into_iter().flatten().for_each(|change| remove(change, "rangeLength"));
        }
        "textDocument/completion" => remove(params, "context"),
        "textDocument/onTypeFormatting" => {
            fill_in(params, &json!({"options": {"tabSize": 2, "insertSpaces": true}}));
        }
        "textDocument/references" => {
            fill_in(params, &json!({"context": {"includeDeclaration": false}}));
        }
        "textDocument/codeAction" => {
            params
                .get_mut("context")
                .into_iter()
                .for_each(|context| remove(context, "diagnostics"));
            fill_in(params, &json!({"context": {"diagnostics": []}}));
        }
        "workspace/didChangeConfiguration" => fill_in(params, &json!({"settings": null})),
        "workspace/didChangeWatchedFiles" => fill_in(params, &json!({"changes": [{"type": 2}]})),
        "workspace/didChangeWorkspaceFolders" => {
            let folders = json!([{"name": ""}]);
            fill_in(params, &json!({"event": {"added": folders, "removed": folders}}));
        }
        _ => {}
    }
}

/// Gives `value` each field of `defaults` that it lacks. The item of a list holds for every item.
fn fill_in(value: &mut Value, defaults: &Value) {
    // Lua writes an empty table as a list.
    let is_unset = value.is_null() || value.as_array().is_some_and(Vec::is_empty);
    match defaults {
        Value::Object(fields) if is_unset || value.is_object() => {
            if is_unset {
                *value = Value::Object(Map::new());
            }
            fields.iter().for_each(|(key, default)| fill_in(&mut value[key], default));
        }
        Value::Array(_) if is_unset => *value = Value::Array(Vec::new()),
        Value::Array(_) => {
            value.as_array_mut().into_iter().flatten().for_each(|item| fill_in(item, &defaults[0]));
        }
        _ if value.is_null() => value.clone_from(defaults),
        _ => {}
    }
}

/// Removes one field after another until `value` is a `T`. One odd capability must not fail the start.
fn drop_odd_fields<T: for<'a> Deserialize<'a>>(value: &mut Value) {
    while let Err(error) = serde_path_to_error::deserialize::<_, T>(&*value) {
        let keys = error.path().iter().map_while(|segment| match segment {
            Segment::Map { key } => Some(key.as_str()),
            _ => None,
        });
        let keys: Vec<_> = keys.collect();
        let Some((last, parents)) = keys.split_last() else { return };
        let parent = parents.iter().try_fold(&mut *value, |value, key| value.get_mut(key));
        if parent.and_then(|parent| parent.as_object_mut()?.shift_remove(*last)).is_none() {
            return;
        }
        tracing::debug!(%error, "ignoring a field of `initialize`");
    }
}

fn remove(object: &mut Value, key: &str) {
    if let Some(fields) = object.as_object_mut() {
        fields.shift_remove(key);
    }
}

/// Replaces the escape of half a surrogate pair, which editors allow in a text, with that of U+FFFD.
/// Both are one unit in UTF-16, so later edits still land where they should.
pub(super) fn without_lone_surrogates(json: &str) -> Cow<'_, str> {
    let unit = |at: usize| u16::from_str_radix(json.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let (mut mended, mut at) = (Cow::Borrowed(json), 0);
    while let Some(rest) = json.as_bytes().get(at..)
        && let Some(distance) = memchr::memchr(b'\\', rest)
    {
        at += distance;
        at += match (unit(at), unit(at + 6)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => 12,
            (Some(0xd800..=0xdfff), _) => {
                mended.to_mut().replace_range(at..at + 6, "\\ufffd");
                6
            }
            _ => 2,
        };
    }
    mended
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let json = r"\ud83d\ude00 \ud83d \\ud83d \ude00\ud83d\";
        assert_eq!(without_lone_surrogates(json), r"\ud83d\ude00 \ufffd \\ud83d \ufffd\ufffd\");
    }

    #[test]
    fn an_odd_capability_costs_only_itself() {
        let hover = json!({"contentFormat": ["markdown"]});
        let mut params = json!({
            "processId": "one",
            "capabilities": {"window": 7, "textDocument": {"hover": hover, "rename": {"prepareSupport": 1}}},
        });
        mend("initialize", &mut params);
        assert_eq!(params["capabilities"], json!({"textDocument": {"hover": hover, "rename": {}}}));
        assert!(serde_json::from_value::<InitializeParams>(params).is_ok());
    }
}
