//! Replies that go around the framework, which would turn them into a `serde_json::Value` first.
//!
//! The outline and the folds run to megabytes. They are mostly constant text and small numbers, which
//! take half the time here that they take through serde. Such a reply is never in memory whole: it is
//! written once to learn its length, and again while the client reads it. Its handler leaves it in a
//! slot of its task, and returns null to the framework.
//!
//! The small replies that a keystroke waits for take the same way, as [`Serialized`] text.

use std::cell::Cell;

use serde::Serialize;
use tower_lsp_server::jsonrpc::Id;

use super::{
    json::{Chunks, Json, Length, to_string},
    transport::Generated,
};

tokio::task_local! {
    static SLOT: Slot;
}

struct Slot {
    id: Option<Id>,
    body: Cell<Option<Generated>>,
}

/// The result of a request.
pub(super) trait RawResult: Send + 'static {
    /// Writes the same JSON at each call.
    fn write(&self, json: &mut impl Json);
}

/// A small result, as serde writes it.
pub(super) struct Serialized(String);

impl Serialized {
    pub(super) fn new(result: &impl Serialize) -> Serialized {
        Serialized(to_string(result))
    }
}

impl RawResult for Serialized {
    fn write(&self, json: &mut impl Json) {
        json.raw(&self.0);
    }
}

/// Runs the handler of request `id`, and also returns the body that it has left, if any.
pub(super) async fn scope<T>(
    id: Option<Id>,
    handler: impl Future<Output = T>,
) -> (T, Option<Generated>) {
    let with_body = async { (handler.await, SLOT.with(|slot| slot.body.take())) };
    SLOT.scope(Slot { id, body: Cell::new(None) }, with_body).await
}

/// The id of the request that the current task answers.
pub(super) fn current_id() -> Option<Id> {
    SLOT.with(|slot| slot.id.clone())
}

/// The body of the reply to request `id`.
pub(super) fn body(id: Option<Id>, result: impl RawResult) -> Generated {
    fn write(id: Option<&Id>, result: &impl RawResult, json: &mut impl Json) {
        json.raw(r#"{"jsonrpc":"2.0","id":"#).value(id).raw(r#","result":"#);
        result.write(json);
        json.raw("}");
    }
    let mut length = Length::default();
    write(id.as_ref(), &result, &mut length);
    let generate = move |take: &mut dyn FnMut(&[u8])| {
        let mut chunks = Chunks::new(length.0, take);
        write(id.as_ref(), &result, &mut chunks);
        chunks.finish();
    };
    Generated { len: length.0, generate: Box::new(generate) }
}

/// Makes `body` the reply to the request that the current task answers.
pub(super) fn submit(body: Generated) {
    SLOT.with(|slot| slot.body.set(Some(body)));
}
