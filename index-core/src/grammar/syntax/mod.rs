//! A grammar as it is written, checked for every static error.

mod reader;
mod scanner;

use std::ops::Range;

pub(super) use reader::read;

use super::charset::CharSet;

pub(super) type NameId = u32;
pub(super) type ExprId = usize;

#[derive(Default)]
pub(super) struct Syntax {
    /// Names of rules and aliases in order of appearance, so the first is that of the root.
    pub(super) names: Vec<String>,
    /// Indexed by name. Every name that an [`Expr::Nonterminal`] uses has a rule.
    pub(super) rules: Vec<Option<Rule>>,
    pub(super) exprs: Vec<Expr>,
    pub(super) terminals: Vec<Terminal>,
    pub(super) insertions: Vec<String>,
    /// The prolog names a version that is not implemented.
    pub(super) is_version_mismatch: bool,
}

pub(super) struct Rule {
    pub(super) naming: Naming,
    /// The rule's expressions. The last is its whole right-hand side.
    pub(super) exprs: Range<ExprId>,
}

/// A name where it is defined or used, and how it is to be serialized.
#[derive(Clone, Copy)]
pub(super) struct Naming {
    pub(super) mark: Option<Mark>,
    pub(super) name: NameId,
    pub(super) alias: Option<NameId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    Element,
    Attribute,
    Hidden,
}

pub(super) enum Expr {
    /// One character. A string is a sequence of these.
    Terminal {
        terminal: u32,
        is_kept: bool,
    },
    Nonterminal(Naming),
    Insertion(u32),
    Sequence(Vec<ExprId>),
    /// Never empty.
    Choice(Vec<ExprId>),
    Optional(ExprId),
    Repeat {
        item: ExprId,
        separator: Option<ExprId>,
        may_be_empty: bool,
    },
}

pub(super) struct Terminal {
    pub(super) set: CharSet,
    pub(super) spelling: Spelling,
}

/// How a message refers to a terminal.
pub(super) enum Spelling {
    /// By its members, which are few.
    Members,
    /// As the rest of a string that goes on in the next terminal.
    Continued,
    /// By the name of the rule that consists of it, or else as it is written.
    Text(String),
}

impl Syntax {
    pub(super) fn rule(&self, name: NameId) -> &Rule {
        self.rules[name as usize].as_ref().expect("the reader refuses undefined names")
    }
}

impl Rule {
    pub(super) fn body(&self) -> ExprId {
        self.exprs.end - 1
    }
}
