//! An oracle's record of one open collection.

/// The type of a collection, in more detail than the public `Kind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    BlockSequence,
    BlockMapping,
    FlowSequence,
    FlowMapping,
    /// The mapping without braces in `[key: value]`.
    FlowPair,
    Document,
    /// A block sequence whose dashes stand level with its parent's keys.
    IndentlessSequence,
    /// A table's row.
    Row,
}

/// What a collection expects next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// An entry or the closing bracket.
    Entry,
    /// A key.
    Key,
    /// The key after a block `?`.
    ExplicitKey,
    /// The colon after a key.
    Colon,
    /// The colon after an explicit key, which may be left out.
    ExplicitColon,
    /// A value or an item.
    Value,
    /// What separates this entry from the next.
    Done,
    /// More directives, or `---`.
    Directives,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub(crate) shape: Shape,
    pub(crate) slot: Slot,
    /// The column of a block collection's entries; in a flow collection, that of the enclosing
    /// block collection. -1 where there is none.
    pub(crate) indent: i32,
    /// After a badly indented line has changed `indent`: the former indentation minus the new one.
    pub(crate) shift: i8,
    /// For how many more entries a line may return to the former indentation with no new problem.
    pub(crate) grace: u8,
}

impl Shape {
    pub(crate) fn is_flow(self) -> bool {
        matches!(self, Shape::FlowSequence | Shape::FlowMapping | Shape::FlowPair)
    }

    pub(crate) fn is_mapping(self) -> bool {
        matches!(self, Shape::BlockMapping | Shape::FlowMapping | Shape::FlowPair)
    }

    pub(crate) fn is_block_sequence(self) -> bool {
        matches!(self, Shape::BlockSequence | Shape::IndentlessSequence)
    }

    /// The bracket that ends a flow collection, or the sequence around a pair.
    pub(crate) fn closer(self) -> char {
        if self == Shape::FlowMapping { '}' } else { ']' }
    }
}

impl Frame {
    #[inline(always)]
    pub(crate) fn new(shape: Shape, slot: Slot, indent: i32) -> Frame {
        Frame { shape, slot, indent, shift: 0, grace: 0 }
    }

    /// Whether the next child will be a key.
    #[inline(always)]
    pub(crate) fn next_is_key(self) -> bool {
        self.shape.is_mapping()
            && !matches!(self.slot, Slot::Colon | Slot::ExplicitColon | Slot::Value)
    }

    /// Fills the open slot with a node. Returns true if that node is a key.
    #[inline(always)]
    pub(crate) fn take_slot(&mut self) -> bool {
        let is_key = self.next_is_key();
        self.slot = match self.slot {
            Slot::ExplicitKey => Slot::ExplicitColon,
            _ if is_key => Slot::Colon,
            _ => Slot::Done,
        };
        is_key
    }
}
