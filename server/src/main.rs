//! The language server and linter: flags and protocol. The features are in `../crates`.
//!
//! `cli` reads the flags and starts `check`, `fmt`, `lsp`, `compat` or a small command of its own. They
//! share `console`, `input`, `walk` and `rewrite`.

mod check;
mod cli;
mod compat;
mod console;
mod fixing;
mod fmt;
mod input;
mod log;
mod lsp;
mod rewrite;
mod walk;

use std::process::ExitCode;

use console::Status;

fn main() -> ExitCode {
    let thread = std::thread::Builder::new().name("main".into()).stack_size(base::STACK_SIZE);
    let status = thread.spawn(cli::run).ok().and_then(|thread| thread.join().ok());
    status.unwrap_or(Status::Failure).into()
}
