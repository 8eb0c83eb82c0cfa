//! The features, as plain functions from a document and an offset to plain data.
//!
//! Nothing here knows of LSP or of the command line. Both get their answers from this code.

pub(crate) mod anchors;
mod cancel;
pub(crate) mod completion;
mod document;
mod entry;
pub(crate) mod findings;
pub(crate) mod fixes;
pub(crate) mod folds;
pub(crate) mod helm;
pub(crate) mod hover;
pub(crate) mod json;
pub(crate) mod kubernetes;
mod merge;
mod names;
pub(crate) mod navigation;
pub(crate) mod outline;
mod pass;
pub(crate) mod schema;
pub(crate) mod selection;
pub(crate) mod table;
#[cfg(test)]
mod tests;
pub(crate) mod text;

pub(crate) use cancel::{Cancel, Cancelled};
pub(crate) use document::{Document, Format};
