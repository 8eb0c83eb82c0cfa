//! What the client asks, a method to a file.

mod code_action;
mod completion;
mod definition;
mod diagnostic;
mod document_symbol;
mod find;
mod folding_range;
mod highlight;
mod hover;
mod language;
mod locate;
mod references;
mod rename;
mod selection_range;
mod semantic_tokens;
mod workspace_symbol;

pub(super) use semantic_tokens::LEGEND;

use super::{
    dispatch::{Lane::*, Method},
    settings::Feature::*,
};

macro_rules! methods {
    ($($name:literal, $lane:expr, $feature:expr, $on:ident($handle:path);)*) => {
        pub(super) static METHODS: &[Method] =
            &[$(Method { name: $name, lane: $lane, feature: $feature, handle: |call| call.$on($handle) }),*];
    };
}

methods! {
    "semi/locate", Quick, None, on_document(locate::handle);
    "semi/find", Worker, None, on_document(find::handle);
    "semi/language", Worker, None, on_session(language::handle);
    "textDocument/selectionRange", Quick, Some(Selection), on_document(selection_range::handle);
    "textDocument/documentSymbol", Bulk, Some(Outline), on_whole_document(document_symbol::handle);
    "textDocument/foldingRange", Worker, Some(Folding), on_whole_document(folding_range::handle);
    "textDocument/diagnostic", Worker, None, on_session(diagnostic::handle);
    "textDocument/codeAction", Worker, Some(Diagnostics), on_document(code_action::handle);
    "textDocument/hover", Worker, Some(Hover), on_document(hover::handle);
    "textDocument/completion", Worker, Some(Completion), on_document(completion::handle);
    "textDocument/definition", Worker, Some(Navigation), on_document(definition::handle);
    "textDocument/references", Worker, Some(Navigation), on_document(references::handle);
    "textDocument/documentHighlight", Worker, Some(Navigation), on_document(highlight::handle);
    "textDocument/prepareRename", Worker, Some(Navigation), on_document(rename::prepare);
    "textDocument/semanticTokens/range", Worker, Some(Colors), on_document(semantic_tokens::handle);
    "textDocument/semanticTokens/full", Worker, Some(Colors), on_document(semantic_tokens::handle);
    "workspace/symbol", Worker, None, on_session(workspace_symbol::handle);
    "textDocument/rename", Worker, Some(Navigation), on_document(rename::handle);
}
