//! What a token is.

use std::ops::Range;

use crate::{
    Kind, Style,
    oracle::{Frame, Shape},
};

/// A piece of text, or a place where the structure changes. The texts of all tokens, joined, are
/// the whole text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) kind: TokenKind,
    pub(super) is_key: bool,
    pub(super) is_partial: bool,
    /// What an `Open` or a `Close` stands for.
    pub(super) shape: Option<Shape>,
}

/// The type of a [`Token`].
///
/// `Open`, `Close` and `Empty` have no text. Each stands where the text first shows it: the `Close`
/// of a block collection comes after the comments and blanks that follow its last entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A document, collection or row starts: after its anchor and tag, and before its opening
    /// bracket, first entry, directives or `---`.
    Open(Kind),
    /// The innermost document, collection or row ends: after its closing bracket, and before `...`.
    Close(Kind),
    /// A node that is left out, such as the value in `key:`.
    Empty,
    /// A scalar, with its quotes and all its lines. A block scalar's token runs from the line after
    /// its header to its last character that is not white space, and may have no text.
    Scalar(Style),
    /// `|` or `>` and its indicators. Blanks, a comment and a line break may come before the
    /// `Scalar` that it announces.
    BlockHeader,
    /// A `*name`.
    Alias,
    /// An `&name`, which belongs to the next node.
    Anchor,
    /// A tag, which belongs to the next node.
    Tag,
    /// The `-` of a block sequence's item.
    Dash,
    /// The `?` of an explicit key.
    QuestionMark,
    /// The `:` before a value.
    Colon,
    /// A `,`, or a table's delimiter.
    Comma,
    /// `[` or `{`.
    OpeningBracket,
    /// `]` or `}`.
    ClosingBracket,
    /// `---`.
    DocumentStart,
    /// `...`.
    DocumentEnd,
    /// A `%` directive, up to its comment or the end of its line.
    Directive,
    /// From `#` or `//` to the end of the line, or a whole `/* … */`.
    Comment,
    /// Spaces and tabs.
    Blank,
    /// One LF, CRLF or CR.
    LineBreak,
    /// U+FEFF before a document.
    ByteOrderMark,
    /// Template actions that are read as nothing, as far as they reach on one line. An action that
    /// is read as a word is a part of its scalar.
    Action,
    /// Text on one line that belongs to no node, because it is broken or is the other side of a
    /// merge conflict. A text that a grammar describes has only this and white space.
    Skipped,
}

/// A document or collection that is open at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct OpenNode {
    /// What it is.
    pub kind: Kind,
    /// The column of a block collection's keys or dashes, from 0.
    pub indent: Option<usize>,
    /// See [`Token::is_indentless`].
    pub is_indentless: bool,
    /// See [`Token::is_single_pair`].
    pub is_single_pair: bool,
}

impl Token {
    #[inline(always)]
    pub(super) fn new(kind: TokenKind, range: Range<usize>) -> Token {
        let Range { start, end } = range;
        Token { start, end, kind, is_key: false, is_partial: false, shape: None }
    }

    /// What it is.
    #[inline]
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its bytes in the whole text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it is a key, opens a key, or is a key's anchor, tag or block header.
    #[inline]
    pub fn is_key(&self) -> bool {
        self.is_key
    }

    /// Whether it opens or closes a block sequence whose dashes stand level with its parent's keys.
    #[inline]
    pub fn is_indentless(&self) -> bool {
        self.shape == Some(Shape::IndentlessSequence)
    }

    /// Whether it opens or closes the mapping without braces in `[key: value]`.
    #[inline]
    pub fn is_single_pair(&self) -> bool {
        self.shape == Some(Shape::FlowPair)
    }

    /// Whether the next token is more of this one. Only a [`Parser`](crate::Parser) gives a token
    /// in pieces, once the token and the white space after it have outgrown the lookahead.
    #[inline]
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }
}

impl OpenNode {
    pub(crate) fn of(frame: Frame) -> OpenNode {
        let kind = Kind::of(frame.shape);
        OpenNode {
            kind,
            indent: usize::try_from(frame.indent).ok().filter(|_| !kind.is_flow()),
            is_indentless: frame.shape == Shape::IndentlessSequence,
            is_single_pair: frame.shape == Shape::FlowPair,
        }
    }
}
