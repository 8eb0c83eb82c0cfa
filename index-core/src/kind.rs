//! What a node is.

use crate::{Options, oracle::Shape};

/// The type of a node. JSON's objects and arrays are flow collections.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Holds a document's value. After a mistake it may hold more than one.
    Document,
    /// A mapping laid out by indentation. Its children are keys and values in turn.
    BlockMapping,
    /// A mapping in braces, or the pair in `[key: value]`.
    FlowMapping,
    /// A sequence of `- ` items.
    BlockSequence,
    /// A sequence in brackets.
    FlowSequence,
    /// A string, number or literal; or the empty node where a value is left out.
    Scalar,
    /// A `*name`.
    Alias,
    /// A table's row, whose children are its fields. Rows stand in place of documents.
    Row,
    /// What a visible nonterminal of a grammar matches.
    Element,
}

/// How a scalar is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// Without quotes.
    Plain,
    /// In `'`.
    SingleQuoted,
    /// In `"`.
    DoubleQuoted,
    /// A `|` block.
    Literal,
    /// A `>` block.
    Folded,
}

impl Kind {
    /// Whether it is a mapping in either style.
    pub fn is_mapping(self) -> bool {
        matches!(self, Kind::BlockMapping | Kind::FlowMapping)
    }

    /// Whether it is a sequence in either style, or a row.
    pub fn is_sequence(self) -> bool {
        matches!(self, Kind::BlockSequence | Kind::FlowSequence | Kind::Row)
    }

    /// Whether it is a collection in flow style.
    pub fn is_flow(self) -> bool {
        matches!(self, Kind::FlowMapping | Kind::FlowSequence)
    }

    /// Whether it is a scalar or an alias.
    pub fn is_leaf(self) -> bool {
        matches!(self, Kind::Scalar | Kind::Alias)
    }

    #[inline(always)]
    pub(crate) fn of(shape: Shape) -> Kind {
        match shape {
            Shape::BlockSequence | Shape::IndentlessSequence => Kind::BlockSequence,
            Shape::BlockMapping => Kind::BlockMapping,
            Shape::FlowSequence => Kind::FlowSequence,
            Shape::FlowMapping | Shape::FlowPair => Kind::FlowMapping,
            Shape::Document => Kind::Document,
            Shape::Row => Kind::Row,
        }
    }
}

impl Style {
    /// The style of the scalar that starts `text`.
    #[inline]
    pub(crate) fn of(text: &[u8], options: &Options) -> Style {
        match text.first() {
            Some(&first) if options.language.is_table() && first != options.quote => Style::Plain,
            Some(b'"') => Style::DoubleQuoted,
            Some(b'\'') => Style::SingleQuoted,
            Some(b'|') if options.language.is_yaml() => Style::Literal,
            Some(b'>') if options.language.is_yaml() => Style::Folded,
            _ => Style::Plain,
        }
    }

    pub(crate) fn is_block(self) -> bool {
        matches!(self, Style::Literal | Style::Folded)
    }
}
