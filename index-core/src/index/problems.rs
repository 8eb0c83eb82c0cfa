//! The problems that the oracle noted.

use super::{
    AnyIndex, Cursor, Index, MAX_BYTES,
    segment::{Note, Summary},
    tree::PlacedSegment,
};
use crate::{
    Error, Text,
    fault::{Fault, FollowUpFilter},
    oracle::Mark,
};

impl<T: Text> Index<T> {
    /// The violations of the format, one for each mistake, roughly in the order of the text.
    ///
    /// An alias without an anchor is not among them: see [`Cursor::resolve_alias`].
    pub fn problems(&self) -> impl Iterator<Item = Error> {
        let too_large = self.text.len() > MAX_BYTES;
        let mut follow_ups = FollowUpFilter::default();
        let noted = notes(self, 0, |sums| sums.has_problems)
            .filter(move |_| !too_large)
            .filter_map(|(placed, note)| problem(self, placed, note));
        let limit = too_large.then_some(Error::new(0..0, Fault::TooLarge));
        noted
            .filter(move |error| follow_ups.admits(error.fault))
            .chain(limit)
            .chain(self.elements.as_ref().and_then(|elements| elements.problem.clone()))
    }
}

/// The notes of the segments from number `from` on whose sums pass `is_wanted`.
pub(super) fn notes<'a>(
    index: &'a AnyIndex<'a>,
    from: u32,
    is_wanted: fn(Summary) -> bool,
) -> impl Iterator<Item = (PlacedSegment<'a>, &'a Note)> {
    let next = move |from| index.tree.find(from, |_, sums| is_wanted(sums));
    let segments = std::iter::successors(next(from), move |placed| next(placed.number() + 1));
    segments.flat_map(|placed| placed.segment.notes.iter().map(move |note| (placed, note)))
}

fn problem<'a>(index: &'a AnyIndex<'a>, placed: PlacedSegment<'a>, note: &Note) -> Option<Error> {
    let latest = || Cursor::before(index, placed, note.node);
    let (fault, blamed) = match note.mark {
        Mark::Problem(fault) => return Some(Error::new(placed.range_of(note), fault)),
        Mark::ProblemAtLeaf(fault) => (fault, latest()?),
        Mark::ProblemAtCollection(fault) => {
            let level = i32::from(placed.before.excess + note.depth) - 1;
            let latest = latest()?;
            (fault, if latest.level() <= level { latest } else { latest.backward(level)? })
        }
        _ => return None,
    };
    let start = blamed.content_start();
    Some(Error::new(start..start + 1, fault))
}
