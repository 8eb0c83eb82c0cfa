//! The YAML 1.2.2 oracle.
//!
//! [`fast`] takes the common lines whole, from SIMD masks. Any other line, or the rest of it,
//! goes through the small steps of the general machine, which can suspend after each one.

mod block;
mod chars;
mod document;
mod fast;
mod flow;
pub(crate) mod lex;
mod lines;
mod lookahead;
mod node;
mod scalar;
mod scan;
mod stack;
mod state;

pub(crate) use state::State;
use state::{Mode, Suppress};

use super::{Mark, NeedMoreText, Outcome, Run, Sink};
use crate::fault::Fault;

type Machine<'a, S> = Run<'a, S, State>;
type Step = Result<(), NeedMoreText>;

impl<S: Sink> Machine<'_, S> {
    /// Runs to the window's stop, and leaves the state for the next window in `next`.
    pub(super) fn yaml(mut self, next: &mut State) -> Outcome {
        let ascii_len = chars::printable_ascii_len(self.options.kernel, &self.text[..self.stop]);
        let mut printable_to =
            chars::find_unprintable(self.options.kernel, self.text, ascii_len, self.stop);
        while self.pos < self.stop {
            if self.state.mode == Mode::Halted {
                self.pos = self.stop;
                break;
            }
            self.fast_lines(printable_to);
            let in_quotes = self.state.in_quotes();
            if self.pos >= self.stop || self.step().is_err() {
                break;
            }
            if self.pos > printable_to {
                printable_to = self.report_unprintable(printable_to, in_quotes);
            }
            if self.too_deep() {
                self.note(Mark::ProblemAtCollection(Fault::TooDeep), self.here());
                self.state.suppress = Suppress::UntilEntryLine;
                self.end_document();
                self.mark_skipped();
                self.state = State { mode: Mode::Halted, ..State::default() };
            }
        }
        if self.at_end() {
            self.sink.end_trivia(self.here());
            self.end_document();
        }
        let outcome = Outcome { ascii_len, ..self.outcome() };
        *next = self.state.rebased(outcome.consumed);
        outcome
    }

    fn step(&mut self) -> Step {
        match self.state.mode {
            Mode::LineStart => self.line_start(),
            Mode::Indentation => self.indentation(),
            Mode::BeforeContent => return self.line_content(),
            Mode::Tokens => return self.token(),
            Mode::Scalar => self.scalar_text(),
            Mode::RestOfLine | Mode::Halted => self.rest_of_line(),
        }
        Ok(())
    }
}
