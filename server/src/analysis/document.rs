//! A text with its index: what every feature works on.

use std::{ops::Range, path::Path, sync::Arc};

use semi_index::{Cursor, Index, Language, Text};

use super::text::Source;

/// What to read a text as.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Format {
    Language(Language),
}

/// A snapshot. It is cheap to clone, and no later edit changes it.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) index: Index<Source>,
    pub(crate) path: Option<Arc<Path>>,
}

impl Document {
    pub(crate) fn new(text: Source, format: &Format, path: Option<Arc<Path>>) -> Document {
        let Format::Language(language) = format;
        Document { index: Index::new(text, *language), path }
    }

    pub(crate) fn text(&self) -> &Source {
        self.index.text()
    }

    pub(crate) fn language(&self) -> Language {
        self.index.language()
    }

    /// The path of `node`.
    pub(crate) fn path_of(&self, node: Cursor<'_>) -> semi_index::Path {
        node.path()
    }

    /// The key at the end of `path`; or the start of its value, if that has no key.
    pub(crate) fn find(&self, path: &str) -> Option<Range<usize>> {
        let value = self.index.find(path)?;
        let key = value.previous_sibling().filter(|key| key.is_key());
        Some(key.map_or(value.start()..value.start(), Cursor::range))
    }

    /// Follows an edit that replaced `range` and gave `text`.
    pub(crate) fn edit(&mut self, range: Range<usize>, text: Source) {
        self.index.edit(range, |old| *old = text);
    }

    /// The same document over another form of the same text.
    pub(crate) fn with_text(&self, text: Source) -> Document {
        Document { index: self.index.with_text(text), ..self.clone() }
    }

    /// The same document, for reading all over. A huge one is not worth the copy.
    pub(crate) fn flattened(&self) -> Document {
        const MOST: usize = 32 << 20;
        match self.text() {
            text @ Source::Rope(_) if text.len() <= MOST => {
                self.with_text(Source::flat(text.read(0..MOST)))
            }
            _ => self.clone(),
        }
    }
}
