//! Runs the oracle over text, one segment at a time.

use std::sync::Arc;

use super::{
    segment::{Note, Segment, Summary, next_id},
    sink::SegmentSink,
};
use crate::{
    Kernel, Text,
    bytes::line_end,
    oracle::{MARGIN, Oracle, Outcome, State, Window, stop_near},
    simd::{Isa, Task},
    succinct::{Encoded, Nodes},
};

/// How far a segment's end may move to fall on the start of a line, where checkpoints are alike
/// and the oracle has not looked ahead.
const SNAP_FRACTION: usize = 16;
/// How many different checkpoints are remembered, to share them between segments.
const SHARED_STATES: usize = 8;

pub(super) struct Builder<'a> {
    text: &'a dyn Text,
    pub(super) oracle: Oracle,
    pub(super) offset: usize,
    pub(super) finished: bool,
    typed: SegmentSink<true>,
    untyped: SegmentSink<false>,
    states: Vec<Arc<State>>,
}

impl<'a> Builder<'a> {
    /// `oracle` is as it was at `offset`.
    pub(super) fn new(text: &'a dyn Text, oracle: Oracle, offset: usize) -> Self {
        Builder {
            text,
            oracle,
            offset,
            finished: false,
            typed: SegmentSink::default(),
            untyped: SegmentSink::default(),
            states: Vec::new(),
        }
    }

    pub(super) fn text_len(&self) -> usize {
        self.text.len()
    }

    /// Parses the next segment. It ends at `end` if the oracle can suspend there; with no `end` it
    /// has the usual size.
    pub(super) fn segment(&mut self, end: Option<usize>) -> Arc<Segment> {
        let options = self.oracle.options;
        let size = end.map_or(options.segment_size, |end| end - self.offset);
        let snap = if end.is_some() { 0 } else { size / SNAP_FRACTION };
        let text =
            self.text.read(self.offset..self.offset + size + snap + options.lookahead + MARGIN);
        let last = self.offset + text.len() == self.text.len();
        let window = Window { text: &text, stop: stop_near(&text, size, snap), last };

        let (outcome, found) = match options.language.is_yaml() {
            true => self.typed.collect(&mut self.oracle, window),
            false => self.untyped.collect(&mut self.oracle, window),
        };
        let (summary, max_depth) =
            summarize(options.kernel, found.nodes, outcome.consumed, found.notes, found.excess);
        let stack = &self.oracle.stack;
        let kept = usize::from(summary.excess.abs_diff(summary.low())) + 1;
        let segment = Segment {
            id: next_id(),
            summary,
            nodes: Encoded::new(options.kernel, found.nodes),
            notes: found.notes.into(),
            carried_end: found.carried_end,
            frames: stack[stack.len().saturating_sub(kept)..].into(),
            state: self.shared_state(),
            bytes_read_after: bytes_read_after(&text, outcome, options.lookahead),
            max_depth,
            recovered: outcome.recovered,
        };
        self.offset += outcome.consumed;
        self.finished = outcome.finished;
        Arc::new(segment)
    }

    fn shared_state(&mut self) -> Arc<State> {
        if let Some(known) = self.states.iter().find(|known| ***known == self.oracle.state) {
            return Arc::clone(known);
        }
        let state = Arc::new(self.oracle.state.clone());
        self.states.truncate(SHARED_STATES - 1);
        self.states.insert(0, Arc::clone(&state));
        state
    }
}

/// How many bytes after a run's end the oracle may have read: to the end of the line, or as far
/// as it peeked.
fn bytes_read_after(text: &[u8], outcome: Outcome, lookahead: usize) -> u16 {
    let Outcome { consumed, peeked, .. } = outcome;
    let line = line_end(&text[..text.len().min(consumed + lookahead)], consumed.saturating_sub(1));
    ((line + 2).max(peeked + 1).max(consumed + 1) - consumed) as u16
}

/// The sums for a segment, and the depth of its deepest node.
fn summarize(
    kernel: Kernel,
    nodes: Nodes<'_>,
    bytes: usize,
    notes: &[Note],
    excess: i16,
) -> (Summary, i16) {
    let (min_depth, min_count, max_depth) = kernel.run(DepthRange(nodes.depths));
    let summary = Summary {
        segments: 1,
        bytes: bytes as u32,
        nodes: nodes.depths.len() as u32,
        has_notes: !notes.is_empty(),
        has_problems: notes.iter().any(|note| note.mark.is_problem()),
        excess,
        min_depth,
        min_count,
    };
    (summary, max_depth)
}

/// A segment for nodes that no oracle found.
#[cfg(feature = "grammar")]
pub(super) fn segment_of(
    nodes: Nodes<'_>,
    bytes: usize,
    excess: i16,
    options: crate::Options,
) -> Arc<Segment> {
    let (summary, max_depth) = summarize(options.kernel, nodes, bytes, &[], excess);
    Arc::new(Segment {
        id: next_id(),
        summary,
        nodes: Encoded::new(options.kernel, nodes),
        notes: Box::default(),
        carried_end: None,
        frames: Box::default(),
        state: Arc::new(State::Idle),
        bytes_read_after: 0,
        max_depth,
        recovered: false,
    })
}

/// Finds the least depth, how many nodes have it, and the greatest depth. It is a [`Task`] so that
/// the compiler may use the widest vectors.
struct DepthRange<'a>(&'a [i16]);

impl Task for DepthRange<'_> {
    type Output = (i16, u32, i16);

    #[inline(always)]
    fn run(self, _: impl Isa) -> Self::Output {
        let (min, max) = self.0.iter().fold((Summary::EMPTY.min_depth, 0), |(min, max), &depth| {
            (min.min(depth), max.max(depth))
        });
        (min, self.0.iter().map(|&depth| u32::from(depth == min)).sum(), max)
    }
}
