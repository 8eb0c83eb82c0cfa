//! What to say about the token under the pointer.

pub use base::writing::{Block, Hover};
use base::{Document, Files, domain::Target, text::printable};
use schema::Chooser;
use semi_index::{Cursor, Text};

use crate::{navigation, outline, schema_hover};

const MAX_TARGETS: usize = 5;
const MAX_LINES: usize = 20;
const MAX_BYTES: usize = 2000;

/// The token at `offset`: its path, and what an alias or a table's cell stands for.
pub fn hover(document: &Document, offset: usize) -> Option<Hover> {
    let node = document.index.locate_offset(offset)?;
    let range = if node.kind().is_leaf() {
        node.range()
    } else {
        node.anchor_range()
            .or(node.label_range())
            .filter(|name| name.contains(&offset))
            .unwrap_or(offset..offset + 1)
    };
    let is_in_gap = !node.kind().is_leaf() && document.text().byte(offset).is_ascii_whitespace();
    if is_in_gap || !range.contains(&offset) {
        return None;
    }
    let mut blocks = vec![Block::Code {
        language: "text",
        text: outline::locate(document, offset).path.to_string(),
    }];
    blocks.extend(
        node.resolve_alias()
            .map(|target| Block::Code { language: "yaml", text: excerpt(document, target) }),
    );
    if document.table.is_some() {
        let names: Vec<_> = outline::locate(document, offset)
            .crumbs
            .into_iter()
            .map(|crumb| crumb.label.name)
            .collect();
        blocks.push(Block::Text(names.join(", ")));
    }
    Some(Hover { range, blocks })
}

/// The hover for text in a domain's own syntax.
pub fn of_domain(files: &Files, document: &Document, offset: usize) -> Option<Hover> {
    let mut domains = domains::ALL.iter().filter(|_| document.is_data());
    domains.find_map(|domain| domain.hover(files, document, offset))
}

/// What other files say about the token at `offset`: where it leads, and its schema's description.
pub fn details(
    chooser: &Chooser<'_>,
    files: &Files,
    document: &Document,
    offset: usize,
) -> Vec<Block> {
    if !document.is_data() {
        return Vec::new();
    }
    let mut blocks = Vec::from_iter(targets(files, document, offset));
    blocks.extend(schema_hover::explain(chooser, files, document, offset));
    blocks
}

/// What the reference at `offset` leads to.
fn targets(files: &Files, document: &Document, offset: usize) -> Option<Block> {
    let targets = navigation::definitions(files, document, offset);
    let line = |target: &Target| {
        let shared = document
            .path
            .ancestors()
            .find_map(|above| target.path.strip_prefix(above).ok())
            .unwrap_or(&target.path);
        let file = if target.path == document.path {
            String::new()
        } else {
            format!(" ({})", shared.display())
        };
        printable(&format!("→ {}{file}", target.title)).into_owned()
    };
    let lines: Vec<_> = targets
        .iter()
        .filter(|target| !target.title.is_empty())
        .take(MAX_TARGETS)
        .map(line)
        .collect();
    (!lines.is_empty()).then(|| Block::Text(lines.join("\n")))
}

/// The first lines of a node, moved to the left edge.
fn excerpt(document: &Document, node: Cursor<'_>) -> String {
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
