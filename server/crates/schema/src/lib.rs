//! JSON Schema: which schema a document has, what the schema says about each place, and where the
//! document breaks it.
//!
//! Schemas come from the user's settings, from the catalogue, and from each [`SchemaSource`].

mod catalog;
mod choice;
mod domain;
mod locator;
mod message;
mod patterns;
mod shape;
mod store;
mod validate;

pub use choice::{Choice, Chooser, Mapping};
pub use domain::{Dialect, Mismatch, SchemaSource};
pub use locator::Locator;
pub use shape::{PLACEHOLDER, Shape};
pub use store::{Draft, Loaded, Schema, Store};
