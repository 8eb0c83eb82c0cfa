//! The interest bits, in Elias-Fano form: a non-decreasing list of offsets.
//!
//! The low bits of each offset are stored as they are. The rest is unary: offset `i` sets bit
//! `(offset >> LOW_BITS) + i`. Equal offsets are fine, so a mapping may start at its first key.

use super::Bits;

/// Fixed, so that packing vectorizes. From 8 to 64 bytes a node it is within a bit of the best.
pub(super) const LOW_BITS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Positions<'a> {
    pub(super) low: Bits<'a>,
    pub(super) high: Bits<'a>,
    pub(super) len: usize,
}

impl Positions<'_> {
    /// The unary bit of entry `index`. `known` is another entry and its bit.
    #[inline(always)]
    pub(crate) fn bit(self, index: usize, known: Option<(usize, usize)>) -> usize {
        let found = match known.unwrap_or((0, 0)) {
            (before, bit) if before <= index => self.high.select_one(bit, index - before),
            (after, bit) => self.high.select_one_back(bit, after - index - 1),
        };
        found.unwrap_or(0)
    }

    /// The unary bit of the entry after that of `bit`.
    #[inline(always)]
    pub(crate) fn next_bit(self, bit: usize) -> Option<usize> {
        self.high.next_one(bit + 1)
    }

    /// Entry `index`, whose unary bit is `bit`: this is select.
    #[inline]
    pub(crate) fn get(self, index: usize, bit: usize) -> usize {
        (bit - index) << LOW_BITS | self.low.field(index, LOW_BITS) as usize
    }

    /// How many entries are at most `offset`: this is rank.
    pub(crate) fn rank(self, offset: usize) -> usize {
        let bucket = offset >> LOW_BITS;
        let Some(mut bit) = self.high.select_zero(bucket) else { return self.len };
        while bit > 0 && self.high.get(bit - 1) && self.get(bit - 1 - bucket, bit - 1) > offset {
            bit -= 1;
        }
        bit - bucket
    }
}
