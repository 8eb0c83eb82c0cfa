//! One thing that an oracle found.

use std::{borrow::Cow, ops::Range};

use crate::{Error, Kind, Options, Style, fault::Fault, scalar};

/// A node or other token, and where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event<'a> {
    pub(crate) kind: EventKind,
    pub(crate) range: Range<usize>,
    pub(crate) is_key: bool,
    pub(crate) text: &'a [u8],
    pub(crate) fault: Option<Fault>,
    pub(crate) options: &'a Options,
}

/// The type of an [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// A document or collection starts.
    Open(Kind),
    /// The innermost document or collection ends.
    Close(Kind),
    /// A whole scalar. If it is longer than the lookahead, its text came before, in pieces.
    Scalar,
    /// The next piece of a long scalar. The last may run on into the white space after it.
    Piece,
    /// A `*name`.
    Alias,
    /// An `&name`, which belongs to the next node.
    Anchor,
    /// A tag, which belongs to the next node.
    Tag,
    /// The first line of a comment, as far as the lookahead reaches.
    Comment,
    /// A violation of the format: see [`Event::problem`].
    Problem,
}

impl<'a> Event<'a> {
    /// The event's type.
    #[inline]
    pub fn kind(&self) -> EventKind {
        self.kind
    }

    /// The event's range in the whole input. Where a collection starts or ends, the range is empty.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Whether it is a key, or opens a collection that is one.
    #[inline]
    pub fn is_key(&self) -> bool {
        self.is_key
    }

    /// The text of a token or piece, as written. A long scalar has none.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// How a scalar that has its text is written.
    #[inline]
    pub fn style(&self) -> Option<Style> {
        let has_text = self.kind == EventKind::Scalar && self.text.len() == self.range.len();
        has_text.then(|| Style::of(self.text, self.options))
    }

    /// The value of a plain or quoted scalar that has its text.
    #[inline]
    pub fn value(&self) -> Option<Cow<'a, [u8]>> {
        (!self.style()?.is_block()).then(|| scalar::decode(self.text, self.options))
    }

    /// What is wrong, if this is a problem.
    pub fn problem(&self) -> Option<Error> {
        Some(Error::new(self.range(), self.fault?))
    }
}
