//! The editor: what it can do, and how to speak to it.

use std::sync::atomic::{AtomicU64, Ordering};

use lsp_types::MessageType;
use serde::Serialize;
use serde_json::{Value, json};

use super::transport::Outbox;
use crate::analysis::text::{Unit, printable};

pub(super) struct Client {
    pub(super) outbox: Outbox,
    /// What the columns of positions count.
    pub(super) unit: Unit,
    /// Kept as they came: one odd field in them must not fail the start.
    capabilities: Value,
    next_id: AtomicU64,
}

impl Client {
    pub(super) fn new(outbox: Outbox, capabilities: Value) -> Client {
        let offered = capabilities.pointer("/general/positionEncodings").and_then(Value::as_array);
        let unit = offered.into_iter().flatten().find_map(|name| match name.as_str()? {
            "utf-8" => Some(Unit::Byte),
            "utf-16" => Some(Unit::Utf16),
            "utf-32" => Some(Unit::Char),
            _ => None,
        });
        Client {
            outbox,
            unit: unit.unwrap_or(Unit::Utf16),
            capabilities,
            next_id: AtomicU64::new(0),
        }
    }

    /// The capability at a JSON Pointer.
    pub(super) fn capability(&self, pointer: &str) -> &Value {
        self.capabilities.pointer(pointer).unwrap_or(&Value::Null)
    }

    pub(super) fn can(&self, pointer: &str) -> bool {
        !matches!(self.capability(pointer), Value::Null | Value::Bool(false))
    }

    pub(super) fn notify(&self, method: &str, params: impl Serialize) {
        self.notify_about(None, method, params);
    }

    /// A later notification on the same `topic` replaces this one, if it is still unwritten.
    pub(super) fn notify_about(&self, topic: Option<&str>, method: &str, params: impl Serialize) {
        let mut body = format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":"#).into_bytes();
        if serde_json::to_writer(&mut body, &params).is_ok() {
            body.push(b'}');
            self.outbox.send(topic, body);
        }
    }

    /// The id starts with the method, so that a reply tells what it answers.
    pub(super) fn request(&self, method: &str, params: Option<Value>) {
        let id = format!("{method} {}", self.next_id.fetch_add(1, Ordering::Relaxed));
        let mut request = json!({"jsonrpc": "2.0", "id": id, "method": method});
        if let Some(params) = params {
            request["params"] = params;
        }
        self.outbox.send(None, request.to_string().into_bytes());
    }

    pub(super) fn show(&self, level: MessageType, message: &str) {
        // Editors turn `[text](target)` into a link.
        let message = printable(message).replace("](", "] (");
        self.notify("window/showMessage", json!({"type": level, "message": message}));
    }
}
