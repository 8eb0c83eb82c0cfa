//! The language server.
//!
//! One thread reads the messages and takes them in order, so a request sees every edit sent
//! before it. It answers the cheap requests itself, and hands the rest a snapshot on a worker.

mod bulk;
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
mod stdout;
mod to_proto;
mod transport;

use std::{
    io::{BufReader, IsTerminal},
    ops::ControlFlow,
    sync::{Arc, Mutex},
    time::Duration,
};

use crate::{
    cli::{self, Status},
    lock,
};

/// How often the files that configure the server are looked at.
const POLL_PERIOD: Duration = Duration::from_millis(500);

/// Serves until `exit`, or until standard input is closed.
pub(crate) fn run() -> Status {
    if std::io::stdin().is_terminal() {
        cli::complain("waiting for an editor on standard input; see --help for the commands");
    }
    let mut input = BufReader::with_capacity(64 << 10, std::io::stdin());
    let server = Arc::new(Mutex::new(server::Server::new(transport::Outbox::to_standard_output())));
    let polled = Arc::clone(&server);
    pool::spawn("poll", move || {
        loop {
            std::thread::sleep(POLL_PERIOD);
            lock(&polled).poll();
        }
    });
    let status = loop {
        let Ok(frame) = transport::read_frame(&mut input) else { break Status::Clean };
        let mut server = lock(&server);
        if let ControlFlow::Break(status) = server.take(frame) {
            break status;
        }
        // A request that came with an edit is answered before the findings take a core.
        if input.buffer().trim_ascii().is_empty() {
            server.catch_up();
        }
    };
    lock(&server).finish();
    status
}
