//! The segments, in a persistent B-tree of sums.
//!
//! Offsets, node numbers and depths are found by adding up [`Summary`]s on the way down. An edit
//! copies one path, and shares the rest with earlier snapshots.

use std::{ops::Range, sync::Arc};

use super::segment::{Note, Segment, Summary, next_id};

const FANOUT: usize = 16;

#[derive(Clone, Debug)]
pub(crate) struct Tree(Arc<Branch>);

#[derive(Debug)]
struct Branch {
    id: u64,
    summary: Summary,
    /// All segments, or all branches of one height.
    children: Box<[Child]>,
}

#[derive(Clone, Debug)]
enum Child {
    Segment(Arc<Segment>),
    Branch(Arc<Branch>),
}

/// A segment, and the sums over all earlier segments, which turn its relative numbers into
/// absolute ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlacedSegment<'a> {
    pub(crate) segment: &'a Segment,
    pub(crate) before: Summary,
}

/// A branch or a segment, and the sums over all earlier segments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subtree<'a> {
    child: &'a Child,
    pub(crate) before: Summary,
}

impl<'a> Subtree<'a> {
    /// Equal for a subtree that an edit has left alone.
    pub(crate) fn id(self) -> u64 {
        match self.child {
            Child::Segment(segment) => segment.id,
            Child::Branch(branch) => branch.id,
        }
    }

    pub(crate) fn summary(self) -> Summary {
        self.child.summary()
    }

    pub(crate) fn segment(self) -> Option<PlacedSegment<'a>> {
        let Child::Segment(segment) = self.child else { return None };
        Some(PlacedSegment { segment, before: self.before })
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Subtree<'a>> {
        let children = if let Child::Branch(branch) = self.child { &*branch.children } else { &[] };
        Subtree::over(children, self.before)
    }

    fn over(children: &'a [Child], mut sums: Summary) -> impl Iterator<Item = Subtree<'a>> {
        children.iter().map(move |child| {
            let before = sums;
            sums = sums.then(child.summary());
            Subtree { child, before }
        })
    }
}

impl PlacedSegment<'_> {
    pub(crate) fn number(&self) -> u32 {
        self.before.segments
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.before.bytes as usize..(self.before.bytes + self.segment.summary.bytes) as usize
    }

    pub(crate) fn range_of(&self, note: &Note) -> Range<usize> {
        let start = self.offset(note.start as isize);
        start..start + usize::from(note.len)
    }

    /// Converts an offset within the segment to an offset in the text.
    #[inline]
    pub(crate) fn offset(&self, relative: isize) -> usize {
        (self.before.bytes as usize).saturating_add_signed(relative)
    }
}

impl Tree {
    pub(crate) fn new(segments: Vec<Arc<Segment>>) -> Tree {
        Tree::over(segments.into_iter().map(Child::Segment).collect())
    }

    fn over(mut children: Vec<Child>) -> Tree {
        while children.len() > FANOUT {
            children = group(&children);
        }
        match &children[..] {
            [Child::Branch(only)] => Tree::over(only.children.to_vec()),
            _ => Tree(Branch::new(&children)),
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        self.0.summary
    }

    /// The children of the root.
    pub(crate) fn subtrees(&self) -> impl Iterator<Item = Subtree<'_>> {
        Subtree::over(&self.0.children, Summary::EMPTY)
    }

