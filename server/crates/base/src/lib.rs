//! The types that every part of the server shares, and the traits that the parts meet through.

mod cancel;
mod document;
pub mod domain;
pub mod files;
mod finding;
mod format;
mod globs;
pub mod json;
mod language;
pub mod merge;
pub mod paths;
pub mod rule;
mod suggestion;
pub mod table;
pub mod text;
pub mod uri;
pub mod writing;
mod yaml_1_1;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use cancel::{Cancel, CancelOnDrop, Cancelled};
pub use document::{Document, SharedValue, is_breaking};
pub use files::Files;
pub use finding::{Finding, Fix, Related, Severity, Span};
pub use format::{Format, Guess, Syntax, Trial};
pub use globs::Globs;
pub use language::LanguageName;
pub use rule::Rule;
pub use suggestion::Suggestion;

/// The stack size for threads that work on documents. Libraries recurse over a document, and the
/// index reads up to 2,048 levels.
pub const STACK_SIZE: usize = 64 << 20;

/// Locks `mutex` even if a thread panicked with it. A panic must fail only one request, so data
/// behind a mutex is either a cache or valid after every step.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
