//! Checks that read how YAML is written: its lines, its comments and its lexemes.
//!
//! The lexemes are the oracle's tokens without white space, in the form that libyaml's scanner
//! gives them, since that is what the style rules of the field are defined on. The lexemes without
//! text stand where the next one with text starts.
//!
//! ```text
//! text      a:                                   [1]
//! lexemes   Start BlockMapping Key Scalar Colon  OpenBracket Scalar CloseBracket BlockEnd End
//! ```
//!
//! A check sees a window of the text, and all its offsets and lines count from that window's start.

use std::{any::Any, borrow::Cow, ops::Range};

use semi_index::{Language, Style, scalar_value};

use crate::Finding;

/// A state machine over a text. Its state must be small and hold no offsets or lines: the findings
/// of a part are reused if the check reaches that part in the same state as before.
pub trait StyleCheck: Any + Send + Sync + State {
    /// What it is called for.
    fn reads(&self) -> &'static [Input];

    fn line(&mut self, _line: &Line<'_>, _findings: &mut Vec<Finding>) {}

    fn comment(&mut self, _site: &CommentSite<'_>, _findings: &mut Vec<Finding>) {}

    fn lexeme(&mut self, _site: &Site<'_>, _findings: &mut Vec<Finding>) {}
}

/// `Clone` and `PartialEq`, for a check behind a pointer.
pub trait State {
    fn boxed(&self) -> Box<dyn StyleCheck>;

    fn equals(&self, other: &dyn StyleCheck) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Lines,
    Comments,
    AllLexemes,
    Lexemes(Role),
}

/// What a lexeme is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The start of the text.
    Start,
    Directive,
    DocumentStart,
    DocumentEnd,
    BlockMapping,
    /// A sequence whose dashes stand level with its parent's keys has neither this nor `BlockEnd`.
    BlockSequence,
    BlockEnd,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Comma,
    Dash,
    /// A `?`, or the place where a key with a `:` starts.
    Key,
    Colon,
    Alias,
    Anchor,
    Tag,
    /// A block scalar runs from its header to its last character that is not white space.
    Scalar,
    /// The end of the text.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub role: Role,
    /// Only a scalar has one.
    pub style: Option<Style>,
    pub start: usize,
    pub end: usize,
    pub line: usize,
    pub end_line: usize,
    /// In characters, from 0.
    pub column: usize,
}

/// A lexeme and its neighbours. `Start` precedes itself, and `End` follows itself.
pub struct Site<'a> {
    pub text: &'a [u8],
    pub previous: &'a Lexeme,
    pub own: &'a Lexeme,
    pub next: &'a Lexeme,
    pub after_next: &'a Lexeme,
}

/// A comment, other than one in a block scalar's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comment {
    pub start: usize,
    pub end: usize,
    pub column: usize,
    /// Whether it follows content on its line.
    pub is_trailing: bool,
    pub starts_text: bool,
}

pub struct CommentSite<'a> {
    pub text: &'a [u8],
    pub own: &'a Comment,
    /// The comment before it, if no lexeme is between them.
    pub above: Option<&'a Comment>,
    pub previous: &'a Lexeme,
    pub next: &'a Lexeme,
}

/// The last line has no line break, and is empty if the text ends in one.
pub struct Line<'a> {
    pub start: usize,
    pub content: &'a [u8],
    pub line_break: &'a [u8],
}

impl<C: StyleCheck + Clone + PartialEq> State for C {
    fn boxed(&self) -> Box<dyn StyleCheck> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn StyleCheck) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

impl Clone for Box<dyn StyleCheck> {
    fn clone(&self) -> Box<dyn StyleCheck> {
        self.boxed()
    }
}

impl PartialEq for dyn StyleCheck {
    fn eq(&self, other: &dyn StyleCheck) -> bool {
        self.equals(other)
    }
}

impl Role {
    pub const COUNT: usize = Role::End as usize + 1;
}

impl Lexeme {
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    pub fn is_block_scalar(&self) -> bool {
        matches!(self.style, Some(Style::Literal | Style::Folded))
    }

    /// The width of the gap up to `next`, if that starts on the line where this ends.
    pub fn gap_to(&self, next: &Lexeme) -> Option<usize> {
        (self.end_line == next.line && !self.is_block_scalar()).then(|| next.start - self.end)
    }
}

impl<'a> Site<'a> {
    pub fn written(&self, lexeme: &Lexeme) -> &'a [u8] {
        &self.text[lexeme.range()]
    }

    /// The value of a scalar.
    pub fn value(&self, scalar: &Lexeme) -> Cow<'a, str> {
        match scalar_value(self.written(scalar), Language::Yaml, None) {
            Cow::Borrowed(value) => String::from_utf8_lossy(value),
            Cow::Owned(value) => String::from_utf8_lossy(&value).into_owned().into(),
        }
    }

    /// The lexeme's text, if it is a plain scalar whose type no tag settles.
    pub fn untagged_plain(&self) -> Option<&'a [u8]> {
        (self.own.style == Some(Style::Plain) && self.previous.role != Role::Tag)
            .then(|| self.written(self.own))
    }
}

impl Line<'_> {
    /// The offset of the line break.
    pub fn end(&self) -> usize {
        self.start + self.content.len()
    }
}
