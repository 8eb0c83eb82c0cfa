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
}

/// The body of a message that is made while it is written.
pub(in crate::lsp) struct Generated {
    pub(in crate::lsp) len: usize,
    /// Gives exactly `len` bytes, in chunks.
    pub(in crate::lsp) generate: Generate,
}

type Generate = Box<dyn FnOnce(&mut dyn FnMut(&[u8])) + Send>;

struct Message {
    topic: Option<String>,
    body: Generated,
    /// What is left to write of the frame before `body`.
    head: Vec<u8>,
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

    pub(in crate::lsp) fn send_generated(&self, body: Generated) {
        if body.len > SMALL_MESSAGE {
            let head = header(body.len);
            return self.enqueue(self.queue(), Message { topic: None, body, head });
        }
        let mut bytes = Vec::with_capacity(body.len);
        (body.generate)(&mut |chunk| bytes.extend_from_slice(chunk));
        self.send_bytes(None, bytes);
    }

    fn send_bytes(&self, topic: Option<Topic<'_>>, mut body: Vec<u8>) {
        let queue = self.queue();
        if topic.is_some_and(|topic| topic.outdated.check().is_err()) {
            return;
        }
        let (mut head, mut written) = (header(body.len()), 0);
        if queue.bytes == 0 && body.len() <= SMALL_MESSAGE {
            head.append(&mut body);
            written = stdout::write_without_waiting(&head);
            if written == head.len() {
                return;
            }
            head.drain(..written);
        }
        let topic = topic.filter(|_| written == 0).map(|topic| topic.name.to_owned());
        let body = Generated { len: body.len(), generate: Box::new(move |take| take(&body)) };
        self.enqueue(queue, Message { topic, body, head });
    }

    fn enqueue(&self, mut queue: MutexGuard<'_, Queue>, message: Message) {
        if message.topic.is_some()
            && let Some(position) =
                queue.messages.iter().position(|queued| queued.topic == message.topic)
            && let Some(replaced) = queue.messages.remove(position)
        {
            queue.bytes -= replaced.len();
        }
        queue.bytes += message.len();
        queue.messages.push_back(message);
        drop(queue);
        self.0.changed.notify_all();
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
            let Some(message) = queue.messages.pop_front() else { continue };
            drop(queue);
            let len = message.len();
            // A client that has gone also closes the input, which ends the server.
            let mut write = |bytes: &[u8]| _ = stdout::write_all(bytes);
            write(&message.head);
            (message.body.generate)(&mut write);
            self.queue().bytes -= len;
            self.0.changed.notify_all();
        }
    }
}

impl Message {
    fn len(&self) -> usize {
        self.head.len() + self.body.len
    }
}

fn header(len: usize) -> Vec<u8> {
    format!("Content-Length: {len}\r\n\r\n").into_bytes()
}
