//! Parts: the public view of the segments, one for each. An analysis that caches its results by
//! part is as incremental as the index.

use std::{
    hash::{DefaultHasher, Hasher},
    ops::Range,
};

use super::{
    AnyIndex, Index,
    edit::checkpoint,
    tokens::from_segment,
    tree::{PlacedSegment, Subtree},
};
use crate::{
    Event, EventKind, Language, OpenNode, Text, Tokens,
    oracle::{MARGIN, NodeSink, Oracle, Window, stop_near},
    stream::{EventSink, Source},
};

/// How much is read at a time to find the end of a part's last scalar.
const TAIL: usize = 256;

/// The text of one segment of an index. Most parts keep their [stamp](Part::stamp) through an edit,
/// so what was worked out from their events can be kept too.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    index: &'a AnyIndex<'a>,
    placed: PlacedSegment<'a>,
    stamp: u64,
}

/// One part, or a few smaller groups that follow each other. An edit changes the
/// [stamps](PartGroup::stamp) of only a few groups on each level, so an analysis that also keeps its
/// results by group need not visit every part.
#[derive(Clone, Copy)]
pub struct PartGroup<'a> {
    index: &'a AnyIndex<'a>,
    subtree: Subtree<'a>,
    stamp: u64,
}

impl<T: Text> Index<T> {
    /// The parts, which cover the text in order.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        let segments: Vec<_> = self.tree.iter(0).collect();
        (0..segments.len()).map(move |number| {
            let (placed, onward) = (segments[number], segments[number..].iter().copied());
            let stamp = stamp(placed.segment.id, placed.segment.summary.nodes > 0, onward);
            Part { index: self, placed, stamp }
        })
    }

    /// The largest groups of parts. There are few, and they cover the text in order.
    pub fn part_groups(&self) -> impl Iterator<Item = PartGroup<'_>> {
        self.tree.subtrees().map(|subtree| PartGroup::new(self, subtree))
    }
}

/// The stamp of the segment or branch `id`. `onward` starts with its last segment.
fn stamp<'a>(id: u64, has_nodes: bool, mut onward: impl Iterator<Item = PlacedSegment<'a>>) -> u64 {
    let mut stamp = DefaultHasher::new();
    stamp.write_u64(id);
    // The last scalar or comment may go on, at most until the next node.
    let mut earlier = onward.next();
    while earlier.is_some_and(|earlier| has_nodes || earlier.segment.state.unfinished().trivia)
        && let Some(later) = onward.next()
    {
        stamp.write_u64(later.segment.id);
        earlier = Some(later).filter(|later| later.segment.summary.nodes == 0);
    }
    stamp.finish()
}

impl<'a> PartGroup<'a> {
    fn new(index: &'a AnyIndex<'a>, subtree: Subtree<'a>) -> PartGroup<'a> {
        let sums = subtree.summary();
        let onward = index.tree.iter(subtree.before.segments + sums.segments - 1);
        PartGroup { index, subtree, stamp: stamp(subtree.id(), sums.nodes > 0, onward) }
    }

    /// Groups with equal stamps have parts with equal [stamps](Part::stamp).
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// The group's range in the text.
    pub fn range(&self) -> Range<usize> {
        let start = self.subtree.before.bytes as usize;
        start..start + self.subtree.summary().bytes as usize
    }

    /// The part, if the group is a single one. Both have the same stamp.
    pub fn part(&self) -> Option<Part<'a>> {
        Some(Part { index: self.index, placed: self.subtree.segment()?, stamp: self.stamp })
    }

    /// The smaller groups that it is made of. A single part has none.
    pub fn children(&self) -> impl Iterator<Item = PartGroup<'a>> + use<'a> {
        let index = self.index;
        self.subtree.children().map(move |subtree| PartGroup::new(index, subtree))
    }
}

impl<'a> Part<'a> {
    /// Parts with equal stamps have the same events and tokens, counted from their starts.
    pub fn stamp(&self) -> u64 {
        self.stamp
    }

    /// The part's range in the text.
    pub fn range(&self) -> Range<usize> {
        self.placed.range()
    }

    /// The tokens that begin in this part. Those of all parts, in order, are the text's tokens,
    /// except that blanks, actions and skipped text may be cut in two between parts.
    ///
    /// A scalar is never cut, and stays with its block header, so the tokens may reach beyond
    /// [`Part::range`]. The next part's tokens then start that much later.
    pub fn tokens(&self) -> Tokens<'a> {
        let number = self.placed.number();
        let later_parts = self.index.tree.iter(number + 1).map(|placed| placed.range());
        from_segment(self.index, number).into_part(self.range().end, later_parts)
    }

    /// The document and the collections that are open before this part's first token, outermost
    /// first. The stamp does not cover them: an edit far above can change the outer ones.
    pub fn open_nodes(&self) -> Vec<OpenNode> {
        let oracle = checkpoint(&self.index.tree, self.placed.number(), self.index.options);
        oracle.stack.into_iter().map(OpenNode::of).collect()
    }

    /// Gives `visit` the events that a [`Parser`](crate::Parser) has for this part, except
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
                return sink.end_leaf(oracle.state.places()[0]);
            }
            let window = text.read(offset..offset + TAIL + lookahead + MARGIN);
            let last = offset + window.len() == text.len();
            offset += oracle
                .run(Window { text: &window, stop: stop_near(&window, TAIL, 0), last }, sink)
                .consumed;
        }
    }
}
