//! JSON Schema: which schema a document has, what the schema says about each place, and where the
//! document breaks it.
//!
//! Schemas come from the user's settings, from the catalogue, and from each [`SchemaSource`].

pub mod address;
mod catalog;
mod choice;
mod domain;
mod load;
mod locator;
mod meter;
pub mod modeline;
mod shape;
mod store;
mod validate;

pub use choice::{Choice, Chooser, Mapping};
pub use domain::{Dialect, Mismatch, SchemaSource};
pub use locator::Locator;
pub use shape::{AllowedValue, PLACEHOLDER, Property, Shape};
pub use store::{CatalogEntry, Draft, Loaded, Schema, Store};
