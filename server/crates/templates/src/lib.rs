//! Whether a text is a template, and what its actions mean.
//!
//! The index reads a template with each action masked, so it holds all branches at once. This crate
//! knows which text is rendered together, and so which findings hold for every rendering.

mod certainty;
pub mod go;
mod guess;
mod hanging;
mod named;
mod selectors;
mod template;
mod words;

pub use guess::{Guessed, guess, has_signs};
pub use hanging::key_above;
pub use named::{NamedTemplate, helpers};
pub use template::{Action, Mistake, Template};
