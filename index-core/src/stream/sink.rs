//! Collects one run of the oracle as events.

use std::ops::Range;

use super::{Event, EventKind};
use crate::{
    Kind, Options,
    fault::{Fault, FollowUpFilter},
    oracle::{At, Leaf, Mark, NodeSink, Shape, Sink},
};

/// An event without its text.
#[derive(Clone, Copy, Debug)]
struct Record {
    start: usize,
    end: usize,
    kind: EventKind,
    is_key: bool,
    /// For a problem, its place among the run's faults.
    fault: u32,
}

/// Where the text of a run's events is.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// The run's window, and its offset.
    pub(crate) text: &'a [u8],
    pub(crate) start: usize,
    /// The first bytes of the leaf that was open when the run began.
    pub(crate) carried: &'a [u8],
}

#[derive(Debug)]
pub(crate) struct EventSink {
    options: Options,
    records: Vec<Record>,
    faults: Vec<Fault>,
    /// The offset of the run's window.
    base: usize,
    /// Where the open collections start.
    pub(super) open: Vec<usize>,
    /// The latest leaf. Its kind is `Alias` from the mark that announces one.
    leaf: Record,
    is_leaf_open: bool,
    /// Up to here, the text of the open leaf has been given in pieces.
    pieces_to: Option<usize>,
    follow_ups: FollowUpFilter,
}

impl EventSink {
    pub(crate) fn new(options: Options) -> EventSink {
        EventSink {
            options,
            records: Vec::new(),
            faults: Vec::new(),
            base: 0,
            open: Vec::new(),
            leaf: Record { start: 0, end: 0, kind: EventKind::Scalar, is_key: false, fault: 0 },
            is_leaf_open: false,
            pieces_to: None,
            follow_ups: FollowUpFilter::default(),
        }
    }

    /// Forgets the input, and keeps the buffer.
    pub(super) fn reset(&mut self) {
        *self = EventSink {
            records: std::mem::take(&mut self.records),
            ..EventSink::new(self.options)
        };
    }

    /// Drops the events, for a run whose window is at `offset`.
    pub(crate) fn begin(&mut self, offset: usize) {
        self.records.clear();
        self.faults.clear();
        self.base = offset;
    }

    /// Where the leaf starts that has not ended yet.
    pub(crate) fn open_leaf(&self) -> Option<usize> {
        self.is_leaf_open.then_some(self.leaf.start)
    }

    pub(super) fn latest_leaf(&self) -> usize {
        self.leaf.start
    }

    /// Gives the open leaf's text up to `end` as pieces, once it has outgrown the lookahead.
    pub(super) fn flush_pieces(&mut self, end: usize) {
        if !self.is_leaf_open || end - self.leaf.start <= self.options.lookahead {
            return;
        }
        let from = self.pieces_to.unwrap_or(self.leaf.start);
        // A piece lies in the carried text or in the window, not in both.
        for piece in [from..self.base.min(end), from.max(self.base)..end] {
            if !piece.is_empty() {
                self.push(EventKind::Piece, self.leaf.is_key, piece);
            }
        }
        self.pieces_to = Some(end);
    }

    #[inline]
    pub(crate) fn events<'a>(&'a self, source: Source<'a>) -> impl Iterator<Item = Event<'a>> {
        self.records.iter().map(move |&Record { start, end, kind, is_key, fault }| {
            let is_problem = kind == EventKind::Problem;
            let text = match start.checked_sub(source.start) {
                _ if is_problem
                    || (kind == EventKind::Scalar && end - start > self.options.lookahead) =>
                {
                    None
                }
                Some(at) => source.text.get(at..at + (end - start)),
                None => source.carried.get(..end - start),
            };
            Event {
                kind,
                range: start..end,
                is_key,
                text: text.unwrap_or_default(),
                fault: if is_problem { self.faults.get(fault as usize).copied() } else { None },
                options: &self.options,
            }
        })
    }

    #[inline(always)]
    fn offset(&self, at: At) -> usize {
        self.base.wrapping_add_signed(at)
    }

    #[inline(always)]
    fn push(&mut self, kind: EventKind, is_key: bool, range: Range<usize>) {
        self.records.push(Record { start: range.start, end: range.end, kind, is_key, fault: 0 });
    }

    fn problem(&mut self, fault: Fault, range: Range<usize>) {
        if self.follow_ups.admits(fault) {
            let Range { start, end } = range;
            let number = self.faults.len() as u32;
            self.records.push(Record {
                start,
                end,
                kind: EventKind::Problem,
                is_key: false,
                fault: number,
            });
            self.faults.push(fault);
        }
    }
}

impl NodeSink for EventSink {
    #[inline(always)]
    fn open(&mut self, shape: Shape, is_key: bool, _: At, content: At) {
        let at = self.offset(content);
        self.open.push(at);
        self.push(EventKind::Open(Kind::of(shape)), is_key, at..at);
    }

    #[inline(always)]
    fn close(&mut self, shape: Shape, end: At) {
        let at = self.offset(end);
        self.open.pop();
        self.push(EventKind::Close(Kind::of(shape)), false, at..at);
    }

    #[inline(always)]
    fn leaf(&mut self, _: Leaf, is_key: bool, _: At, content: At) {
        (self.leaf.start, self.leaf.is_key, self.is_leaf_open) =
            (self.offset(content), is_key, true);
    }

    #[inline(always)]
    fn end_leaf(&mut self, end: At) {
        // A run that starts at a checkpoint may end a leaf that it never saw.
        if self.is_leaf_open {
            let end = self.offset(end);
            if end - self.leaf.start > self.options.lookahead {
                self.flush_pieces(end);
            }
            self.records.push(Record { end, ..self.leaf });
            (self.leaf.kind, self.is_leaf_open, self.pieces_to) = (EventKind::Scalar, false, None);
        }
    }
}

impl Sink for EventSink {
    const NEEDS_ENDS: bool = true;

    #[inline(always)]
    fn nodes(&mut self, _: usize) -> impl NodeSink {
        self
    }

    fn mark(&mut self, mark: Mark, range: Range<At>) {
        let range = self.offset(range.start)..self.offset(range.end);
        let first_byte = |start: usize| start..start + 1;
        match mark {
            Mark::Alias => self.leaf.kind = EventKind::Alias,
            Mark::Anchor => self.push(EventKind::Anchor, false, range),
            Mark::Tag => self.push(EventKind::Tag, false, range),
            Mark::Comment => self.push(EventKind::Comment, false, range),
            Mark::Problem(fault) => self.problem(fault, range),
            Mark::ProblemAtLeaf(fault) => self.problem(fault, first_byte(self.leaf.start)),
            Mark::ProblemAtCollection(fault) => {
                self.problem(fault, first_byte(self.open.last().map_or(0, |&at| at)))
            }
            Mark::SkippedText | Mark::ExactEnd { .. } | Mark::End | Mark::Content => {}
        }
    }
}
