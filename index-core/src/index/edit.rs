//! Updates the segments after an edit, and parses as little as it can.
//!
//! # Checkpoints
//!
//! A *checkpoint* is all that the oracle knows at the start of a segment: its state, and its stack
//! of open collections. Nothing in it is absolute, so it stays valid when text above it changes
//! length. Each segment stores the state at its end, but only the frames that it opened or changed;
//! [`checkpoint`] collects the outer frames from earlier segments, in logarithmic time for each.
//!
//! # Convergence
//!
//! The oracle resumes at the last checkpoint that does not depend on a changed byte. It aims to
//! stop where the old segments ended, and there compares its state and stack with the old ones. If
//! both are equal the parse has *converged*: the same text follows, so the same segments would.
//!
//! ```text
//! before   | A | B   | C | D |      a letter is typed in B
//! after    | A | B'   | C | D |     B' ends with B's checkpoint, so C and D are kept
//! ```
//!
//! Typing `[` in a long JSON array never converges that way, since the stack stays one frame deeper
//! to the end of the array. But an oracle reads only its top frame, unless it is recovering from a
//! problem. So a segment is also kept if it has no problem and the frames that it touches are
//! equal:
//!
//! ```text
//! before   [ {…}, {…}, | {…}, {…}, | {…}, {…}, | {…} ]     stack at each |: [
//! after    [ [{…}, {…}, | {…}, {…}, | {…}, {…}, | {…} ]    stack at each |: [ [
//!          parsed        kept        kept        parsed
//! ```

use std::ops::Range;

use super::{
    build::Builder,
    segment::Segment,
    tree::{PlacedSegment, Tree},
};
use crate::{
    Language, Options, Text,
    oracle::{Frame, MARGIN, MAX_DEPTH, Oracle, State},
};

/// Returns the tree for `text`, in which `new_len` bytes have replaced `range` of the old text, and
/// the number of bytes that were parsed.
pub(super) fn patch(
    old: &Tree,
    options: Options,
    text: &dyn Text,
    range: Range<usize>,
    new_len: usize,
) -> (Tree, usize) {
    let first = first_affected(old, range.start, options.lookahead);
    let oracle = checkpoint(old, first, options);
    let moved = |offset: usize| (offset >= range.end).then(|| offset - range.len() + new_len);
    let mut old_segments =
        OldSegments { segments: old.iter(first).peekable(), stack: oracle.stack.clone() };
    let start = old_segments.segments.peek().map_or(0, |placed| placed.range().start);
    let mut builder = Builder::new(text, oracle, start);

    let total = old.summary().segments;
    let (mut tree, mut parsed) = (old.clone(), 0);
    let mut replace_from = first;
    let mut fresh = Vec::new();
    let replace = |tree: &Tree, old_range: Range<u32>, fresh| {
        // Earlier splices have renumbered the segments, but their distance from the end holds.
        let now = |number: u32| tree.summary().segments - (total - number);
        tree.splice(now(old_range.start)..now(old_range.end), fresh)
    };
    loop {
        // Aim for an old boundary, unless that makes the segment too small or too large.
        let earliest = builder.offset + options.segment_size / 4 + 1;
        let boundary = old_segments
            .advance_to_boundary(|end| moved(end).filter(|&end| end >= earliest), total);
        let aim = boundary
            .map(|(end, _)| end)
            .filter(|end| end - builder.offset <= options.segment_size * 3 / 2 + 1);
        let segment = builder.segment(aim);
        parsed += segment.summary.bytes as usize;
        fresh.push(segment);
        if builder.finished {
            return (replace(&tree, replace_from..total, fresh), parsed);
        }
        let Some((_, placed)) = boundary.filter(|&(end, _)| end == builder.offset) else {
            continue;
        };
        old_segments.advance();
        if *placed.segment.state != builder.oracle.state {
            continue;
        }
        let next = placed.number() + 1;
        let converged = old_segments.stack == builder.oracle.stack;
        let resume_at = if converged {
            total
        } else {
            old_segments.keep_unaffected(&mut builder).unwrap_or(next)
        };
        if resume_at > next {
            tree = replace(&tree, replace_from..next, std::mem::take(&mut fresh));
            replace_from = resume_at;
        }
        if resume_at == total {
            return (tree, parsed);
        }
    }
}

