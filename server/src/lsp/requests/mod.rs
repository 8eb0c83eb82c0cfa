//! What the client asks, a method to a file. `server.rs` lists them.

pub(super) mod code_action;
pub(super) mod completion;
pub(super) mod definition;
pub(super) mod diagnostic;
pub(super) mod document_link;
pub(super) mod document_symbol;
pub(super) mod find;
pub(super) mod fix_all;
pub(super) mod folding_range;
pub(super) mod formatting;
pub(super) mod highlight;
pub(super) mod hover;
pub(super) mod language;
pub(super) mod locate;
pub(super) mod on_type_formatting;
pub(super) mod outline;
pub(super) mod references;
pub(super) mod rename;
pub(super) mod schemas;
pub(super) mod selection_range;
pub(super) mod semantic_tokens;
pub(super) mod workspace_symbol;
