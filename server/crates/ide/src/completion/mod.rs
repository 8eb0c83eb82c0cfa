//! What may be typed at a place.
//!
//! A half-typed line has no settled place in the tree: the word may become a key, a value or a new
//! item. So each reading is tried on a copy of the document, which costs a keystroke, and the index
//! says where that [slot](slot) is. The schema and the domains then say what may fill the slot.

mod anchors;
mod body;
mod layout;
mod offers;
mod schema_names;
mod slot;
pub mod snippet;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

pub(crate) use anchors::anchors;
pub use base::writing::{Completion, CompletionKind};
use base::{Document, Files};
pub(crate) use layout::Indentation;
use offers::Offered;
use schema::Chooser;

use crate::line::{Mark, Word};

/// The completions at `offset`, best first.
pub fn complete(
    chooser: &Chooser<'_>,
    files: &Files,
    document: &Document,
    offset: usize,
) -> Vec<Completion> {
    if !document.is_data() {
        return Vec::new();
    }
    let special =
        (domains::ALL.iter().find_map(|domain| domain.completions(files, document, offset)))
            .or_else(|| anchors(document, offset))
            .or_else(|| schema_names::in_comment(chooser, files, document, offset));
    if let Some(completions) = special {
        return completions;
    }
    let Some(word) = Word::at(document, offset) else { return Vec::new() };
    let mut completions = Vec::new();
    for slot in slot::all(document, &word) {
        let Offered { found, is_scalar } = offers::for_slot(chooser, files, &slot);
        // The other readings after a colon are on the line below. Whoever has begun a value wants none.
        let is_settled = is_scalar || (!word.typed.is_empty() && !found.is_empty());
        completions.extend(found);
        if word.follows == Mark::Colon && slot.lead.trim_start_matches(' ').is_empty() && is_settled
        {
            break;
        }
    }
    completions.extend(schema_names::at_start(document, &word));
    let mut seen = HashSet::new();
    completions.retain(|completion| seen.insert(completion.snippet.clone()));
    completions
}
