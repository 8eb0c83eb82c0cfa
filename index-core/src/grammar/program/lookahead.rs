//! What the next byte says about each state. It lets the parser leave out work, and never changes
//! a result.

use std::collections::VecDeque;

use super::{Op, Procedure, State, StateId};
use crate::grammar::{charset::ByteSet, syntax::Terminal};

/// Stands for the end of the text. UTF-8 has no such byte.
pub(in crate::grammar) const END: u8 = 0xff;
/// Every state admits it. UTF-8 has no such byte.
pub(in crate::grammar) const ANYTHING: u8 = 0xfe;

/// How many states are searched for the loops that make up a run.
const MAX_RUN_STATES: usize = 64;

/// The tables [`lookahead`](super::Program::lookahead) and [`runs`](super::Program::runs).
pub(super) fn tables(
    states: &[State],
    procedures: &[Procedure],
    terminals: &[Terminal],
) -> (Vec<ByteSet>, Vec<ByteSet>) {
    let (possible, certain): (Vec<_>, Vec<_>) =
        terminals.iter().map(|terminal| terminal.set.bytes()).unzip();
    let lookahead = lookahead(states, procedures, &possible);
    let runs = states.iter().map(|&state| run(state, states, &lookahead, &certain)).collect();
    (lookahead, runs)
}

/// Spreads the bytes of each terminal back to every state that reaches it without taking a
/// character. A return counts as reaching what follows any call of its procedure.
fn lookahead(states: &[State], procedures: &[Procedure], possible: &[ByteSet]) -> Vec<ByteSet> {
    let mut sets = vec![ByteSet::from_iter([ANYTHING]); states.len()];
    let mut sources = vec![Vec::new(); states.len()];
    for (id, state) in states.iter().enumerate() {
        let mut link = |from: usize, to: StateId| sources[to as usize].push(from);
        match state.op {
            Op::Match { terminal, .. } => sets[id] = sets[id] | possible[terminal as usize],
            Op::Accept => sets[id] = ByteSet::from_iter([ANYTHING, END]),
            Op::Fork(other) => [other, state.next].into_iter().for_each(|to| link(id, to)),
            Op::Pass | Op::Emit(_) => link(id, state.next),
            Op::Call(procedure) => {
                let Procedure { entry, exit } = procedures[procedure as usize];
                link(id, entry);
                link(exit as usize, state.next);
            }
            Op::Return => {}
        }
    }
    let mut changed: VecDeque<usize> = (0..states.len()).collect();
    while let Some(id) = changed.pop_front() {
        for &source in &sources[id] {
            let grown = sets[source] | sets[id];
            if grown != sets[source] {
                sets[source] = grown;
                changed.push_back(source);
            }
        }
    }
    sets
}

/// The bytes for which the only way on from `matched` leads through forks to a match with the same
/// effect.
fn run(matched: State, states: &[State], lookahead: &[ByteSet], certain: &[ByteSet]) -> ByteSet {
    let mut run = ByteSet::default();
    let Op::Match { is_kept: was_kept, .. } = matched.op else { return run };
    let mut paths = vec![(matched.next, ByteSet::ALL)];
    for _ in 0..MAX_RUN_STATES {
        let Some((id, bytes)) = paths.pop() else { break };
        let State { op, next } = states[id as usize];
        match op {
            Op::Match { terminal, is_kept } if next == matched.next && is_kept == was_kept => {
                run = run | (bytes & certain[terminal as usize]);
            }
            Op::Fork(other) => {
                for (taken, left) in [(next, other), (other, next)] {
                    let bytes = bytes & lookahead[taken as usize] & !lookahead[left as usize];
                    paths.extend((!bytes.is_empty()).then_some((taken, bytes)));
                }
            }
            _ => {}
        }
    }
    run
}