    pub(crate) fn get(&self, number: u32) -> Option<PlacedSegment<'_>> {
        self.find(number, |_, _| true)
    }

    /// The segment that holds `offset`, or the last.
    pub(crate) fn at_offset(&self, offset: usize) -> Option<PlacedSegment<'_>> {
        self.rfind(u32::MAX, |before, _| before.bytes as usize <= offset)
    }

    /// The first segment, from number `from` on, that `holds` what is sought.
    ///
    /// `holds` gets the sums before a subtree and the sums over it. It is asked about subtrees from
    /// left to right, and the search descends into each one for which it returns true.
    pub(crate) fn find(
        &self,
        from: u32,
        mut holds: impl FnMut(Summary, Summary) -> bool,
    ) -> Option<PlacedSegment<'_>> {
        self.0.find(Summary::EMPTY, from, &mut holds)
    }

    /// Like [`Tree::find`], for the last such segment before number `end`.
    pub(crate) fn rfind(
        &self,
        end: u32,
        holds: impl Fn(Summary, Summary) -> bool,
    ) -> Option<PlacedSegment<'_>> {
        self.0.rfind(Summary::EMPTY, end, &holds)
    }

    /// The segments from number `from` on.
    pub(crate) fn iter(&self, from: u32) -> impl Iterator<Item = PlacedSegment<'_>> {
        let mut path = vec![self.0.children.iter()];
        let mut sums = Summary::EMPTY;
        std::iter::from_fn(move || {
            loop {
                let Some(child) = path.last_mut()?.next() else {
                    path.pop();
                    continue;
                };
                let (before, after) = (sums, sums.then(child.summary()));
                match child {
                    _ if after.segments <= from => sums = after,
                    Child::Branch(branch) => path.push(branch.children.iter()),
                    Child::Segment(segment) => {
                        sums = after;
                        return Some(PlacedSegment { segment, before });
                    }
                }
            }
        })
    }

    /// This tree with `segments` in place of those numbered `range`, which is not empty.
    pub(crate) fn splice(&self, range: Range<u32>, segments: Vec<Arc<Segment>>) -> Tree {
        Tree::over(self.0.splice(range, &mut segments.into_iter().map(Child::Segment).collect()))
    }

    pub(crate) fn heap_size(&self) -> usize {
        self.0.heap_size()
    }
}

impl Branch {
    fn new(children: &[Child]) -> Arc<Branch> {
        let summary =
            children.iter().fold(Summary::EMPTY, |sums, child| sums.then(child.summary()));
        Arc::new(Branch { id: next_id(), summary, children: children.into() })
    }

    fn find(
        &self,
        mut before: Summary,
        from: u32,
        holds: &mut impl FnMut(Summary, Summary) -> bool,
    ) -> Option<PlacedSegment<'_>> {
        for child in &self.children {
            let after = before.then(child.summary());
            if after.segments > from && (before.segments < from || holds(before, child.summary())) {
                let found = match child {
                    Child::Segment(segment) => Some(PlacedSegment { segment, before }),
                    Child::Branch(branch) => branch.find(before, from, holds),
                };
                if found.is_some() {
                    return found;
                }
            }
            before = after;
        }
        None
    }

    fn rfind(
        &self,
        before: Summary,
        end: u32,
        holds: &impl Fn(Summary, Summary) -> bool,
    ) -> Option<PlacedSegment<'_>> {
        let mut sums = [before; FANOUT];
        for i in 1..self.children.len() {
            sums[i] = sums[i - 1].then(self.children[i - 1].summary());
        }
        let children = self.children.iter().zip(sums).rev();
        children
            .filter(|&(child, before)| before.segments < end && holds(before, child.summary()))
            .find_map(|(child, before)| match child {
                Child::Segment(segment) => Some(PlacedSegment { segment, before }),
                Child::Branch(branch) => branch.rfind(before, end, holds),
            })
    }

    /// The children after the splice, which may be more than a branch holds. `new` is inserted at
    /// the start of the range.
    fn splice(&self, range: Range<u32>, new: &mut Vec<Child>) -> Vec<Child> {
        let mut children = Vec::new();
        let mut start = 0;
        for child in &self.children {
            let end = start + child.summary().segments;
            match child {
                _ if end <= range.start || range.end <= start => children.push(child.clone()),
                Child::Segment(_) => children.append(new),
                Child::Branch(branch) => {
                    let within = range.start.saturating_sub(start)..range.end - start;
                    children.extend(group(&branch.splice(within, new)));
                }
            }
            start = end;
        }
        children
    }

    fn heap_size(&self) -> usize {
        let below = self.children.iter().map(|child| match child {
            Child::Segment(segment) => segment.heap_size(),
            Child::Branch(branch) => branch.heap_size(),
        });
        2 * size_of::<usize>()
            + size_of::<Branch>()
            + size_of_val(&*self.children)
            + below.sum::<usize>()
    }
}

impl Child {
    #[inline]
    fn summary(&self) -> Summary {
        match self {
            Child::Segment(segment) => segment.summary,
            Child::Branch(branch) => branch.summary,
        }
    }
}

/// Puts `children` under as few branches as will hold them, evenly.
fn group(children: &[Child]) -> Vec<Child> {
    let size = children.len().div_ceil(children.len().div_ceil(FANOUT).max(1)).max(1);
    children.chunks(size).map(|chunk| Child::Branch(Branch::new(chunk))).collect()
}
