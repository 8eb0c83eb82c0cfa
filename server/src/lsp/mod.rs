//! The language server.
//!
//! One thread owns the documents and takes messages in order, so a request sees every edit sent
//! before it. It answers the cheap requests itself, and hands the rest a snapshot on a worker.

mod capabilities;
mod client;
mod context;
mod diagnostics;
mod dispatch;
mod documents;
mod from_proto;
mod message;
mod notifications;
mod pool;
mod requests;
mod scan;
mod server;
mod settings;
mod state;
mod to_proto;
mod transport;

use std::{
    io::IsTerminal,
    ops::ControlFlow,
    sync::mpsc::RecvTimeoutError,
    time::{Duration, Instant},
};

use crate::cli::{self, Status};

/// How often the files that configure the server are looked at.
const POLL_PERIOD: Duration = Duration::from_millis(500);

/// Serves until `exit`, or until standard input is closed.
pub(crate) fn run() -> Status {
    if std::io::stdin().is_terminal() {
        cli::complain("waiting for an editor on standard input; see --help for the commands");
    }
    let frames = transport::listen(std::io::stdin());
    let outbox = transport::Outbox::new(std::io::stdout());
    let mut server = server::Server::new(outbox.clone());
    let mut next_poll = Instant::now() + POLL_PERIOD;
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
            next_poll = Instant::now() + POLL_PERIOD;
        }
    };
    server.finish();
    status
}
