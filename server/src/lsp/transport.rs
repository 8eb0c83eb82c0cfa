//! Frames in and out. Writing has a thread of its own, so a slow client never holds up an edit.

use std::{
    collections::VecDeque,
    io::{self, BufRead, Read, Write},
    sync::{Arc, Condvar, Mutex},
    time::Duration,
};

use super::stdout;
use crate::lock;

pub(super) const MAX_MESSAGE: u64 = 1 << 30;
const MAX_HEADER: u64 = 4 << 10;
/// How much of a message that is too large is kept, to tell what it was about.
const HEAD: u64 = 4 << 10;
/// Workers wait while this much is unwritten.
const MAX_BACKLOG: usize = 8 << 20;
/// Up to this size, a message is written by its sender if the client has room for it: waking the
/// writer would take longer than answering a keystroke does.
const SMALL: usize = 16 << 10;

#[derive(Debug)]
pub(super) enum Frame {
    Message(Vec<u8>),
    /// Its first bytes.
    TooLarge(Vec<u8>),
    /// Headers that give no length.
    Unframed,
}

/// An error means that the input has ended.
pub(super) fn read_frame(input: &mut impl BufRead) -> io::Result<Frame> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_headers {
            break;
        }
        has_headers |= !line.trim().is_empty();
        // After a frame with a wrong length, the next header follows the rest of its body.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Ok(Frame::Unframed) };
    let kept = if length > MAX_MESSAGE { HEAD } else { length };
    let mut body = Vec::with_capacity(kept as usize);
    let read = input.take(kept).read_to_end(&mut body)? as u64
        + io::copy(&mut input.take(length - kept), &mut io::sink())?;
    match read {
        _ if read < length => Err(io::ErrorKind::UnexpectedEof.into()),
        _ if kept < length => Ok(Frame::TooLarge(body)),
        _ => Ok(Frame::Message(body)),
    }
}

/// Messages on their way out, in order.
#[derive(Clone, Default)]
pub(super) struct Outbox(Arc<(Mutex<Queue>, Condvar)>);

#[derive(Default)]
struct Queue {
    is_connected: bool,
    messages: VecDeque<Queued>,
    /// Of those, and of the one being written.
    bytes: usize,
    /// The largest buffer written of late. Using it again saves its page faults, and keeps the
    /// allocator from holding one for each thread.
    spare: Vec<u8>,
}

struct Queued {
    /// Set if a later message on that topic makes this one pointless.
    topic: Option<String>,
    body: Vec<u8>,
    /// How much of its frame is out.
    written: usize,
}

impl Outbox {
    pub(super) fn to_standard_output() -> Outbox {
        let (outbox, mut output) = (Outbox::default(), stdout::unbuffered());
        lock(&outbox.0.0).is_connected = true;
        let shared = Arc::clone(&outbox.0);
        super::pool::spawn("writer", move || {
            let (queue, changed) = &*shared;
            while let Ok(mut waiting) =
                changed.wait_while(lock(queue), |queue| queue.messages.is_empty())
            {
                let Some(Queued { body, written, .. }) = waiting.messages.pop_front() else {
                    continue;
                };
                drop(waiting);
                let (head, tail) = frame(&body);
                // A client that has gone also closes the input, which ends the server.
                let _ = [&head[written..], tail].iter().try_for_each(|part| output.write_all(part));
                let _ = output.flush();
                let mut rest = lock(queue);
                rest.bytes -= body.len();
                if body.capacity() > rest.spare.capacity() {
                    rest.spare = body;
                }
                drop(rest);
                changed.notify_all();
            }
        });
        outbox
    }

    /// Never blocks.
    pub(super) fn send(&self, topic: Option<&str>, body: Vec<u8>) {
        let mut queue = lock(&self.0.0);
        let mut written = 0;
        if queue.is_connected && queue.bytes == 0 && body.len() <= SMALL {
            let (whole, _) = frame(&body);
            written = stdout::write_without_waiting(&whole);
            if written == whole.len() {
                return;
            }
        }
        let topic = topic.filter(|_| written == 0).map(str::to_owned);
        let superseded =
            queue.messages.iter().position(|queued| topic.is_some() && queued.topic == topic);
        let dropped = superseded.and_then(|at| queue.messages.remove(at));
        queue.bytes = queue.bytes + body.len() - dropped.map_or(0, |queued| queued.body.len());
        queue.messages.push_back(Queued { topic, body, written });
        drop(queue);
        self.0.1.notify_all();
    }

    /// An empty buffer for a reply that may be large. Dropping it frees the spare one.
    pub(super) fn large_buffer(&self) -> Vec<u8> {
        let mut buffer = std::mem::take(&mut lock(&self.0.0).spare);
        buffer.clear();
        buffer
    }

    /// Blocks while the client is far behind, so that replies do not pile up.
    pub(super) fn wait_for_room(&self) {
        drop(self.0.1.wait_while(lock(&self.0.0), |queue| queue.bytes > MAX_BACKLOG));
    }

    pub(super) fn flush(&self, patience: Duration) {
        drop(self.0.1.wait_timeout_while(lock(&self.0.0), patience, |queue| queue.bytes > 0));
    }
}

/// The header of the frame for `body`, with its first bytes; and the rest of those.
fn frame(body: &[u8]) -> (Vec<u8>, &[u8]) {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    let (first, rest) = body.split_at(body.len().min(SMALL));
    ([header.as_bytes(), first].concat(), rest)
}
