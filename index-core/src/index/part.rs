//! The index as a row of parts, for analyses that are to be as incremental as the index is.

use std::{
    hash::{DefaultHasher, Hasher},
    ops::Range,
};

use super::{AnyIndex, Index, build::stop, edit::checkpoint, tree::Placed};
use crate::{
    Event, EventKind, Language, Text,
    oracle::{MARGIN, Oracle, Window},
    stream::{EventSink, Source},
};

/// How much is read at a time to find the end of a part's last scalar.
const TAIL: usize = 256;

/// A stretch of an indexed text. Most parts keep their [stamp](Part::stamp) through an edit, so
/// what was worked out from their events can be kept too.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    index: &'a AnyIndex<'a>,
    placed: Placed<'a>,
    stamp: u64,
}

impl<T: Text> Index<T> {
    /// The parts, which cover the text in order.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let segments: Vec<_> = self.tree.iter(0).collect();
        (0..segments.len()).map(move |number| {
            let placed = segments[number];
            let mut stamp = DefaultHasher::new();
            stamp.write_u64(placed.segment.id);
            // Its last scalar may go on until the next node.
            for later in segments[number + 1..].iter().filter(|_| placed.segment.summary.nodes > 0)
            {
                stamp.write_u64(later.segment.id);
                if later.segment.summary.nodes > 0 {
                    break;
                }
            }
            Part { index: self, placed, stamp: stamp.finish() }
        })
    }
}

impl Part<'_> {
    /// Parts with equal stamps have the same events, counted from their starts.
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// Its bytes.
    pub fn range(&self) -> Range<usize> {
        self.placed.range()
    }

    /// Gives `visit` the events that a [`Parser`](crate::Parser) has for this part, but for
    /// problems and pieces. A scalar belongs to the part that it starts in; if it is too long to
    /// have its text in the event, its range may be cut short.
    pub fn events(&self, mut visit: impl FnMut(Event<'_>)) {
        let (text, options) = (&self.index.text, self.index.options);
        if options.language == Language::Grammar {
            return;
        }
        let mut oracle = checkpoint(&self.index.tree, self.placed.number(), options);
        let mut sink = EventSink::new(options);
        let is_last = self.placed.number() + 1 == self.index.tree.summary().segments;
        let range = self.range();

        let window = text.read(range.start..range.end + options.lookahead + MARGIN);
        let last = range.start + window.len() == text.len() && (is_last || range.end < text.len());
        sink.begin(range.start);
        oracle.run(Window { text: &window, stop: range.len(), last }, &mut sink);
        let source = Source { text: &window, start: range.start, carried: &[] };
        let is_wanted =
            |event: &Event<'_>| !matches!(event.kind, EventKind::Problem | EventKind::Piece);
        sink.events(source).filter(is_wanted).for_each(&mut visit);

        if let Some(start) = sink.open_leaf() {
            self.finish_leaf(start, &mut oracle, &mut sink);
            let carried = text.read(start..start + options.lookahead);
            let source = Source { text: &[], start: usize::MAX, carried: &carried };
            sink.events(source).find(|event| event.kind == EventKind::Scalar).map(visit);
        }
    }

    /// Reads on until the leaf at `start` ends, or has become long.
    fn finish_leaf(&self, start: usize, oracle: &mut Oracle, sink: &mut EventSink) {
        let (text, lookahead) = (&self.index.text, self.index.options.lookahead);
        let mut offset = self.range().end;
        while sink.open_leaf() == Some(start) {
            sink.begin(offset);
            if offset.saturating_add_signed(oracle.state.places()[0]) > start + lookahead {
                return crate::oracle::Sink::end_leaf(sink, oracle.state.places()[0]);
            }
            let window = text.read(offset..offset + TAIL + lookahead + MARGIN);
            let last = offset + window.len() == text.len();
            offset += oracle
                .run(Window { text: &window, stop: stop(&window, TAIL, 0), last }, sink)
                .consumed;
        }
    }
}
