//! The language server.
//!
//! One thread owns the documents and takes messages in order, so a request sees every edit sent
//! before it. It answers the cheap requests itself, and hands the rest a snapshot on a worker.

mod capabilities;
mod client;
mod diagnostics;
mod dispatch;
mod documents;
mod from_proto;
mod message;
mod notifications;
mod pool;
mod requests;
mod server;
mod settings;
mod to_proto;
mod transport;
mod watch;

use std::{
    io::IsTerminal,
    ops::ControlFlow,
    sync::{Mutex, MutexGuard, PoisonError, mpsc::RecvTimeoutError},
    time::Instant,
};

use crate::cli::{self, Status};

/// Serves until `exit`, or until standard input is closed.
pub(crate) fn run() -> Status {
    if std::io::stdin().is_terminal() {
        cli::complain("waiting for an editor on standard input; see --help for the commands");
    }
    let frames = transport::listen(std::io::stdin());
    let outbox = transport::Outbox::new(std::io::stdout());
    let mut server = server::Server::new(outbox.clone());
    let mut next_poll = Instant::now() + watch::PERIOD;
    let status = loop {
        let flow = match frames.recv_timeout(next_poll.saturating_duration_since(Instant::now())) {
            Ok(frame) => server.take(frame),
            Err(RecvTimeoutError::Timeout) => ControlFlow::Continue(()),
            Err(RecvTimeoutError::Disconnected) => ControlFlow::Break(Status::Clean),
        };
        if let ControlFlow::Break(status) = flow {
            break status;
        }
        if Instant::now() >= next_poll {
            server.poll();
            next_poll = Instant::now() + watch::PERIOD;
        }
    };
    server.finish();
    status
}

/// A panic fails one request. What it was changing is a cache, or is whole at every step.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
