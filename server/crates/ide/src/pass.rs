//! One pass over the entries of a whole text, for the outline and the folds.

use base::{Cancel, Cancelled, text::Source};
use semi_index::{Cursor, Kind, Visit, Walk};

use crate::entry::{Content, Entry};

/// Is told of each entry. An entry's level is how many others it is inside of.
pub(crate) trait Visitor<'a> {
    /// Whether to go on with the entries at `level`. If not, the rest of their parent is skipped.
    fn wants(&self, level: usize) -> bool;

    /// If the entry has children, its range is still open at the end.
    fn enter(&mut self, entry: &Entry<'a>, level: usize);

    /// The latest entry that has not been left ends at `end`.
    fn leave(&mut self, end: usize);
}

/// An open node.
struct OpenNode {
    kind: Kind,
    entries: usize,
    /// False for a document's root, whose entries count as the document's.
    is_entry: bool,
}

/// Visits the entries of the document `first`, and of those after it.
pub(crate) fn pass<'a>(
    text: &Source,
    first: Option<Cursor<'a>>,
    cancel: &Cancel,
    visitor: &mut impl Visitor<'a>,
) -> Result<(), Cancelled> {
    let Some(first) = first else { return Ok(()) };
    let mut walk = first.walk();
    let mut documents =
        OpenNode { kind: Kind::Document, entries: first.position(), is_entry: false };
    let (mut open, mut level) = (Vec::<OpenNode>::new(), 0);
    loop {
        cancel.check()?;
        if !visitor.wants(level) {
            walk.skip_rest();
        }
        let parent_kind = open.last().map(|node| node.kind);
        let (mut visit, mut key) = (walk.next(), None);
        if parent_kind.is_some_and(Kind::is_mapping) {
            let node = walk.node();
            key = whole_range(&mut walk, &visit).map(|range| (node, range));
            visit = if key.is_some() { walk.next() } else { visit };
        }
        let (kind, start, end) = match visit {
            Some(Visit::Leaf(kind, range)) => (kind, range.start, Some(range.end)),
            Some(Visit::Open(kind, start)) => (kind, start, None),
            Some(Visit::Close(end)) => {
                if open.pop().is_some_and(|node| node.is_entry) {
                    visitor.leave(end);
                    level -= 1;
                }
                continue;
            }
            _ => return Ok(()),
        };
        let is_entry = parent_kind != Some(Kind::Document) || kind == Kind::Element;
        if is_entry {
            let siblings = &mut open.last_mut().unwrap_or(&mut documents).entries;
            let value = Content { node: walk.node(), kind, start };
            let entry =
                Entry::new(text, (parent_kind, *siblings), key, value, end.unwrap_or(usize::MAX));
            *siblings += 1;
            visitor.enter(&entry, level);
            end.into_iter().for_each(|end| visitor.leave(end));
        }
        if end.is_none() {
            open.push(OpenNode { kind, entries: 0, is_entry });
            level += usize::from(is_entry);
        }
    }
}

/// The range of the node that `visit` starts, which the walk then has passed.
#[inline]
fn whole_range(walk: &mut Walk<'_>, visit: &Option<Visit>) -> Option<std::ops::Range<usize>> {
    match visit {
        Some(Visit::Leaf(_, range)) => Some(range.clone()),
        Some(Visit::Open(..)) => {
            let range = walk.node().range();
            walk.skip_rest();
            walk.next().map(|_| range)
        }
        _ => None,
    }
}

/// Counts entries by level, to keep at most a limit of them. Outer levels win.
#[derive(Debug)]
pub(crate) struct LevelBudget {
    limit: usize,
    /// The count for each level that may still get a share.
    counts: Vec<usize>,
    total: usize,
}

impl LevelBudget {
    pub(crate) fn new(limit: usize) -> LevelBudget {
        LevelBudget { limit, counts: Vec::new(), total: 0 }
    }

    /// Returns false if an entry at `level` could not be among those kept.
    #[inline]
    pub(crate) fn has_room_at(&self, level: usize) -> bool {
        self.total <= self.limit || level + 1 < self.counts.len()
    }

    #[inline]
    pub(crate) fn take(&mut self, level: usize) {
        if !self.has_room_at(level) {
            return;
        }
        self.counts.resize(self.counts.len().max(level + 1), 0);
        self.counts[level] += 1;
        self.total += 1;
        while let Some(deepest) = self.counts.pop_if(|count| self.total - *count > self.limit) {
            self.total -= deepest;
        }
    }

    /// If not all entries fit: the first level that is cut, and how many of its entries fit.
    pub(crate) fn last_level(&self) -> Option<(usize, usize)> {
        let deepest = self.counts.last().filter(|_| self.total > self.limit)?;
        Some((self.counts.len() - 1, self.limit - (self.total - deepest)))
    }
}
