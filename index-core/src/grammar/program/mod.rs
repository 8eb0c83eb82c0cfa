//! A grammar as a network of states that the parser runs.
//!
//! Options and repetitions are forks and loops, and small rules are copied to where they are used,
//! so a format with no recursion is one finite automaton. Each derivation of a text is exactly one
//! path through the network, which is how the parser can tell ambiguity.

mod compile;
mod lookahead;

pub(super) use lookahead::{ANYTHING, END};

use super::{
    charset::ByteSet,
    syntax::{NameId, Terminal},
};

pub(super) type StateId = u32;

/// Where a parse begins. It does nothing but lead to the root.
pub(super) const START: StateId = 0;

pub(super) struct Program {
    pub(super) states: Vec<State>,
    /// Indexed by state: the first bytes of the characters that can come next.
    pub(super) lookahead: Vec<ByteSet>,
    /// Indexed by state: the bytes over which a parse that has just matched here can only go round
    /// a loop, with nothing to record.
    pub(super) runs: Vec<ByteSet>,
    pub(super) procedures: Vec<Procedure>,
    pub(super) names: Vec<String>,
    pub(super) terminals: Vec<Terminal>,
    pub(super) insertions: Vec<String>,
    pub(super) is_version_mismatch: bool,
}

#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) op: Op,
    /// Means nothing after [`Op::Return`] and [`Op::Accept`].
    pub(super) next: StateId,
}

#[derive(Clone, Copy)]
pub(super) enum Op {
    /// Takes one character.
    Match {
        terminal: u32,
        is_kept: bool,
    },
    /// Goes on both here and at the next state.
    Fork(StateId),
    Pass,
    Emit(Output),
    /// Runs a procedure.
    Call(u32),
    Return,
    Accept,
}

/// A part of the tree that is not text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Output {
    Element(NameId),
    Attribute(NameId),
    /// Ends the innermost element or attribute.
    Close,
    Insertion(u32),
}

/// A rule that is called rather than copied. Its marks are up to the caller.
#[derive(Clone, Copy)]
pub(super) struct Procedure {
    pub(super) entry: StateId,
    pub(super) exit: StateId,
}

/// How many states after a call are searched for the return that makes it a tail call.
const MAX_TAIL: usize = 32;

impl Program {
    pub(super) fn name(&self, id: NameId) -> &str {
        &self.names[id as usize]
    }

    #[inline]
    pub(super) fn state(&self, id: StateId) -> State {
        self.states[id as usize]
    }

    /// Whether a parse at `state` can survive when `byte` is next.
    #[inline]
    pub(super) fn admits(&self, state: StateId, byte: u8) -> bool {
        self.lookahead[state as usize].contains(byte)
    }

    /// The outputs between `state` and its procedure's return, if nothing else is left to do.
    pub(super) fn tail(&self, state: StateId) -> Option<impl Iterator<Item = Output>> {
        let ops = std::iter::successors(Some(self.state(state)), |state| {
            matches!(state.op, Op::Pass | Op::Emit(_)).then(|| self.state(state.next))
        });
        let ops = ops.take(MAX_TAIL).map(|state| state.op);
        let outputs = |op| if let Op::Emit(output) = op { Some(output) } else { None };
        matches!(ops.clone().last(), Some(Op::Return)).then(|| ops.filter_map(outputs))
    }
}
