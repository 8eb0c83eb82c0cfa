//! The code within the actions of a Go template.
//!
//! [`parse`] always gives a tree, so that an action which is still being typed can be completed. It
//! also gives the first mistake in it that Go's parser would reject.

mod lex;
mod parse;

use std::ops::Range;

pub use parse::parse;

use crate::Mistake;

/// One action. Its ranges are offsets in the whole text.
#[derive(Debug, Default)]
pub struct Statement {
    /// `else if` and `else with` have the second keyword here.
    pub keyword: Option<Keyword>,
    pub is_else: bool,
    /// The name after `define`, `block` or `template`, without its quotes.
    pub name: Option<Range<usize>>,
    pub pipeline: Pipeline,
    pub is_comment: bool,
    pub mistake: Option<Mistake>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    If,
    Range,
    With,
    Define,
    Block,
    Template,
    End,
    Break,
    Continue,
}

/// `$a := f .b | g`
#[derive(Debug, Default)]
pub struct Pipeline {
    /// The variables that get the result.
    pub variables: Vec<Range<usize>>,
    /// False for `=`, which sets a variable that exists.
    pub declares: bool,
    /// Each is a function and its arguments, or one value.
    pub commands: Vec<Vec<Operand>>,
}

/// `$a.b.c`
#[derive(Debug)]
pub struct Operand {
    pub term: Term,
    /// The names of the fields, without their dots. A dot with no name yet has an empty range.
    pub fields: Vec<Range<usize>>,
}

#[derive(Debug)]
pub enum Term {
    Dot,
    /// With its `$`.
    Variable(Range<usize>),
    Function(Range<usize>),
    /// Without its quotes.
    String(Range<usize>),
    /// A number, a character, a boolean or `nil`.
    Constant,
    Group(Pipeline),
}

impl Keyword {
    pub const ALL: [(Keyword, &str); 9] = [
        (Keyword::If, "if"),
        (Keyword::Range, "range"),
        (Keyword::With, "with"),
        (Keyword::Define, "define"),
        (Keyword::Block, "block"),
        (Keyword::Template, "template"),
        (Keyword::End, "end"),
        (Keyword::Break, "break"),
        (Keyword::Continue, "continue"),
    ];

    fn named(word: &str) -> Option<Keyword> {
        Keyword::ALL.iter().find(|(_, name)| *name == word).map(|&(keyword, _)| keyword)
    }
}
