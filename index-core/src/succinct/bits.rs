//! A borrowed bit vector.

/// Bit `i` is bit `i % 64` of word `i / 64`. Bits past the end are zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits<'a>(pub(crate) &'a [u64]);

impl Bits<'_> {
    #[inline]
    pub(crate) fn word(self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn get(self, at: usize) -> bool {
        self.word(at / 64) >> (at % 64) & 1 == 1
    }

    /// The eight bits from `at` on.
    #[inline]
    pub(crate) fn byte(self, at: usize) -> usize {
        let pair = u128::from(self.word(at / 64)) | u128::from(self.word(at / 64 + 1)) << 64;
        usize::from((pair >> (at % 64)) as u8)
    }

    /// Entry `index` of a packed array of `width`-bit numbers. `width` divides 64.
    #[inline]
    pub(crate) fn field(self, index: usize, width: usize) -> u64 {
        let at = index * width;
        self.word(at / 64) >> (at % 64) & ((1 << width) - 1)
    }

    /// The position of the first one from `from` on.
    #[inline(always)]
    pub(crate) fn next_one(self, from: usize) -> Option<usize> {
        let mut index = from / 64;
        let mut word = self.0.get(index)? & (u64::MAX << (from % 64));
        while word == 0 {
            index += 1;
            word = *self.0.get(index)?;
        }
        Some(index * 64 + word.trailing_zeros() as usize)
    }

    /// The position of the one that has `skip` ones before it, counting from `from`.
    #[inline]
    pub(crate) fn select_one(self, from: usize, skip: usize) -> Option<usize> {
        self.select(from, skip, 0)
    }

    /// The position of the zero that has `skip` zeros before it, within the words.
    pub(crate) fn select_zero(self, skip: usize) -> Option<usize> {
        self.select(0, skip, u64::MAX)
    }

    /// The position of the one that has `skip` ones between it and `end`.
    #[inline]
    pub(crate) fn select_one_back(self, end: usize, mut skip: usize) -> Option<usize> {
        let mut index = end / 64;
        let mut word = self.word(index) & ((1 << (end % 64)) - 1);
        while word == 0 || (skip > 0 && word.count_ones() as usize <= skip) {
            skip -= word.count_ones() as usize;
            index = index.checked_sub(1)?;
            word = self.word(index);
        }
        for _ in 0..skip {
            word ^= 1 << word.ilog2();
        }
        Some(index * 64 + word.ilog2() as usize)
    }

    #[inline]
    fn select(self, from: usize, mut skip: usize, flip: u64) -> Option<usize> {
        let mut index = from / 64;
        let mut word = (self.0.get(index)? ^ flip) & (u64::MAX << (from % 64));
        while word == 0 || (skip > 0 && word.count_ones() as usize <= skip) {
            skip -= word.count_ones() as usize;
            index += 1;
            word = self.0.get(index)? ^ flip;
        }
        for _ in 0..skip {
            word &= word - 1;
        }
        Some(index * 64 + word.trailing_zeros() as usize)
    }
}
