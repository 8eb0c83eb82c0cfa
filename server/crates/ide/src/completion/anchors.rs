//! Completion of aliases.

use std::collections::HashSet;

use base::{
    Document,
    text::{is_blank, is_break},
    writing::{Completion, CompletionKind},
};
use semi_index::Style;

const MAX_ANCHORS: usize = 1000;

/// After a `*`: the anchors that an alias there could mean, nearest first.
pub(crate) fn anchors(document: &Document, offset: usize) -> Option<Vec<Completion>> {
    let text = document.text();
    let in_name = |byte| !is_blank(byte) && !is_break(byte) && !b",[]{}".contains(&byte);
    let star = text.skip_back(offset, in_name);
    if !document.language().is_yaml() || star == offset || text.byte(star) != b'*' {
        return None;
    }
    let here = document.index.locate_offset(star)?;
    let line = text.line_before(star);
    let is_text = here.start() < star
        && star < here.range().end
        && here
            .style()
            .is_some_and(|style| style != Style::Plain || here.content_range().start < star);
    if is_text || line.contains(" #") || line.starts_with('#') {
        return None;
    }
    let range = star + 1..text.skip(offset, in_name);
    let mut seen = HashSet::new();
    let nodes = here.is_anchor().then_some(here).into_iter().chain(here.earlier_anchors());
    let completions = nodes.filter(|node| node.start() < star).filter_map(|node| {
        let name = node.anchor_name()?.into_owned();
        seen.insert(name.clone()).then(|| Completion {
            detail: Some(node.path().to_string()),
            ..Completion::word(&name, CompletionKind::Reference, range.clone())
        })
    });
    Some(completions.take(MAX_ANCHORS).collect())
}
