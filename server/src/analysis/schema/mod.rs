//! JSON Schemas: which one a document has, and what it says about the document.

mod catalog;
mod choice;
pub(crate) mod complete;
mod explain;
mod fetch;
mod kubernetes;
mod message;
mod patterns;
mod shape;
mod store;
mod validate;

pub(crate) use choice::{Chooser, Mapping, Named, locator};
pub(crate) use explain::explain;
pub(crate) use fetch::Network;
use store::Schema;
pub(crate) use store::Store;
pub(crate) use validate::Validation;
