//! Collects one run of the oracle for a segment.

use std::ops::Range;

use super::segment::Note;
use crate::{
    oracle::{At, Leaf, Mark, NodeSink, Oracle, Outcome, Shape, Sink, Window},
    succinct::Nodes,
};

/// TY: whether a node is in flow style, and whether it is a mapping.
///
/// A block collection is never a leaf in BP, so among leaves its codes are free for scalars and
/// empty nodes. A scalar inside a flow collection shares its code with `[]`.
pub(super) mod ty {
    pub(in crate::index) const MAPPING_OR_EMPTY: u8 = 1;
    pub(in crate::index) const FLOW: u8 = 2;
}

/// About what dense text has.
const BYTES_PER_NODE: usize = 10;

/// `TYPED`: whether to keep TY. Only YAML needs it; elsewhere a node's first byte tells its type.
#[derive(Debug, Default)]
pub(super) struct SegmentSink<const TYPED: bool> {
    starts: Vec<i32>,
    depths: Vec<i16>,
    types: Vec<u8>,
    len: usize,
    depth: i16,
    carried_end: Option<i32>,
    /// A leaf's end is recorded only while the segment has at most this many nodes. That is 0,
    /// which selects a leaf from an earlier segment, unless every end is needed.
    ends_up_to: usize,
    notes: Vec<Note>,
}

/// What one run found.
pub(super) struct Found<'a> {
    pub(super) nodes: Nodes<'a>,
    pub(super) notes: &'a [Note],
    pub(super) excess: i16,
    pub(super) carried_end: Option<i32>,
}

impl<const TYPED: bool> SegmentSink<TYPED> {
    /// Runs `oracle` over `window`.
    pub(super) fn collect(
        &mut self,
        oracle: &mut Oracle,
        window: Window<'_>,
    ) -> (Outcome, Found<'_>) {
        (self.len, self.depth, self.carried_end) = (0, 0, None);
        // A template's text does not show where its leaves end: the oracle read a masked copy.
        self.ends_up_to = if oracle.options.template.is_some() { usize::MAX } else { 0 };
        self.notes.clear();
        if self.starts.is_empty() {
            self.grow(window.stop / BYTES_PER_NODE);
        }
        let outcome = oracle.run(window, self);
        let types = if TYPED { &self.types[..self.len] } else { &[] };
        let nodes =
            Nodes { starts: &self.starts[..self.len], depths: &self.depths[..self.len], types };
        (
            outcome,
            Found { nodes, notes: &self.notes, excess: self.depth, carried_end: self.carried_end },
        )
    }

    #[inline(always)]
    fn push(&mut self, start: At, content: At, code: u8) {
        let node = self.len;
        if node >= self.starts.len() {
            self.grow(1);
        }
        self.starts[node] = start as i32;
        self.depths[node] = self.depth;
        if TYPED {
            self.types[node] = code;
        }
        self.len = node + 1;
        if content != start && self.ends_up_to > 0 {
            self.mark(Mark::Content, content..content);
        }
    }

    #[cold]
    fn note_end(&mut self, end: At) {
        match self.len {
            0 => self.carried_end = Some(end as i32),
            _ => self.mark(Mark::End, end..end),
        }
    }

    #[cold]
    fn grow(&mut self, more: usize) {
        let capacity = 2 * self.len + more + 16;
        self.starts.resize(capacity, 0);
        self.depths.resize(capacity, 0);
        self.types.resize(if TYPED { capacity } else { 0 }, 0);
    }
}

impl<const TYPED: bool> NodeSink for SegmentSink<TYPED> {
    #[inline(always)]
    fn open(&mut self, shape: Shape, _: bool, start: At, content: At) {
        let flow = if shape.is_flow() { ty::FLOW } else { 0 };
        self.push(start, content, flow | if shape.is_mapping() { ty::MAPPING_OR_EMPTY } else { 0 });
        self.depth += 1;
    }

    #[inline(always)]
    fn close(&mut self, _: Shape, _: At) {
        self.depth -= 1;
    }

    #[inline(always)]
    fn leaf(&mut self, leaf: Leaf, _: bool, start: At, content: At) {
        let code = match leaf {
            Leaf::InBlock => 0,
            Leaf::Empty => ty::MAPPING_OR_EMPTY,
            Leaf::InFlow => ty::FLOW,
        };
        self.push(start, content, code);
    }

    #[inline(always)]
    fn end_leaf(&mut self, end: At) {
        if self.len <= self.ends_up_to {
            self.note_end(end);
        }
    }
}

impl<const TYPED: bool> Sink for SegmentSink<TYPED> {
    const NEEDS_ENDS: bool = false;

    #[inline(always)]
    fn nodes(&mut self, count: usize) -> impl NodeSink {
        if self.len + count >= self.starts.len() {
            self.grow(count);
        }
        let end = self.starts.len().min(self.depths.len());
        let (starts, depths) = (&mut self.starts[..end], &mut self.depths[..end]);
        UntypedWriter {
            starts,
            depths,
            len: self.len,
            depth: self.depth,
            write_back: (&mut self.len, &mut self.depth),
        }
    }

    #[inline(always)]
    fn fields(&mut self, start: At, base: At, ends: &[u16]) {
        const GROUP: usize = 16;
        let (node, count) = (self.len, ends.len());
        if node + count + GROUP >= self.starts.len() {
            self.grow(count + GROUP);
        }
        self.starts[node] = start as i32;
        for (start, &end) in self.starts[node + 1..][..count].iter_mut().zip(ends) {
            *start = base as i32 + i32::from(end) + 1;
        }
        // Whole groups: the surplus is written over by the next row.
        self.depths[node..].as_chunks_mut::<GROUP>().0[..count.div_ceil(GROUP)]
            .fill([self.depth; GROUP]);
        self.len = node + count;
    }

    fn mark(&mut self, mark: Mark, range: Range<At>) {
        let node = self.len as u32;
        let is_repeat = || {
            self.notes
                .last()
                .is_some_and(|last| last.mark == Mark::SkippedText && last.node == node)
        };
        // A tag is read from the text, where its node starts.
        if mark != Mark::Tag && !(mark == Mark::SkippedText && is_repeat()) {
            let (start, len) = (range.start as i32, range.len() as u16);
            self.notes.push(Note { mark, node, start, len, depth: self.depth });
        }
    }
}

/// Adds nodes for a language that keeps no TY.
struct UntypedWriter<'a> {
    starts: &'a mut [i32],
    depths: &'a mut [i16],
    len: usize,
    depth: i16,
    /// Where `len` and `depth` are written back on drop.
    write_back: (&'a mut usize, &'a mut i16),
}

impl NodeSink for UntypedWriter<'_> {
    #[inline(always)]
    fn open(&mut self, _: Shape, _: bool, start: At, _: At) {
        self.leaf(Leaf::InFlow, false, start, start);
        self.depth += 1;
    }

    #[inline(always)]
    fn close(&mut self, _: Shape, _: At) {
        self.depth -= 1;
    }

    #[inline(always)]
    fn leaf(&mut self, _: Leaf, _: bool, start: At, _: At) {
        self.starts[self.len] = start as i32;
        self.depths[self.len] = self.depth;
        self.len += 1;
    }

    #[inline(always)]
    fn end_leaf(&mut self, _: At) {}
}

impl Drop for UntypedWriter<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        (*self.write_back.0, *self.write_back.1) = (self.len, self.depth);
    }
}
