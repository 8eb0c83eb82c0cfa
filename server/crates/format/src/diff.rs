//! Unified diffs.
//!
//! The formatter and a [`Rewrite`] already know what changed, so there is no search for common lines, and the time
//! is linear even if every line differs. As for `patch`, only LF ends a line.

use std::{fmt::Write, ops::Range};

use memchr::{memchr, memchr_iter, memrchr};

use crate::{
    Edit, Rewrite,
    text::{common_prefix, common_suffix},
};

/// The unchanged lines on each side of a change.
const CONTEXT: usize = 3;

/// The hunks that turn `old` into the text of `rewrite`, without the lines that name the files.
pub fn hunks(old: &str, rewrite: &Rewrite) -> String {
    of_blocks(old, &rewrite.text, &changed_lines(old, rewrite))
}

/// `blocks` are edits of whole lines.
pub(crate) fn of_blocks(old: &str, new: &str, blocks: &[Edit]) -> String {
    let is_near = |a: &Edit, b: &Edit| lines_on(old, a.old.end, 2 * CONTEXT) >= b.old.start;
    let size = |block: &Edit| (block.old.len() + block.new.len()) * 9 / 8 + 256;
    let mut diff = String::with_capacity(blocks.iter().map(size).sum());
    let (mut old_lines, mut new_lines) = (LineCounter::new(old), LineCounter::new(new));
    for hunk in blocks.chunk_by(is_near) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let (start, end) =
            (lines_back(old, first.old.start, CONTEXT), lines_on(old, last.old.end, CONTEXT));
        let in_new =
            first.new.start - (first.old.start - start)..last.new.end + (end - last.old.end);
        diff.push_str("@@ -");
        old_lines.write_span(start..end, &mut diff);
        diff.push_str(" +");
        new_lines.write_span(in_new, &mut diff);
        diff.push_str(" @@\n");
        let mut written = start;
        for block in hunk {
            write_lines(' ', &old[written..block.old.start], &mut diff);
            write_lines('-', &old[block.old.clone()], &mut diff);
            write_lines('+', &new[block.new.clone()], &mut diff);
            written = block.old.end;
        }
        write_lines(' ', &old[written..end], &mut diff);
    }
    diff
}

/// The edits, widened to whole lines and joined where those meet.
fn changed_lines(old: &str, rewrite: &Rewrite) -> Vec<Edit> {
    let new = rewrite.text.as_str();
    let mut blocks: Vec<Edit> = Vec::new();
    let mut edits = rewrite.edits.iter().peekable();
    while let Some(first) = edits.next() {
        let before = first.old.start - lines_back(old, first.old.start, 0);
        let (mut last, mut end) = (first, lines_on(old, first.old.end, 1));
        let is_last_line = |end: usize| end == old.len() && !old.ends_with('\n');
        while let Some(next) = edits.next_if(|next| next.old.start < end || is_last_line(end)) {
            last = next;
            if next.old.end >= end {
                end = lines_on(old, next.old.end, 1);
            }
        }
        let block = Edit {
            old: first.old.start - before..end,
            new: first.new.start - before..last.new.end + (end - last.old.end),
        };
        add_block(&mut blocks, block, old.as_bytes(), new.as_bytes());
    }
    blocks
}

/// Adds `block`, less the lines at its ends that are the same in both texts.
#[inline]
pub(crate) fn add_block(blocks: &mut Vec<Edit>, mut block: Edit, old: &[u8], new: &[u8]) {
    let (old, new) = (&old[block.old.clone()], &new[block.new.clone()]);
    if old == new {
        return;
    }
    let head = memrchr(b'\n', &old[..common_prefix(old, new)]).map_or(0, |end| end + 1);
    let (old, new) = (&old[head..], &new[head..]);
    let same = common_suffix(old, new);
    let starts_line = |text: &[u8]| text.len() == same || text[text.len() - same - 1] == b'\n';
    let tail = if starts_line(old) && starts_line(new) {
        same
    } else {
        memchr(b'\n', &old[old.len() - same..]).map_or(0, |end| same - end - 1)
    };
    block.old = block.old.start + head..block.old.end - tail;
    block.new = block.new.start + head..block.new.end - tail;
    match blocks.last_mut() {
        Some(above) if above.old.end == block.old.start => {
            (above.old.end, above.new.end) = (block.old.end, block.new.end);
        }
        _ => blocks.push(block),
    }
}

/// The start of the line that is `count` lines above the one that holds `offset`.
fn lines_back(text: &str, offset: usize, count: usize) -> usize {
    let start = |end: usize| memrchr(b'\n', &text.as_bytes()[..end]).map_or(0, |at| at + 1);
    (0..count).fold(start(offset), |line, _| start(line.saturating_sub(1)))
}

/// The offset after the next `count` line breaks, or the end of the text.
fn lines_on(text: &str, offset: usize, count: usize) -> usize {
    let next = |from: usize| memchr(b'\n', &text.as_bytes()[from..]).map(|at| from + at + 1);
    (0..count).fold(offset, |from, _| next(from).unwrap_or(text.len()))
}

fn write_lines(sign: char, lines: &str, diff: &mut String) {
    let mut start = 0;
    for end in memchr_iter(b'\n', lines.as_bytes()) {
        diff.push(sign);
        diff.push_str(&lines[start..=end]);
        start = end + 1;
    }
    if start < lines.len() {
        diff.push(sign);
        diff.push_str(&lines[start..]);
        diff.push_str("\n\\ No newline at end of file\n");
    }
}

/// Numbers the lines of a text, at offsets that do not decrease.
struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    lines_before: usize,
}

impl LineCounter<'_> {
    fn new(text: &str) -> LineCounter<'_> {
        LineCounter { text: text.as_bytes(), offset: 0, lines_before: 0 }
    }

    /// Writes the number of the first of `lines`, and their count.
    fn write_span(&mut self, lines: Range<usize>, diff: &mut String) {
        let breaks = |range: Range<usize>| memchr_iter(b'\n', &self.text[range]).count();
        let (before, ended) =
            (self.lines_before + breaks(self.offset..lines.start), breaks(lines.clone()));
        (self.offset, self.lines_before) = (lines.end, before + ended);
        let count = ended + usize::from(!lines.is_empty() && self.text[lines.end - 1] != b'\n');
        let _ = match count {
            0 => write!(diff, "{before},0"),
            1 => write!(diff, "{}", before + 1),
            _ => write!(diff, "{},{count}", before + 1),
        };
    }
}
