//! The set of items at the current position.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::{calls::CallId, trail::TrailId};
use crate::grammar::program::StateId;

pub(super) type ItemId = u32;

pub(super) const NO_ITEM: ItemId = ItemId::MAX;

/// A parse that has reached `state` within `call`. Two that agree in both have the same future, so
/// only the first is kept.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) state: StateId,
    pub(super) call: CallId,
    /// The output since the call began.
    pub(super) trail: TrailId,
    /// The earlier items of this position that it came from.
    pub(super) causes: [ItemId; 2],
    /// There is more than one way from the start of the call to here.
    pub(super) is_ambiguous: bool,
}

pub(super) struct Items {
    items: Vec<Item>,
    /// Indexed by state: its first item. An entry is stale unless that item is in this state, so
    /// the table is never cleared.
    first: Vec<ItemId>,
    /// The items that are not the first in their state. Most grammars have none.
    others: FxHashMap<(StateId, CallId), ItemId>,
    has_repeats: bool,
}

impl Item {
    pub(super) fn new(state: StateId, call: CallId, trail: TrailId) -> Item {
        Item { state, call, trail, causes: [NO_ITEM; 2], is_ambiguous: false }
    }
}

impl Items {
    pub(super) fn new(states: usize) -> Items {
        let first = vec![0; states];
        Items { items: Vec::new(), first, others: FxHashMap::default(), has_repeats: false }
    }

    pub(super) fn clear(&mut self) {
        self.items.clear();
        self.has_repeats = false;
        if !self.others.is_empty() {
            // Clearing takes time by capacity, which one crowded position must not set for good.
            self.others.shrink_to(4 * self.others.len());
            self.others.clear();
        }
    }

    pub(super) fn get(&self, id: ItemId) -> Option<Item> {
        self.items.get(id as usize).copied()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Item> {
        self.items.iter()
    }

    #[inline]
    pub(super) fn find(&self, state: StateId, call: CallId) -> Option<ItemId> {
        let first = self.first_in(state)?;
        if self[first].call == call {
            Some(first)
        } else {
            self.others.get(&(state, call)).copied()
        }
    }

    /// Adds `item`, or else marks its twin as ambiguous.
    #[inline]
    pub(super) fn insert(&mut self, item: Item) -> Option<ItemId> {
        let id = self.items.len() as ItemId;
        if self.first_in(item.state).is_none() {
            self.first[item.state as usize] = id;
        } else if let Some(twin) = self.find(item.state, item.call) {
            self[twin].is_ambiguous = true;
            self.has_repeats = true;
            return None;
        } else {
            self.others.insert((item.state, item.call), id);
        }
        self.items.push(item);
        Some(id)
    }

    /// An item can turn out ambiguous after others have come from it. They all come later, so one
    /// pass catches up.
    pub(super) fn spread_ambiguity(&mut self) {
        if !self.has_repeats {
            return;
        }
        for id in 0..self.items.len() {
            let mut causes = self.items[id].causes.into_iter().filter_map(|cause| self.get(cause));
            self.items[id].is_ambiguous |= causes.any(|cause| cause.is_ambiguous);
        }
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.items[..]) + self.others.capacity() * size_of::<[u32; 3]>()
    }

    #[inline]
    fn first_in(&self, state: StateId) -> Option<ItemId> {
        let first = self.first[state as usize];
        self.items.get(first as usize).is_some_and(|item| item.state == state).then_some(first)
    }
}

impl Index<ItemId> for Items {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.items[id as usize]
    }
}

impl IndexMut<ItemId> for Items {
    fn index_mut(&mut self, id: ItemId) -> &mut Item {
        &mut self.items[id as usize]
    }
}
