//! The keys of a mapping, and which of them repeat.

use std::hash::{BuildHasher, Hash, Hasher};

use base::rule::RelativeRange;
use foldhash::fast::FixedState;

/// Up to this many keys, comparing each with each is faster than sorting.
const FEW: usize = 24;

/// Keys in the order of the text. Their offsets count from the start of a part.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    keys: Vec<Key>,
    names: Vec<u8>,
}

#[derive(Clone, Copy, Debug)]
struct Key {
    hash: u32,
    name_end: u32,
    range: RelativeRange,
}

/// A key that repeats an earlier one. `P` says where a key is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Repeat<P> {
    pub(crate) again: P,
    pub(crate) first: P,
}

/// Where a key is, in a mapping whose keys are in several lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct KeyPlace {
    pub(crate) list: u32,
    pub(crate) key: u32,
}

#[cfg(test)]
thread_local! {
    /// How many keys [`repeats_across`] has compared.
    pub(crate) static COMPARED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

impl<P> Repeat<P> {
    pub(crate) fn map<Q>(self, convert: impl Fn(P) -> Q) -> Repeat<Q> {
        Repeat { again: convert(self.again), first: convert(self.first) }
    }
}

impl Keys {
    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, name: &[u8], range: RelativeRange) {
        self.names.extend_from_slice(name);
        let hash = FixedState::default().hash_one(name) as u32;
        self.keys.push(Key { hash, name_end: self.names.len() as u32, range });
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.names.truncate(self.name_start(len));
        self.keys.truncate(len);
    }

    pub(crate) fn split_off(&mut self, from: usize) -> Keys {
        let offset = self.name_start(from);
        let rebased = |&key: &Key| Key { name_end: key.name_end - offset as u32, ..key };
        let rest = Keys {
            keys: self.keys[from..].iter().map(rebased).collect(),
            names: self.names[offset..].to_vec(),
        };
        self.truncate(from);
        rest
    }

    pub(crate) fn name(&self, key: usize) -> &[u8] {
        &self.names[self.name_start(key)..self.keys[key].name_end as usize]
    }

    pub(crate) fn range(&self, key: usize) -> RelativeRange {
        self.keys[key].range
    }

    /// Equal for equal names in equal order, wherever they are.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = foldhash::quality::FixedState::default().build_hasher();
        self.names.hash(&mut hasher);
        self.keys.iter().for_each(|key| hasher.write_u32(key.name_end));
        hasher.write_usize(self.keys.len());
        hasher.finish()
    }

    /// The repeats among the keys from `from` on.
    #[inline]
    pub(crate) fn repeats(&self, from: usize) -> Vec<Repeat<usize>> {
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

/// The repeats in a mapping whose keys are in several lists.
pub(crate) fn repeats_across(lists: &[&Keys]) -> Vec<Repeat<KeyPlace>> {
    #[cfg(test)]
    COMPARED.set(COMPARED.get() + lists.iter().map(|keys| keys.len()).sum::<usize>());
    let hashes = (0..).zip(lists).flat_map(|(list, keys)| {
        (0..).zip(&keys.keys).map(move |(key, Key { hash, .. })| (*hash, KeyPlace { list, key }))
    });
    repeats(hashes.collect(), |place| lists[place.list as usize].name(place.key as usize))
}

/// Takes the hash and the place of each key, and returns the repeats in the order of the text.
fn repeats<'a, P: Copy + Ord>(
    mut keys: Vec<(u32, P)>,
    name: impl Fn(P) -> &'a [u8],
) -> Vec<Repeat<P>> {
    keys.sort_unstable_by_key(|&(hash, _)| hash);
    let mut found = Vec::new();
    for same_hash in keys.chunk_by_mut(|(a, _), (b, _)| a == b).filter(|group| group.len() > 1) {
        same_hash.sort_unstable_by_key(|&(_, place)| (name(place), place));
        for same_name in same_hash.chunk_by(|&(_, a), &(_, b)| name(a) == name(b)) {
            let (_, first) = same_name[0];
            found.extend(same_name[1..].iter().map(|&(_, again)| Repeat { again, first }));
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
            names.iter().for_each(|name| keys.push(name.as_bytes(), RelativeRange::new(0..0, 0)));
            keys.fingerprint()
        };
        let lists: [&[&str]; 5] = [&["ab"], &["", "ab"], &["", "", "ab"], &["a", "b"], &["ab", ""]];
        let distinct: std::collections::HashSet<_> = lists.map(fingerprint).into();
        assert_eq!(distinct.len(), lists.len());
    }
}
