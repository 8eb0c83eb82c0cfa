//! Problems in a text, as callers see them.

use std::{fmt, ops::Range};

use crate::fault::Fault;

/// A violation of the format, placed at its cause. It displays as a sentence that says what is
/// wrong and what was expected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) range: Range<usize>,
    pub(crate) fault: Fault,
    /// In place of the fault's own.
    pub(crate) message: Option<Box<str>>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A line's indentation matches no open collection.
    BadIndentation,
    /// A tab stands where YAML needs spaces.
    TabIndentation,
    /// A later line of a flow collection or quoted scalar is indented less than YAML 1.2 demands.
    /// libyaml and go-yaml load such text.
    UnderIndented,
    /// Another violation of YAML 1.2 that libyaml or go-yaml loads.
    Tolerated,
    /// A quoted scalar has no end.
    UnclosedQuote,
    /// A quote in a table neither opens nor closes a field. Most parsers take it as text.
    StrayQuote,
    /// A bracket or a comment has no end.
    Unclosed,
    /// A backslash is followed by something that is not an escape.
    InvalidEscape,
    /// A character or token cannot stand where it does.
    UnexpectedCharacter,
    /// A colon, comma, value or marker is missing.
    Missing,
    /// A comma stands before a closing bracket in JSON.
    TrailingComma,
    /// A JSON number or literal is malformed.
    InvalidValue,
    /// An anchor, alias or tag is malformed or misplaced.
    InvalidProperty,
    /// A `%` directive is malformed or repeated.
    InvalidDirective,
    /// An alias has no earlier anchor in its document.
    UndefinedAlias,
    /// Version control left a conflict in the text.
    MergeConflict,
    /// The text is not UTF-8. Only the first such place is reported.
    InvalidUtf8,
    /// The text exceeds a limit.
    Limit,
}

impl Error {
    /// The class of the problem.
    pub fn kind(&self) -> ErrorKind {
        self.fault.kind()
    }

    /// The bytes at fault.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What is wrong and what was expected, without the place.
    pub fn message(&self) -> String {
        self.message.as_deref().map_or_else(|| self.fault.to_string(), str::to_owned)
    }

    pub(crate) fn new(range: Range<usize>, fault: Fault) -> Error {
        Error { range, fault, message: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (at byte {})", self.message(), self.range.start)
    }
}

impl std::error::Error for Error {}
