//! The language server.
//!
//! One thread runs the [main loop](main_loop). It takes the messages in order, so a request sees
//! every edit sent before it. It answers the cheap requests itself, and gives each other one a
//! [snapshot](snapshot::Snapshot) on a worker thread.

mod capabilities;
mod client;
mod config_errors;
mod diagnostics;
mod follow;
mod from_proto;
mod incoming;
mod json;
mod main_loop;
mod markdown;
mod notifications;
mod open_file;
mod progress;
mod raw_reply;
mod request;
mod requests;
mod server;
mod session;
mod settings;
mod snapshot;
mod targets;
mod to_proto;
mod transport;

use std::io::IsTerminal;

use base::STACK_SIZE;

use crate::console::{CliError, Status, complain};

/// Serves until `exit`, or until standard input is closed.
pub(crate) fn run() -> Result<Status, CliError> {
    if std::io::stdin().is_terminal() {
        complain("waiting for an editor on standard input; see --help for the commands");
    }
    rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global()?;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_name("worker")
        .thread_stack_size(STACK_SIZE)
        .build()?;
    let outbox = transport::Outbox::to_standard_output()?;
    let status = runtime.block_on(main_loop::run(outbox));
    // A worker may still be waiting for a download.
    runtime.shutdown_background();
    Ok(status)
}
