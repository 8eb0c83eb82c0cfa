//! Finds the keys and values that a schema advises against.

use base::{
    json, merge,
    rule::{Violation, ViolationKind},
    text::clip,
};
use semi_index::{Cursor, Step};

use super::message::code;
use crate::Shape;

/// How many nodes of one document are looked at.
const MAX_NODES: usize = 200_000;

pub(super) fn find(shape: Shape<'_>, root: Cursor<'_>) -> Vec<Violation> {
    let (mut found, mut pending, mut budget) = (Vec::new(), vec![(shape, root)], MAX_NODES);
    while let Some((outer, node)) = pending.pop() {
        let entries = node.entries().filter(|&(key, _)| !merge::is_merge_key(key));
        let entries =
            entries.map(|(key, value)| (Step::Key(key.key_text().into_owned()), Some(key), value));
        let items = node.children().take_while(|_| node.kind().is_sequence()).enumerate();
        for (step, key, value) in
            entries.chain(items.map(|(position, item)| (Step::Item(position), None, item)))
        {
            let Some(left) = budget.checked_sub(1) else { return found };
            budget = left;
            let shape = outer.step(&step, Some(merge::resolved(value)));
            if let Some(advice) = shape.deprecation() {
                // Advice that depends on the value is about the value.
                let is_about_key = outer.step(&step, None).deprecation().is_some();
                let subject = key.filter(|_| is_about_key || json::scalar(value).is_none());
                found.extend(violation(subject.unwrap_or(value), advice));
            }
            if !shape.is_empty() && !value.kind().is_leaf() {
                pending.push((shape, value));
            }
        }
    }
    found
}

fn violation(subject: Cursor<'_>, advice: &str) -> Option<Violation> {
    let mut message = format!("{} is deprecated", code(subject.value()?));
    if !advice.trim().is_empty() {
        let words: Vec<_> = advice.split_whitespace().collect();
        message += &format!(": {}", clip(&words.join(" "), 300));
    }
    Some(Violation::new(ViolationKind::Doubtful, subject.content_range(), message))
}
