//! Balanced parentheses: a one opens a node and a zero closes it.
//!
//! A segment holds a slice of the whole sequence, so it need not be balanced itself, and depths
//! count from the depth at its start.

use super::Bits;

/// For each run of eight parentheses: the least excess from its start to its end, and the last.
static EXCESSES: [(i8, i8); 256] = {
    let mut table = [(0, 0); 256];
    let mut step = 0;
    while step < 256 * 8 {
        let (byte, bit) = (step / 8, step % 8);
        let (least, excess) = table[byte];
        let excess = excess + if byte >> bit & 1 == 1 { 1 } else { -1 };
        table[byte] = (if excess < least { excess } else { least }, excess);
        step += 1;
    }
    table
};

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
        let bit = self.0.next_one(after.bit as usize + 1)?;
        Some(Paren { bit: bit as u32, node: after.node + 1 })
    }

    #[inline]
    pub(crate) fn previous(self, before: Paren) -> Option<Paren> {
        let bit = self.0.select_one_back(before.bit as usize, 0)?;
        Some(Paren { bit: bit as u32, node: before.node - 1 })
    }

    /// The first node from `from` on that is at most `depth` deep. After a node at that depth,
    /// this finds its close.
    #[inline]
    pub(crate) fn find(self, from: Paren, depth: i32) -> Option<Paren> {
        if from.depth() <= depth {
            return Some(from);
        }
        let (mut bit, mut excess) = (from.bit as usize, from.depth());
        while excess > depth {
            let (least, change) = EXCESSES[self.0.byte(bit)];
            let passes = excess + i32::from(least) > depth;
            (bit, excess) = if passes {
                (bit + 8, excess + i32::from(change))
            } else {
                (bit + 1, excess + self.change(bit))
            };
        }
        let node = (bit as i32 + excess) as u32 / 2;
        Some(Paren { bit: self.0.next_one(bit)? as u32, node })
    }

    /// The last node up to `from` that is at most `depth` deep. From a deeper node, this finds
    /// what encloses it.
    pub(crate) fn rfind(self, from: Paren, depth: i32) -> Option<Paren> {
        let (mut bit, mut excess) = (from.bit as usize, from.depth());
        while excess > depth {
            let before = bit.checked_sub(8).map(|start| EXCESSES[self.0.byte(start)]);
            (bit, excess) = match before
                .map(|(least, change)| (excess - i32::from(change), i32::from(least)))
            {
                Some((at_start, least)) if at_start + least > depth => (bit - 8, at_start),
                _ => (bit.checked_sub(1)?, excess - self.change(bit - 1)),
            };
        }
        Some(Paren { bit: bit as u32, node: (bit as i32 + excess) as u32 / 2 })
    }

    #[inline]
    fn change(self, bit: usize) -> i32 {
        if self.0.get(bit) { 1 } else { -1 }
    }

    /// The nodes from `from` on that are at most `depth` deep.
    pub(crate) fn level(self, from: Option<Paren>, depth: i32) -> impl Iterator<Item = Paren> {
        let first = from.and_then(|from| self.find(from, depth));
        std::iter::successors(first, move |&paren| self.find(self.next(paren)?, depth))
    }
}
