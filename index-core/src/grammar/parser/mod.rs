//! Earley's algorithm over the states of a program.
//!
//! All possible parses move through the text together, as threads. Only the items of the current
//! position exist: what remains of earlier ones is the [`calls`] that may still return and
//! the [`trail`]s of output. A grammar with few live threads therefore costs a constant for
//! each character, and any grammar at most cubic time, which the [`meter`] cuts short.

mod calls;
mod items;
mod meter;
mod position;
mod trail;

pub(super) use meter::Stop;
pub(super) use trail::{Event, Events, TrailId};

use super::{
    charset::ByteSet,
    program::{ANYTHING, END, Op, Program, START, StateId},
};
use calls::{CallId, Calls};
use items::Items;
use meter::Meter;
use trail::{Trails, Treatment};

pub(super) struct Parser<'a> {
    pub(super) program: &'a Program,
    pub(super) text: &'a str,
    items: Items,
    calls: Calls,
    trails: Trails,
    meter: Meter<'a>,
}

/// The parses that are alive at one place in the text. A copy stays valid for as long as its
/// parser, which is how recovery goes back.
#[derive(Clone)]
pub(super) struct Frontier {
    pub(super) at: usize,
    /// Never empty.
    threads: Vec<Thread>,
}

/// A parse of the whole text.
pub(super) struct Parse {
    pub(super) trail: TrailId,
    pub(super) is_ambiguous: bool,
}

#[derive(Clone, Copy)]
struct Thread {
    /// The state that took the last character.
    matched: StateId,
    call: CallId,
    trail: TrailId,
    is_ambiguous: bool,
}

impl Frontier {
    /// The start of the grammar, placed at `at`.
    pub(super) fn start(at: usize) -> Frontier {
        let thread =
            Thread { matched: START, call: calls::ROOT, trail: trail::EMPTY, is_ambiguous: false };
        Frontier { at, threads: vec![thread] }
    }

    /// Becomes a copy of `other` without allocating.
    pub(super) fn restore(&mut self, other: &Frontier) {
        self.at = other.at;
        self.threads.clone_from(&other.threads);
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        program: &'a Program,
        text: &'a str,
        is_cancelled: &'a dyn Fn() -> bool,
    ) -> Result<Parser<'a>, Stop> {
        u32::try_from(text.len()).map_err(|_| Stop::Length)?;
        Ok(Parser {
            program,
            text,
            items: Items::new(program.states.len()),
            calls: Calls::new(program.procedures.len()),
            trails: Trails::new(),
            meter: Meter::new(text.len(), is_cancelled),
        })
    }

    /// Moves `frontier` up to `end`. Returns false if it is stuck, and is left before the
    /// first character that no parse can take.
    pub(super) fn advance(&mut self, frontier: &mut Frontier, end: usize) -> Result<bool, Stop> {
        while let Some(c) = self.text[frontier.at..end].chars().next() {
            self.expand(frontier, self.text.as_bytes()[frontier.at])?;
            let Some(run) = self.take(frontier, c) else { return Ok(false) };
            frontier.at += c.len_utf8();
            let rest = &self.text.as_bytes()[frontier.at..end];
            frontier.at += rest.iter().take_while(|&&byte| run.contains(byte)).count();
            self.meter.reach(frontier.at);
        }
        Ok(true)
    }

    /// The parse that ends at `frontier`, if the grammar allows the text to end there.
    pub(super) fn finish(&mut self, frontier: &Frontier) -> Result<Option<Parse>, Stop> {
        self.expand(frontier, END)?;
        let mut items = self.items.iter();
        let accepted = items.find(|item| matches!(self.program.state(item.state).op, Op::Accept));
        Ok(accepted.map(|item| Parse { trail: item.trail, is_ambiguous: item.is_ambiguous }))
    }

    /// The terminals that could come next, in the order of the grammar.
    pub(super) fn expected(&mut self, frontier: &Frontier) -> Result<Vec<u32>, Stop> {
        self.expand(frontier, ANYTHING)?;
        let terminals =
            self.items.iter().filter_map(|item| match self.program.state(item.state).op {
                Op::Match { terminal, .. } => Some(terminal),
                _ => None,
            });
        let mut terminals: Vec<u32> = terminals.collect();
        terminals.sort_unstable();
        terminals.dedup();
        Ok(terminals)
    }

    /// Moves `frontier` to `end` as if the text in between were not there.
    pub(super) fn skip(&mut self, frontier: &mut Frontier, end: usize) {
        for thread in &mut frontier.threads {
            thread.trail = self.trails.text(thread.trail, frontier.at, Treatment::Skipped);
        }
        self.meter.spend(frontier.threads.len());
        frontier.at = end;
    }

    /// The output of `parse`.
    pub(super) fn events(&self, parse: &Parse) -> Result<Events<'_>, Stop> {
        self.trails.unfold(vec![parse.trail], self.text.len())
    }

    /// The output so far of one parse at `frontier`. What it has not finished is left open.
    pub(super) fn events_so_far(&self, frontier: &Frontier) -> Result<Events<'_>, Stop> {
        let thread = frontier.threads[0];
        let mut trails = vec![thread.trail];
        trails.extend(self.calls.stack(thread.call).map(|waiter| waiter.before));
        trails.reverse();
        self.trails.unfold(trails, frontier.at)
    }

    /// The steps taken and the bytes held.
    pub(super) fn cost(&self) -> (u64, usize) {
        (self.meter.steps(), self.items.memory() + self.calls.memory() + self.trails.memory())
    }

    /// Makes the items that match `c` the new threads, if there are any, and gives the bytes that
    /// all of them can then run over.
    fn take(&mut self, frontier: &mut Frontier, c: char) -> Option<ByteSet> {
        let mut run = None;
        for item in self.items.iter() {
            let Op::Match { terminal, is_kept } = self.program.state(item.state).op else {
                continue;
            };
            // For ASCII, the lookahead has already decided.
            if !c.is_ascii() && !self.program.terminals[terminal as usize].set.contains(c) {
                continue;
            }
            if run.is_none() {
                frontier.threads.clear();
            }
            let treatment = if is_kept { Treatment::Kept } else { Treatment::Deleted };
            frontier.threads.push(Thread {
                matched: item.state,
                call: item.call,
                trail: self.trails.text(item.trail, frontier.at, treatment),
                is_ambiguous: item.is_ambiguous,
            });
            run = Some(run.unwrap_or(ByteSet::ALL) & self.program.runs[item.state as usize]);
        }
        run
    }
}
