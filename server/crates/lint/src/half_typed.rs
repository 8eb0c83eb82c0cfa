//! Leaves the line that is being typed out of a document, so that the rest can still be checked.

use std::ops::Range;

use base::{
    Document,
    rule::Branches,
    text::{Source, is_blank, is_break},
};
use semi_index::{Cursor, Error, ErrorKind, Text};

/// How many half-typed lines a file may have.
const MAX_LINES: usize = 4;

/// A file with blanks in place of its half-typed keys. Every offset is that of the original.
pub(crate) struct Mended {
    pub(crate) file: Document,
    gaps: Vec<Range<usize>>,
}

impl Mended {
    /// `None` if none of `problems` comes from a half-typed key.
    pub(crate) fn new(file: &Document, problems: &[Error]) -> Option<Mended> {
        let (text, mut gaps) = (file.text(), Vec::new());
        for problem in problems.iter().take(MAX_LINES) {
            // The parser may notice the mistake only on the line below.
            let line = text.line_of(problem.range().start);
            let above = text.line_of(
                text.skip_back(text.line_range(line).start, |byte| byte.is_ascii_whitespace()),
            );
            let gap = [line, above]
                .into_iter()
                .find_map(|line| half_typed(text, line, file.language().is_json()));
            gaps.extend(
                gap.map(|gap| with_deeper_lines(text, gap)).filter(|gap| !gaps.contains(gap)),
            );
        }
        let blank = |file: Document, gap: &Range<usize>| {
            let blanks = text
                .read(gap.clone())
                .iter()
                .map(|&byte| if is_break(byte) { char::from(byte) } else { ' ' })
                .collect::<String>();
            file.replaced(gap.clone(), &blanks)
        };
        (!gaps.is_empty()).then(|| Mended { file: gaps.iter().fold(file.clone(), blank), gaps })
    }

    /// Returns true if `problem` of the mended file still leaves its meaning in doubt.
    pub(crate) fn is_unsettled(problem: &Error) -> bool {
        base::is_breaking(problem) && problem.kind() != ErrorKind::TrailingComma
    }

    /// Returns true if nothing but white space, commas and comments is in `range`.
    fn is_bare(&self, range: Range<usize>) -> bool {
        let between = self.file.text().string(range);
        between.lines().all(|line| {
            matches!(line.trim_start_matches([' ', '\t', ',']).bytes().next(), None | Some(b'#'))
        })
    }
}

impl Branches for Mended {
    fn has_fixed_shape(&self, range: Range<usize>) -> bool {
        let is_near = |gap: &Range<usize>| {
            range.start <= gap.start
                && (gap.start <= range.end || self.is_bare(range.end..gap.start))
        };
        !self.gaps.iter().any(is_near)
    }

    fn is_certainly_under(&self, _: usize, _: usize) -> bool {
        true
    }

    fn may_grow(&self, node: Cursor<'_>) -> bool {
        // A gap before the first entry is outside the node's range, but after its key or its dash.
        let start = self.file.text().skip_back(node.start(), |byte| byte.is_ascii_whitespace());
        !self.has_fixed_shape(start..node.range().end)
    }
}

/// The text of a line that starts an entry and does not finish it.
fn half_typed(text: &Source, line: usize, is_json: bool) -> Option<Range<usize>> {
    let line = text.line_range(line);
    let mut start = text.skip(line.start, is_blank);
    while !is_json && text.byte(start) == b'-' && is_blank(text.byte(start + 1)) {
        start = text.skip(start + 1, is_blank);
    }
    let content = text.string(start..line.end.min(start + 200));
    let word = content.trim_end_matches([' ', ',']);
    let word = if is_json { word.trim_end_matches(':') } else { word };
    let is_key =
        word.trim_matches('"').chars().all(|c| c.is_alphanumeric() || "-_./$@".contains(c));
    (is_key && !word.is_empty() && !word.starts_with(['-', '.']) && line.end <= start + 200)
        .then_some(start..line.end)
}

/// `key`, and the lines below it that would be its value.
fn with_deeper_lines(text: &Source, key: Range<usize>) -> Range<usize> {
    let first = text.line_of(key.start);
    let (column, mut end) = (key.start - text.line_range(first).start, key.end);
    for line in (first + 1..text.line_count()).map(|line| text.line_range(line)) {
        let start = text.skip(line.start, is_blank);
        let is_item = text.byte(start) == b'-' && text.byte(start + 1).is_ascii_whitespace();
        if start - line.start + usize::from(is_item) > column {
            end = line.end;
        } else if start < line.end && text.byte(start) != b'#' {
            break;
        }
    }
    key.start..end
}
