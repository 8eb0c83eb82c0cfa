//! Renames an anchor, or whatever a domain has references to.

use std::{ops::Range, sync::Arc};

use base::{
    Document, Files,
    writing::{FileEdit, Refusal},
};

use crate::anchors::Anchor;

/// The range of the name at `offset`. `None` if nothing there can be renamed.
pub fn prepare(
    files: &Files,
    document: &Document,
    offset: usize,
) -> Option<Result<Range<usize>, Refusal>> {
    match Anchor::at(document, offset) {
        Some(anchor) => Some(Ok(anchor.origin.start + 1..anchor.origin.end)),
        None if !document.is_data() => None,
        None => {
            domains::ALL.iter().find_map(|domain| domain.prepare_rename(files, document, offset))
        }
    }
}

/// The edits, in the order of their files and places.
pub fn rename(
    files: &Files,
    document: &Document,
    offset: usize,
    new_name: &str,
) -> Option<Result<Vec<FileEdit>, Refusal>> {
    if let Some(anchor) = Anchor::at(document, offset) {
        let name = new_name.strip_prefix(['&', '*']).unwrap_or(new_name);
        let edit =
            |range| FileEdit { path: Arc::clone(&document.path), range, text: name.to_owned() };
        let ranges = anchor.rename(name).map_err(|error| Refusal(error.to_string()));
        return Some(ranges.map(|ranges| ranges.into_iter().map(edit).collect()));
    }
    let mut domains = domains::ALL.iter().filter(|_| document.is_data());
    let (domain, prepared) = domains
        .find_map(|domain| Some((domain, domain.prepare_rename(files, document, offset)?)))?;
    Some(prepared.and_then(|_| domain.rename(files, document, offset, new_name)).map(
        |mut edits| {
            edits.sort_by(|a, b| (&a.path, a.range.start).cmp(&(&b.path, b.range.start)));
            edits.dedup();
            edits
        },
    ))
}
