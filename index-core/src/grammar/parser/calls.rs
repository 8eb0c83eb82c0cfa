//! The call stacks of all parses, shared as one graph.
//!
//! A procedure is called at most once at each position, however many parses wait for it. That is
//! what makes left recursion end.

use std::num::NonZeroU32;

use super::{
    items::{Item, ItemId, Items, NO_ITEM},
    trail::{EMPTY, TrailId, Trails},
};
use crate::grammar::program::{Program, StateId};

pub(super) type CallId = u32;

/// The call that a parse starts in. Nothing waits for it.
pub(super) const ROOT: CallId = 0;

/// Counts from 1.
#[derive(Clone, Copy)]
pub(super) struct WaiterId(NonZeroU32);

/// A parse that goes on at `state` within `call` whenever the call that it waits for returns.
#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub(super) state: StateId,
    pub(super) call: CallId,
    /// The output to put before that of the returning call.
    pub(super) before: TrailId,
    /// The output to put after it.
    pub(super) after: TrailId,
    pub(super) is_ambiguous: bool,
    /// The previous waiter for the same call.
    pub(super) earlier: Option<WaiterId>,
}

pub(super) struct Calls {
    /// Indexed by call.
    latest_waiters: Vec<Option<WaiterId>>,
    waiters: Vec<Waiter>,
    /// Indexed by procedure.
    latest_calls: Vec<CallId>,
    /// The first call of the current position.
    first_call: CallId,
    /// The items that made the waiters of the current position, which are the last ones.
    callers: Vec<ItemId>,
}

impl WaiterId {
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

impl Waiter {
    pub(super) fn new(Item { state, call, trail, is_ambiguous, .. }: Item) -> Waiter {
        Waiter { state, call, before: trail, after: EMPTY, is_ambiguous, earlier: None }
    }
}

impl Calls {
    pub(super) fn new(procedures: usize) -> Calls {
        Calls {
            latest_waiters: vec![None],
            waiters: Vec::new(),
            latest_calls: vec![ROOT; procedures],
            first_call: ROOT + 1,
            callers: Vec::new(),
        }
    }

    pub(super) fn begin_position(&mut self) {
        self.first_call = self.latest_waiters.len() as CallId;
        self.callers.clear();
    }

    /// The call of `procedure` at this position, and whether it is new.
    pub(super) fn enter(&mut self, procedure: u32) -> (CallId, bool) {
        let call = &mut self.latest_calls[procedure as usize];
        let is_new = *call < self.first_call;
        if is_new {
            *call = self.latest_waiters.len() as CallId;
            self.latest_waiters.push(None);
        }
        (*call, is_new)
    }

    pub(super) fn wait(&mut self, call: CallId, caller: ItemId, waiter: Waiter) -> WaiterId {
        let id = WaiterId(NonZeroU32::MIN.saturating_add(self.waiters.len() as u32));
        let earlier = self.latest_waiters[call as usize].replace(id);
        self.waiters.push(Waiter { earlier, ..waiter });
        self.callers.push(caller);
        id
    }

    /// Finishes the waiters of this position, now that no call can gain another.
    #[inline]
    pub(super) fn end_position(&mut self, program: &Program, items: &Items, trails: &mut Trails) {
        for (index, &caller) in (self.first_waiter()..).zip(&self.callers) {
            self.waiters[index].is_ambiguous |= items[caller].is_ambiguous;
            if let Some(shortcut) = self.shortcut(self.waiters[index], program, trails) {
                self.waiters[index] = shortcut;
            }
        }
    }

    pub(super) fn latest_waiter(&self, call: CallId) -> Option<WaiterId> {
        self.latest_waiters[call as usize]
    }

    pub(super) fn waiter(&self, id: WaiterId) -> Waiter {
        self.waiters[id.index()]
    }

    /// The item that made a waiter, if that was at this position.
    pub(super) fn caller(&self, id: WaiterId) -> ItemId {
        id.index().checked_sub(self.first_waiter()).map_or(NO_ITEM, |index| self.callers[index])
    }

    /// One chain of waiters from `call` out to the root. The first waiter of a call is always in an
    /// older call, so the chain ends.
    pub(super) fn stack(&self, call: CallId) -> impl Iterator<Item = Waiter> {
        let first_waiter = |call| {
            let ids =
                std::iter::successors(self.latest_waiter(call), |&id| self.waiter(id).earlier);
            ids.last().map(|id| self.waiter(id))
        };
        std::iter::successors(first_waiter(call), move |waiter| first_waiter(waiter.call))
    }

    pub(super) fn memory(&self) -> usize {
        size_of_val(&self.latest_waiters[..]) + size_of_val(&self.waiters[..])
    }

    fn first_waiter(&self) -> usize {
        self.waiters.len() - self.callers.len()
    }

    /// Leo's optimization, as tail call elimination: a waiter that would only return, to a single
    /// outer waiter, takes that one's place. Right recursion then unwinds in one step.
    fn shortcut(&self, inner: Waiter, program: &Program, trails: &mut Trails) -> Option<Waiter> {
        let outer = self.waiter(self.latest_waiter(inner.call)?);
        if outer.earlier.is_some() {
            return None;
        }
        let tail = program.tail(inner.state)?;
        let after = tail.fold(inner.after, |trail, output| trails.output(trail, output));
        Some(Waiter {
            before: trails.join(outer.before, inner.before),
            after: trails.join(after, outer.after),
            is_ambiguous: inner.is_ambiguous || outer.is_ambiguous,
            earlier: inner.earlier,
            ..outer
        })
    }
}
