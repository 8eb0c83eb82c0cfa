//! What the YAML oracle remembers between steps.

use crate::oracle::{At, Unfinished, conflict::Conflict};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    pub(super) mode: Mode,
    pub(super) line: Line,
    pub(super) open: Open,
    pub(super) properties: Option<Properties>,
    /// Where the latest token, or the open scalar's latest content, ends. An empty node goes here.
    pub(super) last_end: At,
    /// Whether a `:` is an indicator even with no space after it, as in `{"a":1}`.
    pub(super) after_json_node: bool,
    pub(super) suppress: Suppress,
    /// The lookahead has shown that the open quote or bracket is still valid at this offset.
    pub(super) checked_to: At,
    /// Whether the open flow collection or quoted scalar has been reported as under-indented.
    pub(super) warned: bool,
    pub(super) conflict: Conflict,
    pub(super) has_version: bool,
    /// Hashes of the handles that this document's `%TAG` directives declare.
    pub(super) tag_handles: Vec<u32>,
}

/// Where in a line the oracle is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    LineStart,
    /// In the spaces that start the line.
    Indentation,
    /// After the indentation, and before the first character that is not a blank.
    BeforeContent,
    Tokens,
    /// In the text of the open scalar.
    Scalar,
    /// In a comment, or in skipped text.
    RestOfLine,
    /// Past a limit: nothing more is read.
    Halted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Line {
    /// How many spaces the line starts with.
    pub(super) indent: i32,
    /// Whether only blanks and block indicators have been seen, so a block collection may start.
    pub(super) compact: bool,
    /// The current column while `compact`.
    pub(super) column: i32,
    /// The first tab since the latest indicator.
    pub(super) tab: Option<At>,
}

/// The construct that the next line may continue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Open {
    #[default]
    Nothing,
    /// `needs_end_mark`: one of the scalar's lines looks like an entry, so the text alone does not
    /// show where the scalar ends.
    Plain {
        needs_end_mark: bool,
    },
    Quoted {
        quote: u8,
        multiline: bool,
    },
    Block(BlockScalar),
    /// Lines indented more than `indent` belong to a reported problem, and are skipped.
    Recovery {
        indent: i32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BlockScalar {
    /// Only blank lines so far, the longest with this many spaces.
    Undecided { longest_blank: i32 },
    /// `explicit`: the header gave the indentation.
    Indented { indent: i32, explicit: bool },
}

/// An anchor or tag that waits for its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Properties {
    pub(super) start: At,
    pub(super) anchor: bool,
    pub(super) tag: bool,
}

/// How long further problems are suppressed after one has been reported, since they may only
/// follow from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Suppress {
    #[default]
    Nothing,
    UntilComma,
    /// Until a line is a well-placed entry of an open block collection.
    UntilEntryLine,
}

impl State {
    pub(super) fn in_quotes(&self) -> bool {
        matches!(self.open, Open::Quoted { .. })
    }

    pub(crate) fn unfinished(&self) -> Unfinished {
        Unfinished {
            leaf: !matches!(self.open, Open::Nothing | Open::Recovery { .. }),
            block_header: matches!(self.open, Open::Block(_))
                && matches!(self.mode, Mode::Tokens | Mode::RestOfLine),
            trivia: self.mode == Mode::RestOfLine,
        }
    }

    /// The earlier places that the oracle may yet report. The first is [`State::last_end`].
    pub(crate) fn places(&self) -> [At; 3] {
        let properties = self.properties.map(|properties| properties.start);
        [self.last_end, self.line.tab.unwrap_or(0), properties.unwrap_or(0)]
    }

    /// The same state for a window that starts `consumed` bytes later.
    pub(super) fn rebased(mut self, consumed: usize) -> State {
        let consumed = consumed as At;
        self.last_end = if self.mode == Mode::Halted { 0 } else { self.last_end - consumed };
        self.checked_to = (self.checked_to - consumed).max(0);
        if let Some(tab) = &mut self.line.tab {
            *tab -= consumed;
        }
        if let Some(properties) = &mut self.properties {
            properties.start -= consumed;
        }
        self
    }
}
