//! Problems in a grammar or in a text, as callers see them.

use std::{fmt, ops::Range};

use super::Failure;

/// A mistake in a grammar. It displays as a sentence that says what is wrong and what was expected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    range: Range<usize>,
    code: &'static str,
    message: String,
}

/// Why a text gave no XML: it does not match, it exceeds a limit, or XML cannot hold its tree. In
/// the last case the message ends with the specification's code, `D01` to `D07`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct XmlError {
    range: Range<usize>,
    message: String,
}

impl GrammarError {
    /// The bytes at fault in the grammar.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The specification's code, `S01` to `S12`, or `limit` for a grammar that is too long.
    pub fn code(&self) -> &'static str {
        self.code
    }

    pub(super) fn new(code: &'static str, range: Range<usize>, message: impl Into<String>) -> Self {
        GrammarError { range, code, message: message.into() }
    }
}

impl XmlError {
    /// The bytes at fault in the text.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub(super) fn dynamic(code: &str, range: Range<usize>, message: &str) -> Self {
        XmlError { range, message: format!("{message} ({code})") }
    }

    pub(super) fn failed(failure: Failure) -> Self {
        XmlError { range: failure.range, message: failure.message }
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl fmt::Display for XmlError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for GrammarError {}

impl std::error::Error for XmlError {}
