//! The oracle for JSON, JSON with comments and JSON Lines.
//!
//! [`scan`] finds the tokens by SIMD and [`fast`] takes them for as long as they are valid. The
//! token at which they stop goes to [`step`], which knows comments, long strings and mistakes.

mod fast;
mod grammar;
pub(crate) mod lex;
mod repair;
mod scan;
mod step;

use super::{At, Mark, Outcome, Run, Scratch, Sink, Unfinished, conflict::Conflict};
use crate::{Language, fault::Fault};

type Machine<'a, S> = Run<'a, S, State>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    mode: Mode,
    mid_line: bool,
    /// Where the latest token ends. A missing node goes here.
    last_end: At,
    /// How many more tokens must fit before another problem is reported.
    suppress: u8,
    conflict: Conflict,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mode {
    /// Where a byte order mark may stand.
    #[default]
    Start,
    Tokens,
    String,
    /// In a `//` comment, or in text that is passed over.
    RestOfLine,
    BlockComment {
        start: At,
    },
    /// Nothing more is read.
    Halted,
}

impl<S: Sink> Machine<'_, S> {
    /// Runs to the window's stop, and leaves the state for the next window in `next`.
    pub(super) fn json(mut self, next: &mut State, scratch: &mut Scratch) -> Outcome {
        let mut scanner = scan::Scanner::new(self.reads_lines(), scratch);
        while self.pos < self.stop {
            self.fast_tokens(&mut scanner);
            if self.pos >= self.stop || self.step().is_err() {
                break;
            }
            if self.too_deep() {
                self.note(Mark::ProblemAtCollection(Fault::TooDeep), self.here());
                self.halt();
            }
        }
        if self.at_end() {
            self.sink.end_trivia(self.here());
            self.end_input();
        }
        let outcome = self.outcome();
        *next = self.state.rebased(outcome.consumed as At);
        outcome
    }

    fn reads_lines(&self) -> bool {
        self.options.language == Language::JsonLines
    }

    fn is_lenient(&self) -> bool {
        self.options.language == Language::Jsonc
    }
}

impl State {
    pub(crate) fn unfinished(&self) -> Unfinished {
        Unfinished {
            leaf: self.mode == Mode::String,
            block_header: false,
            trivia: matches!(self.mode, Mode::RestOfLine | Mode::BlockComment { .. }),
        }
    }

    /// The earlier places that the oracle may yet report. The first is [`State::last_end`].
    pub(crate) fn places(&self) -> [At; 3] {
        let comment = if let Mode::BlockComment { start } = self.mode { start } else { 0 };
        [self.last_end, self.last_end - 1, comment]
    }

    fn rebased(mut self, consumed: At) -> State {
        self.last_end -= consumed;
        match &mut self.mode {
            Mode::BlockComment { start } => *start -= consumed,
            Mode::Halted => return State { mode: Mode::Halted, ..State::default() },
            _ => {}
        }
        self
    }
}
