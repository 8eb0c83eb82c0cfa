//! What the fixes of several style rules share. [`meaning`](super::meaning) has the last word on each.

use std::ops::Range;

use base::{Document, Finding, Fix, text::is_blank};
use semi_index::{Cursor, Kind, Style, TokenKind};

use super::spacing::spaces;

/// The scalars whose white space is a part of their value, in order.
struct LongScalars(Vec<LongScalar>);

struct LongScalar {
    range: Range<usize>,
    is_block: bool,
}

/// Sets the blanks at the finding to the number that it wants. A block collection that starts
/// after them moves as a whole.
pub(super) fn respace(document: &Document, finding: &Finding) -> Option<Fix> {
    let (text, at, wanted) = (document.text(), finding.span.range.start, finding.wanted?);
    let gap = text.skip_back(at, is_blank)..text.skip(at, is_blank);
    let collection = block_collection_at(document, gap.end);
    let end = collection.map_or(gap.end, |collection| collection.range().end);
    let mut new = " ".repeat(wanted.min(u16::MAX.into()));
    for (number, line) in text.string(gap.end..end).split_inclusive('\n').enumerate() {
        let indent = line.len() - line.trim_start_matches(' ').len();
        if number == 0
            || line.starts_with(['\r', '\n'])
            || indent < gap.len().saturating_sub(wanted)
        {
            new += line;
        } else {
            new += &" ".repeat(indent + wanted.min(u16::MAX.into()) - gap.len());
            new += &line[indent..];
        }
    }
    let title = match text.starts_line(gap.end) {
        true => format!("Indent by {}", spaces(wanted)),
        false => format!("Leave {} here", spaces(wanted)),
    };
    Some(Fix { title, range: gap.start..end, text: new })
}

/// Returns true if `offset` is within the lines of a block scalar, or at the end of its last.
pub(super) fn is_in_block_scalar(document: &Document, offset: usize) -> bool {
    long_scalar_at(document, offset) == Some(true)
}

/// Returns true if `offset` is within a scalar that may span lines.
pub(super) fn is_in_long_scalar(document: &Document, offset: usize) -> bool {
    long_scalar_at(document, offset).is_some()
}

/// Whether the scalar around `offset` is a block scalar. `None` if there is no long scalar.
fn long_scalar_at(document: &Document, offset: usize) -> Option<bool> {
    let scalars = document.derived(|flat| {
        let long = flat.index.tokens(0..usize::MAX).filter_map(|token| {
            let TokenKind::Scalar(style) = token.kind() else { return None };
            let (range, is_block) =
                (token.range(), matches!(style, Style::Literal | Style::Folded));
            (is_block || flat.text().string(range.clone()).contains('\n'))
                .then_some(LongScalar { range, is_block })
        });
        Some(LongScalars(long.collect()))
    })?;
    let scalar = scalars.0.get(scalars.0.partition_point(|scalar| scalar.range.end < offset))?;
    (scalar.range.start <= offset).then_some(scalar.is_block)
}

/// The outermost block collection whose first entry starts at `offset`.
fn block_collection_at(document: &Document, offset: usize) -> Option<Cursor<'_>> {
    let around = document.index.locate_offset(offset)?.ancestors();
    let starts_here = |node: &Cursor<'_>| {
        matches!(node.kind(), Kind::BlockMapping | Kind::BlockSequence) && node.start() == offset
    };
    around.filter(starts_here).last()
}

/// Removes the `---` or `...` of the finding, and its line if nothing else is on it.
pub(super) fn remove_marker(document: &Document, finding: &Finding) -> Fix {
    let (text, marker) = (document.text(), finding.span.range.clone());
    let (line, rest) = (text.line_of(marker.start), text.skip(marker.end, is_blank));
    let is_alone = rest == text.line_range(line).end;
    let end = if is_alone { text.line_range(line + 1).start } else { rest };
    let title = format!("Remove `{}`", text.string(marker.clone()));
    Fix { title, range: marker.start..end, text: String::new() }
}