/// A cursor over the old segments, with the oracle's old stack at the start of the next one.
struct OldSegments<'a, I: Iterator<Item = PlacedSegment<'a>>> {
    segments: std::iter::Peekable<I>,
    stack: Vec<Frame>,
}

impl<'a, I: Iterator<Item = PlacedSegment<'a>>> OldSegments<'a, I> {
    fn advance(&mut self) {
        if let Some(placed) = self.segments.next() {
            placed.segment.replay(&mut self.stack);
        }
    }

    /// Advances until the next segment has an end that `accept` maps to an offset in the new text.
    /// The end of the last segment is not a boundary.
    fn advance_to_boundary(
        &mut self,
        accept: impl Fn(usize) -> Option<usize>,
        total: u32,
    ) -> Option<(usize, PlacedSegment<'a>)> {
        loop {
            let placed = *self.segments.peek().filter(|placed| placed.number() + 1 < total)?;
            match accept(placed.range().end) {
                Some(end) => return Some((end, placed)),
                None => self.advance(),
            }
        }
    }

    /// Moves `builder` past the segments that read none of the frames that the edit changed.
    /// Returns the number of the next segment to parse, or `None` if no segment could be kept.
    fn keep_unaffected(&mut self, builder: &mut Builder<'_>) -> Option<u32> {
        let mut last: Option<(u32, &State)> = None;
        while let Some(&placed) = self.segments.peek()
            && builder.offset + (placed.segment.summary.bytes as usize) < builder.text_len()
            && is_unaffected(placed.segment, &self.stack, &builder.oracle.stack)
        {
            placed.segment.replay(&mut builder.oracle.stack);
            builder.offset += placed.segment.summary.bytes as usize;
            last = Some((placed.number() + 1, &placed.segment.state));
            self.advance();
        }
        let (next, state) = last?;
        builder.oracle.state = state.clone();
        Some(next)
    }
}

/// Whether `segment` parses the same from the `new` stack as it did from the `old` one.
fn is_unaffected(segment: &Segment, old: &[Frame], new: &[Frame]) -> bool {
    let touched = segment.frames_touched();
    let is_within_limit = |stack: &[Frame]| stack.len() + (segment.max_depth as usize) < MAX_DEPTH;
    !segment.recovered
        && old.len().min(new.len()) >= touched
        && old[old.len() - touched..] == new[new.len() - touched..]
        && is_within_limit(new)
}

/// The number of the first segment that depends on the byte at `offset`.
fn first_affected(tree: &Tree, offset: usize, lookahead: usize) -> u32 {
    let from = tree
        .at_offset(offset.saturating_sub(lookahead + MARGIN))
        .map_or(0, |placed| placed.number());
    let mut nearby = tree.iter(from);
    let affected = nearby
        .find(|placed| placed.range().end + usize::from(placed.segment.bytes_read_after) > offset);
    affected.map_or(0, |placed| placed.number())
}

/// The oracle as it was at the start of segment `number`.
pub(super) fn checkpoint(tree: &Tree, number: u32, options: Options) -> Oracle {
    let mut oracle = Oracle::new(options);
    if options.language == Language::Grammar {
        return oracle;
    }
    let mut source = number.checked_sub(1).and_then(|previous| tree.get(previous));
    if let Some(placed) = source {
        oracle.state = State::clone(&placed.segment.state);
    }
    // Collect frames from the top down. Each is in the last segment that touched its level.
    let mut missing = source.map_or(0, |placed| placed.before.then(placed.segment.summary).excess);
    while let Some(placed) = source.filter(|_| missing > 0) {
        let lowest = (placed.before.excess + placed.segment.summary.low() - 1).max(0);
        oracle.stack.extend(placed.segment.frames[..(missing - lowest) as usize].iter().rev());
        missing = lowest;
        source = tree.rfind(placed.number(), |before, sums| before.excess + sums.low() <= missing);
    }
    oracle.stack.reverse();
    oracle
}
