//! The editor's features, as plain functions from a document and an offset to plain data. Nothing
//! here knows of LSP.

pub mod anchors;
pub mod colors;
pub mod completion;
mod entry;
pub mod folds;
pub mod hover;
mod names;
pub mod navigation;
pub mod outline;
mod pass;
mod schema_completion;
mod schema_hover;
pub mod selection;
pub mod symbols;
#[cfg(test)]
mod tests;
