//! Takes over what a [pass](crate::pass) found in an earlier version of the text.
//!
//! The parts at the start and at the end of both versions that have equal stamps are unchanged. If a
//! collection lies wholly among them, a pass copies what it found inside, and skips it.

use std::ops::Range;

use base::Document;
use semi_index::Text;

use crate::entry::Entry;

/// Below this many bytes, reading a collection costs no more than skipping it.
const MIN_COPIED: u32 = 128;

/// What a pass found for one entry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<T> {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) level: u16,
    pub(crate) value: T,
}

/// The stamp and the length of each part of one version.
#[derive(Debug, Default)]
pub(crate) struct Version(Vec<(u64, usize)>);

/// The records of an earlier version, in document order.
pub(crate) struct Earlier<'a, T> {
    records: &'a [Record<T>],
    /// The end of the unchanged start, and the start of the unchanged end, in the new text.
    changed: Range<usize>,
    /// How much longer the new text is.
    growth: i32,
}

/// An earlier entry that has not changed.
pub(crate) struct Unchanged<'a, T> {
    pub(crate) own: &'a Record<T>,
    pub(crate) inside: &'a [Record<T>],
    /// How many bytes it has moved.
    pub(crate) shift: i32,
}

impl Version {
    pub(crate) fn of(document: &Document) -> Version {
        Version(document.index.parts().map(|part| (part.stamp(), part.range().len())).collect())
    }
}

impl<'a, T> Earlier<'a, T> {
    pub(crate) fn new(
        records: &'a [Record<T>],
        old: &Version,
        new: &Version,
        document: &Document,
    ) -> Self {
        let (Version(old), Version(new), len) = (old, new, document.text().len());
        let bytes = |parts: &[(u64, usize)]| parts.iter().map(|&(_, len)| len).sum::<usize>();
        let same_start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let from_end = old[same_start..].iter().rev().zip(new[same_start..].iter().rev());
        let same_end = from_end.take_while(|(old, new)| old == new).count();
        let changed = bytes(&new[..same_start])..len - bytes(&new[new.len() - same_end..]);
        Earlier { records, changed, growth: len.wrapping_sub(bytes(old)) as i32 }
    }

    /// The records of a collection that has not changed. `is_alike` is asked whether the earlier one
    /// was in the same surroundings, as far as those matter to what is inside.
    #[inline]
    pub(crate) fn find(
        &self,
        entry: &Entry<'_>,
        level: usize,
        is_alike: impl FnOnce(&T) -> bool,
    ) -> Option<Unchanged<'a, T>> {
        let is_before = entry.range.start < self.changed.start;
        if entry.content.kind.is_leaf() || !is_before && entry.range.start < self.changed.end {
            return None;
        }
        let shift = if is_before { 0 } else { self.growth };
        let start = (entry.range.start as u32).wrapping_add_signed(-shift);
        let from = self.records.partition_point(|record| record.start < start);
        let mut at_start = self.records[from..].iter().take_while(|record| record.start == start);
        let position = from + at_start.position(|record| usize::from(record.level) == level)?;
        let (own, later) = self.records[position..].split_first()?;
        let end = own.end.wrapping_add_signed(shift) as usize;
        // The index is asked for the end, since the changed text may have added to the collection.
        let is_same = own.end - own.start >= MIN_COPIED
            && (!is_before || end < self.changed.start)
            && is_alike(&own.value)
            && entry.content.node.range().end == end;
        let count = || later.iter().take_while(|record| record.level > own.level).count();
        is_same.then(|| Unchanged { own, inside: &later[..count()], shift })
    }
}

impl<T> Record<T> {
    /// A record whose end is not known yet.
    pub(crate) fn open(start: usize, level: usize, value: T) -> Record<T> {
        Record { start: start as u32, end: start as u32, level: level as u16, value }
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(crate) fn moved(&self, shift: i32, value: T) -> Record<T> {
        let [start, end] = [self.start, self.end].map(|offset| offset.wrapping_add_signed(shift));
        Record { start, end, level: self.level, value }
    }
}
