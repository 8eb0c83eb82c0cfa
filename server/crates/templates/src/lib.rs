//! What the actions of a template mean.
//!
//! The index reads a template with each action masked, so it holds all branches at once. This crate
//! knows which text is rendered together, and so which findings hold for every rendering.

mod certainty;
mod hanging;
mod template;

pub use hanging::key_above;
pub use template::{Action, Mistake, Template};
