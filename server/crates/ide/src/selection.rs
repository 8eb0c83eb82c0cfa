//! Ever larger selections around a place.

use std::ops::Range;

use base::Document;
use semi_index::Style;

use crate::entry::Entry;

/// Each selection is a level of JSON, and some clients read no more than 128.
const MAX_STEPS: usize = 100;

/// Innermost first. Each range holds `offset` and the range before it; there is at least one.
pub fn selections(document: &Document, offset: usize) -> Vec<Range<usize>> {
    let mut candidates = Vec::new();
    if let Some(node) = document.index.locate_offset(offset) {
        let content = node.content_range();
        if matches!(node.style(), Some(Style::SingleQuoted | Style::DoubleQuoted))
            && content.len() > 2
        {
            candidates.push(content.start + 1..content.end - 1);
        }
        candidates.extend([content, node.range()]);
        for entry in Entry::around(document.text(), node).into_iter().rev().take(MAX_STEPS) {
            candidates.extend([entry.content.start..entry.range.end, entry.range]);
        }
    }
    let mut ranges: Vec<Range<usize>> = Vec::new();
    for range in candidates {
        let inner = ranges.last().cloned().unwrap_or(offset..offset);
        if range.start <= inner.start
            && inner.end <= range.end
            && range != inner
            && ranges.len() < MAX_STEPS
        {
            ranges.push(range);
        }
    }
    if ranges.is_empty() {
        ranges.push(offset..offset);
    }
    ranges
}
