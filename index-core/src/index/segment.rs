//! One immutable piece of the index. Nothing in it is absolute: offsets count from its first
//! byte, node numbers from its first node, and depths from the depth at its start.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use crate::{
    oracle::{Frame, Mark, State},
    succinct::Encoded,
};

#[derive(Debug)]
pub(crate) struct Segment {
    /// Unique in the process.
    pub(crate) id: u64,
    pub(crate) summary: Summary,
    pub(crate) nodes: Encoded,
    /// Sorted by node, since that is the order in which they were found.
    pub(crate) notes: Box<[Note]>,
    /// The oracle's state at the end: with the frames, the next segment's checkpoint.
    pub(crate) state: Arc<State>,
    /// The top of the stack at the end: the frames that this segment opened or may have changed.
    /// The frames further out are stored in earlier segments.
    pub(crate) frames: Box<[Frame]>,
    /// Where a leaf that started in an earlier segment ends, so that a long one is not rescanned.
    pub(crate) carried_end: Option<i32>,
    /// How many bytes after its end the oracle read. An edit there invalidates the segment.
    pub(crate) bytes_read_after: u16,
    /// The depth of its deepest node.
    pub(crate) max_depth: i16,
    /// Whether the oracle recovered from a problem here. If so, the segment may depend on any frame
    /// of the stack, and not only on the [touched](Segment::frames_touched) ones.
    pub(crate) recovered: bool,
}

/// A [`Mark`] and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Note {
    pub(crate) mark: Mark,
    /// How many of the segment's nodes came before it.
    pub(crate) node: u32,
    pub(crate) start: i32,
    pub(crate) len: u16,
    pub(crate) depth: i16,
}

/// The sums over a range of segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) segments: u32,
    pub(crate) bytes: u32,
    pub(crate) nodes: u32,
    pub(crate) has_notes: bool,
    pub(crate) has_problems: bool,
    /// The depth at the end.
    pub(crate) excess: i16,
    /// The depth of the shallowest node.
    pub(crate) min_depth: i16,
    /// How many nodes have that depth.
    pub(crate) min_count: u32,
}

/// A number that no other segment or branch in the process has.
pub(crate) fn next_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Summary {
    pub(crate) const EMPTY: Summary = Summary {
        segments: 0,
        bytes: 0,
        nodes: 0,
        has_notes: false,
        has_problems: false,
        excess: 0,
        min_depth: i16::MAX / 2,
        min_count: 0,
    };

    /// The sums over this range and the `next` one.
    pub(crate) fn then(self, next: Summary) -> Summary {
        let shifted = if next.nodes == 0 { next.min_depth } else { self.excess + next.min_depth };
        let min_depth = self.min_depth.min(shifted);
        let count = |depth, count| if depth == min_depth { count } else { 0 };
        Summary {
            segments: self.segments + next.segments,
            bytes: self.bytes + next.bytes,
            nodes: self.nodes + next.nodes,
            has_notes: self.has_notes | next.has_notes,
            has_problems: self.has_problems | next.has_problems,
            excess: self.excess + next.excess,
            min_depth,
            min_count: count(self.min_depth, self.min_count) + count(shifted, next.min_count),
        }
    }

    /// Whether this range, which follows the range `before`, has a node that is at most `depth`
    /// deep.
    pub(crate) fn reaches(self, before: Summary, depth: i32) -> bool {
        self.nodes > 0 && i32::from(before.excess + self.min_depth) <= depth
    }

    /// The least depth anywhere in the range.
    pub(crate) fn low(self) -> i16 {
        self.min_depth.min(self.excess).min(0)
    }
}

impl Segment {
    /// How many frames of the initial stack the segment closes or changes, counted from the top.
    pub(crate) fn frames_touched(&self) -> usize {
        usize::from(self.summary.low().unsigned_abs()) + 1
    }

    /// Turns the oracle's stack at the start of this segment into the one at its end.
    pub(crate) fn replay(&self, stack: &mut Vec<Frame>) {
        stack.truncate(stack.len().saturating_sub(self.frames_touched()));
        stack.extend_from_slice(&self.frames);
    }

    pub(crate) fn heap_size(&self) -> usize {
        const ARC_HEADER: usize = 2 * size_of::<usize>();
        let state = (ARC_HEADER + size_of::<State>()) / Arc::strong_count(&self.state);
        let lists = size_of_val(&*self.notes) + size_of_val(&*self.frames);
        ARC_HEADER + size_of::<Segment>() + self.nodes.heap_size() + lists + state
    }
}
