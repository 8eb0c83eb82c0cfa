//! Patches the segments after an edit.
//!
//! The oracle resumes at the last checkpoint that no changed byte had a say in. At each old
//! boundary after the edit, its state and stack are held against the old ones. If all is equal,
//! the rest of the index stands. If only outer frames differ, as after typing `[` in a long array,
//! the segments that never reach those frames stand too.

use std::ops::Range;

use super::{
    build::Builder,
    segment::Segment,
    tree::{Placed, Tree},
};
use crate::{
    Language, Options, Text,
    oracle::{Frame, MARGIN, MAX_DEPTH, Oracle, State},
};

/// The tree for `text`, which differs from the old text in that `new_len` bytes have replaced
/// `range`; and how many bytes were parsed.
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
    let mut old_run = OldRun { segments: old.iter(first).peekable(), stack: oracle.stack.clone() };
    let start = old_run.segments.peek().map_or(0, |placed| placed.range().start);
    let mut builder = Builder::new(text, oracle, start);

    let total = old.summary().segments;
    let (mut tree, mut parsed) = (old.clone(), 0);
    let mut replace_from = first;
    let mut fresh = Vec::new();
    let replace = |tree: &Tree, old_range: Range<u32>, fresh| {
        // Earlier splices have changed the numbers, but not as counted from the end.
        let now = |number: u32| tree.summary().segments - (total - number);
        tree.splice(now(old_range.start)..now(old_range.end), fresh)
    };
    loop {
        // Aim for an old boundary, unless that makes the segment too small or too large.
        let earliest = builder.offset + options.segment_size / 4 + 1;
        let boundary = old_run.pass_to(|end| moved(end).filter(|&end| end >= earliest), total);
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
        old_run.pass();
        if *placed.segment.state != builder.oracle.state {
            continue;
        }
        let next = placed.number() + 1;
        let converged = old_run.stack == builder.oracle.stack;
        let resume_at =
            if converged { total } else { old_run.pass_unaffected(&mut builder).unwrap_or(next) };
        if resume_at > next {
            tree = replace(&tree, replace_from..next, std::mem::take(&mut fresh));
            replace_from = resume_at;
        }
        if resume_at == total {
            return (tree, parsed);
        }
    }
}

/// The old segments, and the stack that the oracle had before the next of them.
struct OldRun<'a, I: Iterator<Item = Placed<'a>>> {
    segments: std::iter::Peekable<I>,
    stack: Vec<Frame>,
}

impl<'a, I: Iterator<Item = Placed<'a>>> OldRun<'a, I> {
    fn pass(&mut self) {
        if let Some(placed) = self.segments.next() {
            placed.segment.replay(&mut self.stack);
        }
    }

    /// Passes segments until one is next whose end `accept` takes. The last has no boundary.
    fn pass_to(
        &mut self,
        accept: impl Fn(usize) -> Option<usize>,
        total: u32,
    ) -> Option<(usize, Placed<'a>)> {
        loop {
            let placed = *self.segments.peek().filter(|placed| placed.number() + 1 < total)?;
            match accept(placed.range().end) {
                Some(end) => return Some((end, placed)),
                None => self.pass(),
            }
        }
    }

    /// Moves `builder` over the segments that read none of the frames that differ, and returns the
    /// number of the first that does, if any were passed.
    fn pass_unaffected(&mut self, builder: &mut Builder<'_>) -> Option<u32> {
        let mut last: Option<(u32, &State)> = None;
        while let Some(&placed) = self.segments.peek()
            && builder.offset + (placed.segment.summary.bytes as usize) < builder.text_len()
            && is_unaffected(placed.segment, &self.stack, &builder.oracle.stack)
        {
            placed.segment.replay(&mut builder.oracle.stack);
            builder.offset += placed.segment.summary.bytes as usize;
            last = Some((placed.number() + 1, &placed.segment.state));
            self.pass();
        }
        let (next, state) = last?;
        builder.oracle.state = state.clone();
        Some(next)
    }
}

fn is_unaffected(segment: &Segment, old: &[Frame], new: &[Frame]) -> bool {
    let touched = segment.frames_touched();
    let is_within_limit = |stack: &[Frame]| stack.len() + (segment.max_depth as usize) < MAX_DEPTH;
    !segment.recovered
        && old.len().min(new.len()) >= touched
        && old[old.len() - touched..] == new[new.len() - touched..]
        && is_within_limit(new)
}

/// The number of the first segment that the byte at `offset` had a say in.
fn first_affected(tree: &Tree, offset: usize, lookahead: usize) -> u32 {
    let from = tree
        .at_offset(offset.saturating_sub(lookahead + MARGIN))
        .map_or(0, |placed| placed.number());
    let mut nearby = tree.iter(from);
    let affected =
        nearby.find(|placed| placed.range().end + usize::from(placed.segment.reach) > offset);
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
        source = tree.rfind(placed.number(), |before, run| before.excess + run.low() <= missing);
    }
    oracle.stack.reverse();
    oracle
}
