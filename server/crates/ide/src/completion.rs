//! What may be typed at a place.

use std::{collections::HashSet, ops::Range};

use base::{
    Document, Files,
    text::{is_blank, is_break},
};
use schema::Chooser;
use semi_index::Style;

use crate::schema_completion;

const MAX_ANCHORS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Plain text.
    pub documentation: Option<String>,
    /// `text` replaces `range`, which is within the line. Later lines in it are fully indented.
    pub range: Range<usize>,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Anchor,
    Key,
    Value,
}

pub fn complete(
    chooser: &Chooser<'_>,
    files: &Files,
    document: &Document,
    offset: usize,
) -> Vec<Completion> {
    if !document.is_data() {
        return Vec::new();
    }
    anchors(document, offset)
        .or_else(|| schema_completion::complete(chooser, files, document, offset))
        .unwrap_or_default()
}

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
            label: name.clone(),
            kind: CompletionKind::Anchor,
            detail: Some(node.path().to_string()),
            documentation: None,
            range: range.clone(),
            text: name,
        })
    });
    Some(completions.take(MAX_ANCHORS).collect())
}
