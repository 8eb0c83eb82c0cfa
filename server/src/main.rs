//! The language server and linter. `lsp`, `check` and `cli` are three fronts to `analysis`.

mod analysis;
mod check;
mod cli;
mod config;
mod files;
mod lsp;

use std::{
    process::ExitCode,
    sync::{Mutex, MutexGuard, PoisonError},
};

/// Enough for libraries that recurse over the deepest document that the index reads.
const STACK_SIZE: usize = 64 << 20;

fn main() -> ExitCode {
    let thread =
        std::thread::Builder::new().name("main".into()).stack_size(STACK_SIZE).spawn(cli::run);
    thread.ok().and_then(|thread| thread.join().ok()).unwrap_or(cli::Status::Trouble).into()
}

/// A panic fails one request. What it was changing is a cache, or is whole at every step.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
