//! Values that are computed from files, and kept until those files change.

use std::{
    borrow::Borrow,
    collections::HashMap,
    fmt,
    hash::Hash,
    sync::{Arc, Mutex, OnceLock},
};

use super::{Files, Recorded};
use crate::lock;

/// A thread that wants a value which another thread is loading waits for that value alone.
pub struct Cache<K, V>(Mutex<HashMap<K, Slot<V>, foldhash::fast::RandomState>>);

type Slot<V> = Arc<OnceLock<Recorded<V>>>;

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    /// The value for `key`. `load` runs if there is none, or if anything that it read has changed.
    pub fn get<Q>(&self, files: &Files, key: &Q, load: impl Fn(&Files) -> V) -> V
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
    {
        let mut outdated = None;
        loop {
            let slot = self.slot(key, outdated.as_ref());
            let mut is_own = false;
            let recorded = slot.get_or_init(|| {
                is_own = true;
                files.record(&load)
            });
            if is_own || files.are_current(&recorded.dependencies) {
                return recorded.value.clone();
            }
            outdated = Some(slot);
        }
    }

    /// The slot for `key`, which is a new one if the present one is `outdated`.
    fn slot<Q>(&self, key: &Q, outdated: Option<&Slot<V>>) -> Slot<V>
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
    {
        let mut slots = lock(&self.0);
        match slots.get(key) {
            Some(slot) if outdated.is_none_or(|outdated| !Arc::ptr_eq(slot, outdated)) => {
                Arc::clone(slot)
            }
            _ => {
                let slot = Slot::default();
                slots.insert(key.to_owned(), Arc::clone(&slot));
                slot
            }
        }
    }
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Cache<K, V> {
        Cache(Mutex::default())
    }
}

impl<K, V> fmt::Debug for Cache<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cache").field("len", &lock(&self.0).len()).finish()
    }
}
