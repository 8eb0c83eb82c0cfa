//! The lines that formatting has changed.
//!
//! Both texts have the same nodes and comments. One that starts its line in both is a place where
//! the texts are in step, so a comparison can resume there after any difference.

use memchr::memrchr;

use crate::{Edit, diff, text::common_prefix, tree::Tree};

/// Edits of whole lines, in order. `old` and `new` have passed the safety check.
pub(crate) fn changed(old: &Tree<'_>, new: &Tree<'_>) -> Vec<Edit> {
    let (old_text, new_text) = (old.text.as_bytes(), new.text.as_bytes());
    let mut places = places(old, new).filter_map(|(old, new)| {
        Some((start_if_first(old_text, old)?, start_if_first(new_text, new)?))
    });
    let (mut blocks, mut at) = (Vec::new(), (0, 0));
    while at != (old_text.len(), new_text.len()) {
        let same = common_prefix(&old_text[at.0..], &new_text[at.1..]);
        let same = memrchr(b'\n', &old_text[at.0..at.0 + same]).map_or(0, |end| end + 1);
        let start = (at.0 + same, at.1 + same);
        let next = places.find(|&next| next != start && next.0 >= start.0 && next.1 >= start.1);
        at = next.unwrap_or((old_text.len(), new_text.len()));
        let block = Edit { old: start.0..at.0, new: start.1..at.1 };
        diff::add_block(&mut blocks, block, old_text, new_text);
    }
    blocks
}

/// The offset of each node and comment in both texts, in the order of the old one.
fn places<'a>(old: &'a Tree<'_>, new: &'a Tree<'_>) -> impl Iterator<Item = (usize, usize)> {
    let nodes = old.nodes.iter().zip(&new.nodes).filter(|(old, _)| !old.range().is_empty());
    let mut nodes = nodes.map(|(old, new)| (old.start(), new.start())).peekable();
    let comments = old.comments.iter().zip(&new.comments);
    let mut comments = comments.map(|(old, new)| (old.start, new.start)).peekable();
    std::iter::from_fn(move || {
        let node = nodes.peek().map_or(usize::MAX, |node| node.0);
        comments.next_if(|comment| comment.0 < node).or_else(|| nodes.next())
    })
}

/// The start of the line that holds `offset`, if only indentation and dashes precede it there.
#[inline]
fn start_if_first(text: &[u8], offset: usize) -> Option<usize> {
    let mut before = &text[..offset];
    while let Some(rest) = before.strip_suffix(b"    ") {
        before = rest;
    }
    while let [rest @ .., b' ' | b'\t' | b'-'] = before {
        before = rest;
    }
    before.ends_with(b"\n").then_some(before.len())
}
