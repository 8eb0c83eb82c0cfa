//! Balanced parentheses: a one opens a node and a zero closes it.
//!
//! A segment holds a slice of the whole sequence, so it need not be balanced itself, and depths
//! count from the depth at its start.

use super::Bits;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parens<'a>(pub(super) Bits<'a>);

/// An opening parenthesis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Paren {
    /// Its position.
    pub(crate) bit: u32,
    /// Its rank, which is its node's number.
    pub(crate) node: u32,
}

impl Paren {
    /// The excess of opening over closing parentheses before this one.
    #[inline]
    pub(crate) fn depth(self) -> i32 {
        2 * self.node as i32 - self.bit as i32
    }
}

impl Parens<'_> {
    #[inline]
    pub(crate) fn is_open(self, bit: u32) -> bool {
        self.0.get(bit as usize)
    }

    pub(crate) fn nth(self, node: u32) -> Option<Paren> {
        Some(Paren { bit: self.0.select_one(0, node as usize)? as u32, node })
    }

    #[inline]
    pub(crate) fn next(self, after: Paren) -> Option<Paren> {
        let bit = self.0.select_one(after.bit as usize + 1, 0)?;
        Some(Paren { bit: bit as u32, node: after.node + 1 })
    }

    #[inline]
    pub(crate) fn previous(self, before: Paren) -> Option<Paren> {
        let bit = self.0.previous_one(before.bit as usize)?;
        Some(Paren { bit: bit as u32, node: before.node - 1 })
    }

    /// The first node from `from` on that is at most `depth` deep. After a node at that depth,
    /// this finds its close.
    #[inline]
    pub(crate) fn find(self, mut from: Paren, depth: i32) -> Option<Paren> {
        while from.depth() > depth {
            // No node in the rest of the word is shallower than its zeros allow.
            let rest = 64 - from.bit % 64;
            let ones = (self.0.word(from.bit as usize / 64) >> (from.bit % 64)).count_ones();
            if from.depth() - (rest - ones) as i32 > depth {
                from = Paren { bit: from.bit + rest - 1, node: from.node + ones - 1 };
            }
            from = self.next(from)?;
        }
        Some(from)
    }

    /// The last node up to `from` that is at most `depth` deep. From a deeper node, this finds
    /// what encloses it.
    pub(crate) fn rfind(self, mut from: Paren, depth: i32) -> Option<Paren> {
        while from.depth() > depth {
            from = self.previous(from)?;
        }
        Some(from)
    }

    /// The nodes from `from` on that are at most `depth` deep.
    pub(crate) fn level(self, from: Option<Paren>, depth: i32) -> impl Iterator<Item = Paren> {
        let first = from.and_then(|from| self.find(from, depth));
        std::iter::successors(first, move |&paren| self.find(self.next(paren)?, depth))
    }
}
