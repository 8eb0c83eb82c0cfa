//! Definitions and references, within a file and across the workspace.

use base::{Document, Files, domain::Target};

use crate::anchors::Anchor;

/// Where the reference at `offset` leads, nearest first.
pub fn definitions(files: &Files, document: &Document, offset: usize) -> Vec<Target> {
    match Anchor::at(document, offset) {
        Some(anchor) => vec![Target::new(document, anchor.definition, String::new())],
        None if !document.is_data() => Vec::new(),
        None => domains::ALL
            .iter()
            .find_map(|domain| domain.definitions(files, document, offset))
            .unwrap_or_default(),
    }
}

/// The references to what is at the offset, or to what that refers to. Elsewhere in a file, the
/// references to the file.
pub fn references(
    files: &Files,
    document: &Document,
    offset: usize,
    with_definition: bool,
) -> Vec<Target> {
    let direct = |document: &Document, offset| match Anchor::at(document, offset) {
        Some(anchor) => Some(
            anchor.aliases().map(|alias| Target::new(document, alias, String::new())).collect(),
        ),
        None if !document.is_data() => None,
        None => domains::ALL.iter().find_map(|domain| domain.references(files, document, offset)),
    };
    let definitions = definitions(files, document, offset);
    let of_definition = || {
        let target = definitions.first()?;
        let holder = if target.path == document.path {
            document.clone()
        } else {
            files.document(&target.path)?
        };
        direct(&holder, target.range.start)
    };
    let found = direct(document, offset).or_else(of_definition);
    let own = || {
        let node = document
            .index
            .locate_offset(offset)
            .filter(|node| found.is_some() && node.kind().is_leaf())?;
        Some(vec![Target::new(document, node.content_range(), String::new())])
    };
    let mut targets = match with_definition {
        true if definitions.is_empty() => own().unwrap_or_default(),
        true => definitions.clone(),
        false => Vec::new(),
    };
    targets.extend(found.unwrap_or_else(|| {
        domains::ALL.iter().flat_map(|domain| domain.references_to_file(files, document)).collect()
    }));
    targets
}
