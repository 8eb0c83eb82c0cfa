//! The keys of a mapping, and which of them repeat.

use std::{
    hash::{BuildHasher, Hash, Hasher},
    ops::Range,
};

use foldhash::fast::FixedState;

/// Up to this many keys, comparing each with each is faster than sorting.
const FEW: usize = 24;

/// Keys in the order of the text. Their offsets count from the start of a part.
#[derive(Clone, Debug, Default)]
pub(super) struct Keys {
    keys: Vec<Key>,
    names: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
struct Key {
    hash: u32,
    name_end: u32,
    start: i32,
    len: u32,
}

/// A key that repeats an earlier one, and the first of its name.
pub(super) type Repeat<P> = (P, P);

impl Keys {
    pub(super) fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub(super) fn push(&mut self, name: &[u8], start: isize, len: usize) {
        self.names.extend_from_slice(name);
        let hash = FixedState::default().hash_one(name) as u32;
        self.keys.push(Key {
            hash,
            name_end: self.names.len() as u32,
            start: start as i32,
            len: len as u32,
        });
    }

    #[inline]
    pub(super) fn truncate(&mut self, len: usize) {
        self.names.truncate(self.name_start(len));
        self.keys.truncate(len);
    }

    pub(super) fn split_off(&mut self, from: usize) -> Keys {
        let offset = self.name_start(from);
        let rebased = |&key: &Key| Key { name_end: key.name_end - offset as u32, ..key };
        let rest = Keys {
            keys: self.keys[from..].iter().map(rebased).collect(),
            names: self.names[offset..].to_vec(),
        };
        self.truncate(from);
        rest
    }

    pub(super) fn name(&self, key: usize) -> &[u8] {
        &self.names[self.name_start(key)..self.keys[key].name_end as usize]
    }

    pub(super) fn range(&self, key: usize, base: usize) -> Range<usize> {
        let start = base.wrapping_add_signed(self.keys[key].start as isize);
        start..start.wrapping_add(self.keys[key].len as usize)
    }

    /// Equal for equal names in equal order, wherever they are.
    pub(super) fn fingerprint(&self) -> u64 {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        self.names.hash(&mut hasher);
        self.keys.iter().for_each(|key| hasher.write_u32(key.name_end));
        hasher.write_usize(self.keys.len());
        hasher.finish()
    }

    /// The repeats among the keys from `from` on.
    #[inline]
    pub(super) fn repeats(&self, from: usize) -> Vec<Repeat<usize>> {
        let keys = &self.keys[from..];
        let is_new =
            |(at, key): (usize, &Key)| keys[..at].iter().all(|earlier| earlier.hash != key.hash);
        if keys.len() <= FEW && keys.iter().enumerate().all(is_new) {
            return Vec::new();
        }
        repeats((from..).zip(keys).map(|(at, key)| (key.hash, at)).collect(), |at| self.name(at))
    }

    #[inline]
    fn name_start(&self, key: usize) -> usize {
        key.checked_sub(1).map_or(0, |before| self.keys[before].name_end as usize)
    }
}

/// The repeats in a mapping whose keys are in several lists: each place is a list and a key in it.
pub(super) fn repeats_across(lists: &[&Keys]) -> Vec<Repeat<(u32, u32)>> {
    let hashes = (0..).zip(lists).flat_map(|(list, keys)| {
        (0..).zip(&keys.keys).map(move |(at, key)| (key.hash, (list, at)))
    });
    repeats(hashes.collect(), |(list, at): (u32, u32)| lists[list as usize].name(at as usize))
}

fn repeats<'a, P: Copy + Ord>(
    mut keys: Vec<(u32, P)>,
    name: impl Fn(P) -> &'a [u8],
) -> Vec<Repeat<P>> {
    keys.sort_unstable_by_key(|key| key.0);
    let mut found = Vec::new();
    for alike in keys.chunk_by_mut(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
        alike.sort_unstable_by_key(|key| (name(key.1), key.1));
        for same in alike.chunk_by(|a, b| name(a.1) == name(b.1)) {
            found.extend(same[1..].iter().map(|key| (key.1, same[0].1)));
        }
    }
    found.sort_unstable();
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fingerprint_tells_where_names_part() {
        let fingerprint = |names: &[&str]| {
            let mut keys = Keys::default();
            names.iter().for_each(|name| keys.push(name.as_bytes(), 0, 0));
            keys.fingerprint()
        };
        let lists: [&[&str]; 5] = [&["ab"], &["", "ab"], &["", "", "ab"], &["a", "b"], &["ab", ""]];
        let distinct: std::collections::HashSet<_> = lists.map(fingerprint).into();
        assert_eq!(distinct.len(), lists.len());
    }
}
