//! Writes frames to standard output. It has a thread of its own, so a slow client never holds up an
//! edit.

use std::{
    collections::VecDeque,
    io,
    sync::{Arc, Condvar, Mutex, MutexGuard},
    time::Duration,
};

use base::{Cancel, lock};
use serde::Serialize;

use super::stdout;

/// Workers wait while this many bytes are unwritten.
const MAX_BACKLOG: usize = 8 << 20;
/// Up to this size, a message is written by its sender if the client has room for it: waking the
/// writer would take longer than answering a keystroke does.
const SMALL_MESSAGE: usize = 16 << 10;

/// Messages on their way out, in order.
#[derive(Clone, Default)]
pub(in crate::lsp) struct Outbox(Arc<Shared>);

/// What a notification is about. A later one on the same topic replaces it, if it is still unwritten.
#[derive(Clone, Copy)]
pub(in crate::lsp) struct Topic<'a> {
    pub(in crate::lsp) name: &'a str,
    /// Drops the notification if set. It is read under the queue's lock, so whatever is sent after
    /// setting it is certain to come last.
    pub(in crate::lsp) outdated: &'a Cancel,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

#[derive(Default)]
struct Queue {
    messages: VecDeque<Message>,
    /// Bytes not yet sent, including the message being written.
    bytes: usize,
    /// The largest buffer written of late. Using it again saves its page faults, and keeps the
    /// allocator from holding one for each thread.
    spare: Vec<u8>,
}

struct Message {
    topic: Option<String>,
    body: Vec<u8>,
    /// How many bytes of its frame the sender has written.
    written: usize,
}

impl Outbox {
    pub(in crate::lsp) fn to_standard_output() -> io::Result<Outbox> {
        let outbox = Outbox::default();
        let writer = outbox.clone();
        std::thread::Builder::new().name("writer".into()).spawn(move || writer.write_queued())?;
        Ok(outbox)
    }

    /// Never blocks.
    pub(in crate::lsp) fn send(&self, topic: Option<Topic<'_>>, message: &impl Serialize) {
        match serde_json::to_vec(message) {
            Ok(body) => self.send_bytes(topic, body),
            Err(error) => tracing::error!(%error, "a message cannot be written"),
        }
    }

    pub(in crate::lsp) fn send_bytes(&self, topic: Option<Topic<'_>>, body: Vec<u8>) {
        let mut queue = self.queue();
        if topic.is_some_and(|topic| topic.outdated.check().is_err()) {
            return;
        }
        let mut written = 0;
        if queue.bytes == 0 && body.len() <= SMALL_MESSAGE {
            let (whole, _) = frame(&body);
            written = stdout::write_without_waiting(&whole);
            if written == whole.len() {
                return;
            }
        }
        let topic = topic.filter(|_| written == 0).map(|topic| topic.name.to_owned());
        if topic.is_some()
            && let Some(position) = queue.messages.iter().position(|queued| queued.topic == topic)
            && let Some(replaced) = queue.messages.remove(position)
        {
            queue.bytes -= replaced.body.len();
        }
        queue.bytes += body.len();
        queue.messages.push_back(Message { topic, body, written });
        drop(queue);
        self.0.changed.notify_all();
    }

    /// An empty buffer for a reply that may be large. Dropping it frees the spare one.
    pub(in crate::lsp) fn large_buffer(&self) -> Vec<u8> {
        let mut buffer = std::mem::take(&mut self.queue().spare);
        buffer.clear();
        buffer
    }

    /// Blocks while the client is far behind, so that replies do not pile up.
    pub(in crate::lsp) fn wait_for_room(&self) {
        drop(self.0.changed.wait_while(self.queue(), |queue| queue.bytes > MAX_BACKLOG));
    }

    pub(in crate::lsp) fn flush(&self, timeout: Duration) {
        drop(self.0.changed.wait_timeout_while(self.queue(), timeout, |queue| queue.bytes > 0));
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        lock(&self.0.queue)
    }

    fn write_queued(&self) {
        while let Ok(mut queue) =
            self.0.changed.wait_while(self.queue(), |queue| queue.messages.is_empty())
        {
            let Some(Message { body, written, .. }) = queue.messages.pop_front() else { continue };
            drop(queue);
            let (head, tail) = frame(&body);
            // A client that has gone also closes the input, which ends the server.
            let _ = stdout::write_all(&head[written..]).and_then(|()| stdout::write_all(tail));
            let mut queue = self.queue();
            queue.bytes -= body.len();
            if body.capacity() > queue.spare.capacity() {
                queue.spare = body;
            }
            drop(queue);
            self.0.changed.notify_all();
        }
    }
}

/// Returns the frame's header joined with the start of `body`, and the rest of `body`.
fn frame(body: &[u8]) -> (Vec<u8>, &[u8]) {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    let (start, rest) = body.split_at(body.len().min(SMALL_MESSAGE));
    ([header.as_bytes(), start].concat(), rest)
}
