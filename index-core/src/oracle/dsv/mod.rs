//! The oracle for tables: CSV, TSV and other delimiter-separated values, quoted as in RFC 4180.
//!
//! Rows are the outermost nodes, and an empty line is none. [`fast`] takes fields for as long as
//! their quotes are right; [`step`] takes the rest.

mod fast;
mod step;
mod unclosed;

use super::{At, Outcome, Run, Scratch, Sink, Unfinished, conflict::Conflict};

type Machine<'a, S> = Run<'a, S, State>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    mode: Mode,
    /// Where the open field's latest content ends.
    last_end: At,
    /// How many fields of the row have ended. It stops counting, so that long rows converge.
    column: u8,
    conflict: Conflict,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mode {
    /// Where a byte order mark may stand.
    #[default]
    Start,
    RowStart,
    FieldStart,
    /// `has_problem`: the field has had its one problem.
    Unquoted {
        has_problem: bool,
    },
    Quoted {
        is_multiline: bool,
    },
    /// In a line that is passed over.
    RestOfLine,
}

impl<S: Sink> Machine<'_, S> {
    /// Runs to the window's stop, and leaves the state for the next window in `next`.
    pub(super) fn dsv(mut self, next: &mut State, scratch: &mut Scratch) -> Outcome {
        let mut scanner = fast::Scanner { ends: &mut scratch.positions, breaks: Vec::new() };
        while self.pos < self.stop {
            self.fast_fields(&mut scanner);
            if self.pos >= self.stop || self.step().is_err() {
                break;
            }
        }
        if self.at_end() {
            self.end_input();
        }
        let is_in_field = matches!(self.state.mode, Mode::Unquoted { .. } | Mode::Quoted { .. });
        *next = State {
            last_end: if is_in_field { self.state.last_end - self.here() } else { 0 },
            ..self.state
        };
        self.outcome()
    }
}

impl State {
    pub(crate) fn unfinished(&self) -> Unfinished {
        let leaf = matches!(self.mode, Mode::Unquoted { .. } | Mode::Quoted { .. });
        Unfinished { leaf, ..Unfinished::default() }
    }

    pub(crate) fn places(&self) -> [At; 3] {
        [self.last_end; 3]
    }
}
