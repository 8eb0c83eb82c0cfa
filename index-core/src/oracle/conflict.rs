//! Merge conflicts. An oracle reads the first side and passes over the others, so that a conflict
//! is one problem and brings no duplicates.

use crate::bytes::{byte_at, is_space};

pub(super) const MARKER_LENGTH: usize = 7;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Conflict {
    #[default]
    Outside,
    FirstSide,
    OtherSide,
}

/// A line's role in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ConflictLine {
    /// The first marker.
    Opening,
    /// Another marker, or a line of a side that is not read.
    Skipped,
}

impl Conflict {
    /// Updates the state for the line that starts `line`. Returns `None` if the line is to be
    /// parsed as usual.
    pub(super) fn advance(&mut self, line: &[u8]) -> Option<ConflictLine> {
        let marker = line.first().copied().filter(|&first| {
            line.starts_with(&[first; MARKER_LENGTH]) && is_space(byte_at(line, MARKER_LENGTH))
        });
        let (next, line) = match (*self, marker) {
            (_, Some(b'<')) => (Conflict::FirstSide, ConflictLine::Opening),
            (Conflict::Outside, _) => return None,
            (_, Some(b'>')) => (Conflict::Outside, ConflictLine::Skipped),
            (Conflict::OtherSide, _) | (_, Some(b'=' | b'|')) => {
                (Conflict::OtherSide, ConflictLine::Skipped)
            }
            (Conflict::FirstSide, _) => return None,
        };
        *self = next;
        Some(line)
    }
}
