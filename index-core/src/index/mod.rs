//! The index: segments in a tree of sums, and the cursor that reads them.

mod anchors;
mod build;
mod content;
mod cursor;
mod edit;
mod elements;
#[cfg(feature = "grammar")]
mod from_grammar;
mod locate;
mod lookup;
mod notation;
mod part;
mod plain;
mod problems;
mod segment;
mod sink;
mod tokens;
mod tree;
mod walk;

use std::{fmt, ops::Range, sync::Arc};

pub use cursor::Cursor;
pub use part::{Part, PartGroup};
use tree::Tree;
pub use walk::{Visit, Walk};

use crate::{
    Error, Language, Options, TemplateDialect, Text,
    oracle::{Oracle, template},
};

/// Offsets within an index are 32 bits wide, and signed.
const MAX_BYTES: usize = i32::MAX as usize;

/// The shape of a text `T`, which it holds or borrows.
///
/// A clone shares all but the text, so over a rope it is a cheap snapshot.
#[derive(Clone)]
pub struct Index<T: ?Sized> {
    tree: Tree,
    options: Options,
    elements: Option<Arc<elements::Elements>>,
    text: T,
}

/// An index over any text: what cursors read.
type AnyIndex<'a> = Index<dyn Text + 'a>;

impl<'a> Index<&'a [u8]> {
    /// Indexes `bytes`, on the calling thread.
    ///
    /// # Errors
    ///
    /// The first violation of the format, byte that is not UTF-8, or alias without an anchor.
    pub fn build(bytes: &'a [u8], options: impl Into<Options>) -> Result<Self, Error> {
        let index = Index::new(bytes, options);
        let errors = index.problems().chain(anchors::first_undefined_alias(&index));
        match errors.min_by_key(|error| error.range.start) {
            Some(error) => Err(error),
            None => Ok(index),
        }
    }
}

impl<T: Text> Index<T> {
    /// Indexes any text. Where it is broken, the index has its likeliest structure, and
    /// [`Index::problems`] says what is wrong.
    pub fn new(text: T, options: impl Into<Options>) -> Index<T> {
        let options = options.into();
        let readable: &dyn Text = if text.len() > MAX_BYTES { &"" } else { &text };
        let mut builder = build::Builder::new(readable, Oracle::new(options), 0);
        let segments = std::iter::from_fn(|| (!builder.finished).then(|| builder.segment(None)));
        Index { tree: Tree::new(segments.collect()), options, elements: None, text }
    }

    /// Follows a change that replaced `range` of the text, and returns how many bytes were parsed
    /// again. `change` makes that change to the text.
    ///
    /// ```
    /// # use semi_index::{Index, Language};
    /// let mut index = Index::new(String::from("size: 1\n"), Language::Yaml);
    /// index.edit(6..7, |text| text.replace_range(6..7, "[1, 2]"));
    /// assert_eq!(index.find(".size[1]").unwrap().value().as_deref(), Some("2"));
    /// ```
    ///
    /// If `range` does not fit the old and the new text, the whole text is parsed again.
    pub fn edit(&mut self, range: Range<usize>, change: impl FnOnce(&mut T)) -> usize {
        let old_len = self.text.len();
        change(&mut self.text);
        let len = self.text.len();
        #[cfg(feature = "grammar")]
        if let Some(grammar) = self.elements.as_ref().and_then(|elements| elements.grammar.as_ref())
            && let Some(fresh) = Index::from_grammar(&self.text, grammar, &|| false)
        {
            (self.tree, self.elements) = (fresh.tree, fresh.elements);
            return len;
        }
        let fits =
            range.start <= range.end && range.end <= old_len && old_len.max(len) <= MAX_BYTES;
        let parsed;
        (self.tree, parsed) = match (len + range.len()).checked_sub(old_len).filter(|_| fits) {
            Some(new_len) => edit::patch(&self.tree, self.options, &self.text, range, new_len),
            None => (Index::new(&self.text as &dyn Text, self.options).tree, len),
        };
        parsed
    }

    /// The same index over another copy of the same bytes, such as a rope laid flat.
    ///
    /// # Panics
    ///
    /// If the lengths differ.
    pub fn with_text<U: Text>(&self, text: U) -> Index<U> {
        assert_eq!(text.len(), self.text.len(), "an index fits only its own text");
        Index {
            tree: self.tree.clone(),
            options: self.options,
            elements: self.elements.clone(),
            text,
        }
    }

    /// The text.
    pub fn text(&self) -> &T {
        &self.text
    }

    /// The language that the text is read as.
    pub fn language(&self) -> Language {
        self.options.language
    }

    /// How many documents there are. A text with only comments has none.
    pub fn document_count(&self) -> usize {
        self.tree.summary().min_count as usize
    }

    /// Whether paths start with the position of their document.
    pub fn is_stream(&self) -> bool {
        is_stream(self)
    }

    /// The documents, in order.
    pub fn documents(&self) -> impl Iterator<Item = Cursor<'_>> {
        std::iter::successors(self.document(0), |document| document.next_sibling())
    }

    /// The document at `position`, counted from 0, in logarithmic time.
    pub fn document(&self, position: usize) -> Option<Cursor<'_>> {
        Cursor::first(self)?.nth_sibling(position)
    }

    /// A table's rows, the header among them. An empty line is no row.
    pub fn rows(&self) -> impl Iterator<Item = Cursor<'_>> {
        self.documents()
    }

    /// A table's row at `position`. Its [children](Cursor::child) are its fields.
    pub fn row(&self, position: usize) -> Option<Cursor<'_>> {
        self.document(position)
    }

    /// The dialect of the actions, if the text is read as a [template](Options::template).
    pub fn template(&self) -> Option<TemplateDialect> {
        self.options.template
    }

    /// The actions of a template, such as `{{ … }}`. One that is never closed lacks its closing
    /// delimiter. This reads the whole text.
    pub fn actions(&self) -> Vec<Range<usize>> {
        let Some(dialect) = self.template() else { return Vec::new() };
        let text = self.text.read(0..self.text.len());
        template::actions(dialect, &text, self.options.lookahead / 2).collect()
    }

    /// How many nodes there are, documents included.
    pub fn node_count(&self) -> usize {
        self.tree.summary().nodes as usize
    }

    /// The bytes of heap that the index takes, without the text.
    pub fn heap_size(&self) -> usize {
        self.tree.heap_size()
            + self.elements.as_ref().map_or(0, |elements| size_of_val(&*elements.all))
    }
}

fn is_stream(index: &AnyIndex<'_>) -> bool {
    index.tree.summary().min_count > 1 || index.options.language.is_line_based()
}

impl<T: ?Sized> fmt::Debug for Index<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sums = self.tree.summary();
        f.debug_struct("Index")
            .field("language", &self.options.language)
            .field("bytes", &sums.bytes)
            .field("nodes", &sums.nodes)
            .finish_non_exhaustive()
    }
}
