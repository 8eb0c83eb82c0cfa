//! Moving between an anchor and its aliases, and renaming them.

use std::ops::Range;

use base::Document;
use semi_index::Cursor;

/// An anchor, as reached from one of its tokens.
#[derive(Debug)]
pub struct Anchor<'a> {
    /// The `&name` or `*name` at the offset.
    pub origin: Range<usize>,
    /// The `&name`.
    pub definition: Range<usize>,
    pub node: Cursor<'a>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    #[error("an anchor's name cannot be empty, or hold white space or any of `,[]{{}}`")]
    Invalid,
    #[error("this document already uses that name")]
    Taken,
}

impl<'a> Anchor<'a> {
    pub fn at(document: &'a Document, offset: usize) -> Option<Anchor<'a>> {
        let here = document.index.locate_offset(offset)?;
        let (origin, node) = match here.is_alias() {
            true => (here.content_range(), here.resolve_alias()?),
            false => (here.anchor_range()?, here),
        };
        let is_on_token = origin.start <= offset && offset <= origin.end;
        Some(Anchor { origin, definition: node.anchor_range().filter(|_| is_on_token)?, node })
    }

    /// The `*name` tokens that refer to this anchor.
    pub fn aliases(&self) -> impl Iterator<Item = Range<usize>> + use<'a> {
        self.node.aliases().map(Cursor::content_range)
    }

    /// The names to replace with `name`, without their `&` or `*`.
    pub fn rename(&self, name: &str) -> Result<Vec<Range<usize>>, RenameError> {
        if name.is_empty()
            || name.contains(|c: char| c.is_whitespace() || c.is_control() || ",[]{}".contains(c))
        {
            return Err(RenameError::Invalid);
        }
        // Another anchor of that name could capture these aliases, or lose its own to this one.
        let uses_name = |node: Cursor<'_>| {
            node.anchor_name().or_else(|| node.alias_name()).is_some_and(|used| used == name)
        };
        if !uses_name(self.node) && self.node.document().descendants().any(uses_name) {
            return Err(RenameError::Taken);
        }
        let tokens = std::iter::once(self.definition.clone()).chain(self.aliases());
        Ok(tokens.map(|token| token.start + 1..token.end).collect())
    }
}
