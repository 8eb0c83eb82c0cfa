//! Formats YAML and JSON as prettier 3 does.
//!
//! ```text
//! text ─► tokens ─► tree and comments ─► printer ─► new text ─► tree and comments ─► compared
//! ```
//!
//! The [`tree`] is a flat list of nodes, made from the core's tokens. A printer walks it once and
//! writes straight to the [`output`]. To learn whether a collection fits on a line, it writes the
//! collection and takes it back on reaching the margin, so an attempt costs at most one line.
//!
//! Comments are not attached to nodes. They wait in a queue, from which the printer takes those
//! that stand before the place it has reached, so none is lost or reordered. Even so, no result is
//! returned before it has been parsed again and found to have the same [`meaning`].

mod comments;
mod diff;
mod edits;
mod error;
mod json;
mod lines;
mod meaning;
mod options;
mod output;
mod range;
mod rewrite;
mod setting;
mod text;
mod tree;
mod yaml;

use std::{borrow::Cow, ops::Range};

pub use diff::hunks;
pub use error::Error;
pub use options::{JsonStyle, LineEnding, Options, ProseWrap};
pub use rewrite::{Edit, Rewrite};
use semi_index::Language;
pub use setting::Setting;
pub use tree::MAX_BYTES;
use tree::Tree;

/// Returns true if there is a formatter for `language`.
pub fn supports(language: Language) -> bool {
    language == Language::Yaml || language.is_json()
}

/// The formatted `text`, which is borrowed if nothing changes. A byte order mark stays.
///
/// The printers recurse, so the deepest documents need a few megabytes of stack.
pub fn format<'a>(
    text: &'a str,
    language: Language,
    options: &Options,
) -> Result<Cow<'a, str>, Error> {
    let old = Tree::parse(text, language)?;
    let new_text = print(&old, options)?;
    if new_text == text {
        return Ok(Cow::Borrowed(text));
    }
    meaning::parse_and_compare(&old, &new_text)?;
    Ok(Cow::Owned(new_text))
}

/// The [hunks] of a unified diff from `text` to its formatted form. `None` if nothing changes.
pub fn diff(text: &str, language: Language, options: &Options) -> Result<Option<String>, Error> {
    let old = Tree::parse(text, language)?;
    let new_text = print(&old, options)?;
    if new_text == text {
        return Ok(None);
    }
    let new = meaning::parse_and_compare(&old, &new_text)?;
    Ok(Some(diff::of_blocks(text, &new_text, &lines::changed(&old, &new))))
}

/// The formatted `text`, with the smallest edits that lead to it. `None` if nothing changes.
///
/// With a `range`, the edits keep to its lines, or to as few more as it takes for the indentation
/// to keep its meaning.
pub fn rewrite(
    text: &str,
    language: Language,
    options: &Options,
    range: Option<Range<usize>>,
) -> Result<Option<Rewrite>, Error> {
    let old = Tree::parse(text, language)?;
    let new_text = print(&old, options)?;
    if new_text == text {
        return Ok(None);
    }
    let edits = edits::between(&old, &meaning::parse_and_compare(&old, &new_text)?);
    let whole = Rewrite { text: new_text, edits };
    Ok(match range {
        Some(range) => Some(range::select(&old, whole, range)).filter(|part| part.text != text),
        None => Some(whole),
    })
}

fn print(tree: &Tree<'_>, options: &Options) -> Result<String, Error> {
    match tree.language {
        Language::Yaml => yaml::print(tree, options),
        Language::JsonLines => json::records::print(tree, options),
        _ => json::print(tree, options),
    }
}
