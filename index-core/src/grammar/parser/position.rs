//! Everything that the parses can do at one position without taking a character.

use super::{
    Frontier, Parser, Stop,
    calls::{CallId, Waiter, WaiterId},
    items::{Item, ItemId, NO_ITEM},
    trail::EMPTY,
};
use crate::grammar::program::{Op, State, StateId};

impl Parser<'_> {
    /// Fills the items with all that follows from `frontier` and admits `byte`.
    pub(super) fn expand(&mut self, frontier: &Frontier, byte: u8) -> Result<(), Stop> {
        self.items.clear();
        self.calls.begin_position();
        for thread in &frontier.threads {
            let state = self.program.state(thread.matched).next;
            let item = Item::new(state, thread.call, thread.trail);
            self.add(Item { is_ambiguous: thread.is_ambiguous, ..item }, byte);
            self.check()?;
        }
        let mut id = 0;
        while let Some(item) = self.items.get(id) {
            self.process(id, item, byte)?;
            self.check()?;
            id += 1;
        }
        self.items.spread_ambiguity();
        self.calls.end_position(self.program, &self.items, &mut self.trails);
        Ok(())
    }

    #[inline]
    fn process(&mut self, id: ItemId, item: Item, byte: u8) -> Result<(), Stop> {
        let State { op, next } = self.program.state(item.state);
        let onward = Item { state: next, causes: [id, NO_ITEM], ..item };
        match op {
            Op::Match { .. } | Op::Accept => {}
            Op::Pass => _ = self.add(onward, byte),
            Op::Fork(other) => {
                self.add(Item { state: other, ..onward }, byte);
                self.add(onward, byte);
            }
            Op::Emit(output) => {
                let trail = self.trails.output(item.trail, output);
                self.add(Item { trail, ..onward }, byte);
            }
            Op::Call(procedure) => self.call(procedure, id, onward, byte),
            Op::Return => {
                let mut waiter = self.calls.latest_waiter(item.call);
                while let Some(current) = waiter {
                    self.resume(current, id, byte);
                    self.check()?;
                    waiter = self.calls.waiter(current).earlier;
                }
            }
        }
        Ok(())
    }

    /// Makes `caller` wait for `procedure`, to go on as `onward`.
    fn call(&mut self, procedure: u32, caller: ItemId, onward: Item, byte: u8) {
        let (call, is_new) = self.calls.enter(procedure);
        let waiter = self.calls.wait(call, caller, Waiter::new(onward));
        let procedure = self.program.procedures[procedure as usize];
        if is_new {
            self.add(Item::new(procedure.entry, call, EMPTY), byte);
        } else if let Some(exit) = self.returned(procedure.exit, call, caller) {
            self.resume(waiter, exit, byte);
        }
    }

    /// The return of a call that matched nothing, if it was processed too early to see `caller`.
    fn returned(&self, exit: StateId, call: CallId, caller: ItemId) -> Option<ItemId> {
        self.items.find(exit, call).filter(|&exit| exit < caller)
    }

    fn resume(&mut self, id: WaiterId, exit: ItemId, byte: u8) {
        let (waiter, returned) = (self.calls.waiter(id), self.items[exit]);
        let item = Item {
            causes: [self.calls.caller(id), exit],
            is_ambiguous: waiter.is_ambiguous || returned.is_ambiguous,
            ..Item::new(waiter.state, waiter.call, EMPTY)
        };
        // The trail comes last, so that the many repeats of an ambiguous grammar cost no memory.
        if let Some(added) = self.add(item, byte) {
            let trail = self.trails.join(waiter.before, returned.trail);
            self.items[added].trail = self.trails.join(trail, waiter.after);
        }
    }

    /// Adds `item` unless `byte` rules it out or it is there already. A fork that `byte` decides
    /// needs no item. That cannot go round for ever, since a loop that admits a byte has a way out
    /// that admits it too, and there the fork is undecided.
    #[inline(always)]
    fn add(&mut self, mut item: Item, byte: u8) -> Option<ItemId> {
        let program = self.program;
        self.meter.spend(1);
        if !program.admits(item.state, byte) {
            return None;
        }
        while let State { op: Op::Fork(other), next } = program.state(item.state) {
            item.state = match (program.admits(other, byte), program.admits(next, byte)) {
                (true, true) => break,
                (true, false) => other,
                (false, _) => next,
            };
            self.meter.spend(1);
        }
        self.items.insert(item)
    }

    #[inline]
    fn check(&mut self) -> Result<(), Stop> {
        if self.meter.is_due() { self.meter.check(self.cost().1) } else { Ok(()) }
    }
}
