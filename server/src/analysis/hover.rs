//! What to say about the token under the pointer.

use std::ops::Range;

use semi_index::{Cursor, Text};

use super::{Document, text::printable};

const MAX_LINES: usize = 20;
const MAX_BYTES: usize = 2000;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Hover {
    pub(crate) range: Range<usize>,
    pub(crate) blocks: Vec<Block>,
}

/// Both hold text from files, which must never be read as markup.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Block {
    Code { language: &'static str, text: String },
    Text(String),
}

/// The path of the token at `offset`, and what an alias stands for.
pub(crate) fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let node = document.index.locate_offset(offset)?;
    let range = if node.kind().is_leaf() {
        node.range()
    } else {
        node.anchor_range().unwrap_or(offset..offset + 1)
    };
    let is_on_token = range.contains(&offset)
        && (node.kind().is_leaf() || !document.text().byte(offset).is_ascii_whitespace());
    if !is_on_token {
        return None;
    }
    let mut blocks =
        vec![Block::Code { language: "text", text: document.path_of(node).to_string() }];
    blocks.extend(
        node.resolve_alias()
            .map(|target| Block::Code { language: "yaml", text: excerpt(document, target) }),
    );
    Some(Hover { range, blocks })
}

/// The first lines of a node, moved to the left edge.
pub(super) fn excerpt(document: &Document, node: Cursor<'_>) -> String {
    let (text, range) = (document.text(), node.content_range());
    let line_start = text.line_range(text.line_of(range.start)).start;
    let indent = text.skip(line_start, |byte| byte == b' ').min(range.start) - line_start;
    let shown = text.string(range.start..range.end.min(range.start + MAX_BYTES).min(text.len()));
    let outdent = |line: &str| {
        printable(&line[line.bytes().take(indent).take_while(|&byte| byte == b' ').count()..])
            .into_owned()
    };
    let mut lines: Vec<_> = shown.lines().take(MAX_LINES + 1).map(outdent).collect();
    if lines.len() > MAX_LINES || range.len() > MAX_BYTES {
        lines.truncate(MAX_LINES);
        lines.push("…".into());
    }
    lines.join("\n")
}
