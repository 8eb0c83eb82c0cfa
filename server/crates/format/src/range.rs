//! Picks the edits for a range.
//!
//! Indenting only some lines of a YAML collection breaks it. So if the edits within the range do
//! not pass the safety check by themselves, the range grows to the collections around it.

use std::ops::Range;

use crate::{
    Rewrite, meaning,
    text::{self, is_break},
    tree::Tree,
};

/// Each attempt parses the whole text.
const MAX_ATTEMPTS: usize = 8;

/// `whole` formats the whole text.
pub(crate) fn select(tree: &Tree<'_>, whole: Rewrite, range: Range<usize>) -> Rewrite {
    let text = tree.text;
    let mut range = range.start.min(text.len())..range.end.max(range.start).min(text.len());
    // A selection of whole lines ends at the start of the next one.
    while range.end > range.start && is_break(text.as_bytes()[range.end - 1]) {
        range.end -= 1;
    }
    for attempt in widenings(tree, range) {
        let lines = text::line_start(text, attempt.start)..=text::line_end(text, attempt.end);
        let chosen = whole.replacements().filter(|(range, _)| lines.contains(&range.start));
        let chosen = Rewrite::new(text, chosen);
        if chosen.edits.is_empty() || meaning::parse_and_compare(tree, &chosen.text).is_ok() {
            return chosen;
        }
    }
    whole
}

/// `range`, then with the collections that hold its ends, from the innermost outwards.
fn widenings(tree: &Tree<'_>, range: Range<usize>) -> Vec<Range<usize>> {
    let (mut levels, mut siblings) = (Vec::new(), vec![tree.roots()]);
    loop {
        let touched = siblings.drain(..).flatten().filter(|node| {
            node.start() <= range.end && range.start <= node.end() && node.descendant_count() > 0
        });
        let touched: Vec<_> = touched.collect();
        let (Some(first), Some(last)) = (touched.first(), touched.last()) else { break };
        levels.push(first.start().min(range.start)..last.end().max(range.end));
        siblings.push(first.children());
        if touched.len() > 1 {
            siblings.push(last.children());
        }
    }
    levels.push(range);
    levels.dedup();
    levels.reverse();
    // The outermost level stays, since it is still less than the whole text.
    if levels.len() > MAX_ATTEMPTS {
        levels.drain(MAX_ATTEMPTS - 1..levels.len() - 1);
    }
    levels
}
