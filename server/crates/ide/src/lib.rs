//! The editor's features, as plain functions from a document and an offset to plain data. Nothing
//! here knows of LSP.

pub mod anchors;
pub mod colors;
pub mod completion;
mod earlier;
mod entry;
pub mod folds;
pub mod hover;
mod line;
pub mod links;
mod names;
pub mod navigation;
pub mod on_enter;
pub mod outline;
mod pass;
pub mod rename;
mod schema_hover;
pub mod schemas;
pub mod selection;
pub mod suppress;
pub mod symbols;
#[cfg(test)]
mod tests;
