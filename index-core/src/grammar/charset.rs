//! Sets of characters, and the sets of bytes that stand in for them when looking ahead.

use std::ops::{BitAnd, BitOr, Not, RangeInclusive};

use unicode_general_category::get_general_category;

/// What one terminal matches.
#[derive(Debug)]
pub(super) struct CharSet {
    /// Sorted and disjoint.
    ranges: Vec<RangeInclusive<char>>,
    categories: Categories,
    is_exclusion: bool,
}

/// Some of Unicode's general categories, a bit for each entry of [`CATEGORIES`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Categories(u32);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct ByteSet([u64; 4]);

const CATEGORIES: [&str; 30] = [
    "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd", "Nl", "No", "Pc", "Pd", "Ps", "Pe", "Pi",
    "Pf", "Po", "Sm", "Sc", "Sk", "So", "Zs", "Zl", "Zp", "Cc", "Cf", "Cs", "Co", "Cn",
];

/// The two-letter code of a character's general category.
pub(super) fn category(c: char) -> &'static str {
    get_general_category(c).abbreviation()
}

impl CharSet {
    pub(super) fn new(
        mut ranges: Vec<RangeInclusive<char>>,
        categories: Categories,
        is_exclusion: bool,
    ) -> CharSet {
        ranges.sort_by_key(|range| *range.start());
        ranges.dedup_by(|later, earlier| {
            let overlaps = later.start() <= earlier.end();
            if overlaps {
                *earlier = *earlier.start()..=*earlier.end().max(later.end());
            }
            overlaps
        });
        CharSet { ranges, categories, is_exclusion }
    }

    pub(super) fn single(c: char) -> CharSet {
        CharSet::new(vec![c..=c], Categories::default(), false)
    }

    pub(super) fn contains(&self, c: char) -> bool {
        let candidate = self.ranges.get(self.ranges.partition_point(|range| *range.end() < c));
        let is_listed =
            candidate.is_some_and(|range| range.contains(&c)) || self.categories.contains(c);
        is_listed != self.is_exclusion
    }

    /// The members, if the set lists them and there are no more than `most`.
    pub(super) fn members(&self, most: usize) -> Option<Vec<char>> {
        let members: Vec<char> = self.ranges.iter().cloned().flatten().take(most + 1).collect();
        (!self.is_exclusion && self.categories.is_empty() && members.len() <= most)
            .then_some(members)
    }

    /// The bytes that may be part of a member, and those that can be part of nothing else. Both are
    /// exact for ASCII, and take all other characters as one.
    pub(super) fn bytes(&self) -> (ByteSet, ByteSet) {
        let ascii = (0..0x80).filter(|&byte| self.contains(byte.into())).collect();
        let lists_only_ascii = self.categories.is_empty()
            && self.ranges.last().is_none_or(|range| range.end().is_ascii());
        match (lists_only_ascii, self.is_exclusion) {
            (true, false) => (ascii, ascii),
            (true, true) => (ascii | ByteSet::NON_ASCII, ascii | ByteSet::NON_ASCII),
            (false, _) => (ascii | ByteSet::NON_ASCII, ascii),
        }
    }
}

impl Categories {
    /// Adds the categories that `code` names, and tells whether there are any.
    pub(super) fn add(&mut self, code: &str) -> bool {
        let is_named = |category: &str| match code {
            "LC" => matches!(category, "Lu" | "Ll" | "Lt"),
            _ => category.starts_with(code),
        };
        let named = CATEGORIES.iter().enumerate().filter(|(_, category)| is_named(category));
        let bits = named.fold(0, |bits, (bit, _)| bits | 1 << bit);
        self.0 |= bits;
        bits != 0
    }

    fn is_empty(self) -> bool {
        self.0 == 0
    }

    fn contains(self, c: char) -> bool {
        !self.is_empty() && {
            let code = category(c);
            let bit = CATEGORIES.iter().position(|&category| category == code);
            bit.is_some_and(|bit| self.0 >> bit & 1 == 1)
        }
    }
}

impl ByteSet {
    pub(super) const ALL: ByteSet = ByteSet([u64::MAX; 4]);
    /// Leaves out the last two bytes, which UTF-8 never uses.
    const NON_ASCII: ByteSet = ByteSet([0, 0, u64::MAX, u64::MAX >> 2]);

    #[inline]
    pub(super) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub(super) fn is_empty(self) -> bool {
        self == ByteSet::default()
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> ByteSet {
        let mut set = ByteSet::default();
        bytes.into_iter().for_each(|byte| set.0[usize::from(byte / 64)] |= 1 << (byte % 64));
        set
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitAnd for ByteSet {
    type Output = ByteSet;

    fn bitand(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl Not for ByteSet {
    type Output = ByteSet;

    fn not(self) -> ByteSet {
        ByteSet(self.0.map(|word| !word))
    }
}
