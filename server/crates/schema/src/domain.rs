//! How a domain supplies schemas, and says where its tool differs from JSON Schema.

use std::path::Path;

use base::{
    Document, Files,
    json::Typing,
    rule::{DocumentContext, Violation},
    writing::Proposal,
};
use semi_index::{Cursor, Step};

use crate::{Choice, Store};

/// Knows the schema of a document from its content or its place.
pub trait SchemaSource: Sync {
    /// The word that stands for this source where a setting expects a schema's path.
    fn keyword(&self) -> Option<&'static str> {
        None
    }

    /// Returns false only if this source has no schema for any document in `text`, which is from
    /// the file at `path`.
    fn may_apply(&self, text: &[u8], path: &Path) -> bool;

    /// The type that the document at `root` says it has. A modeline that was written for a document
    /// of one type does not pass to a document of another.
    fn stated_type(&self, _root: Cursor<'_>) -> Option<String> {
        None
    }

    /// The schemas for the document whose root is `root`, or for parts of it.
    fn choices<'d>(
        &self,
        store: &Store,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
    ) -> Vec<Choice<'d>>;

    /// Validates the document whose root is `root` in the source's own way. Unless this returns
    /// `None`, the source's [choices](SchemaSource::choices) serve only hover and completion.
    fn validate(
        &self,
        _store: &Store,
        _context: &DocumentContext<'_>,
        _root: Cursor<'_>,
    ) -> Option<Vec<Violation>> {
        None
    }

    /// Like [`base::domain::Domain::proposals`], for a document that has no schema yet.
    fn proposals_without_schema(
        &self,
        _files: &Files,
        _file: &Document,
        _word: Cursor<'_>,
    ) -> Vec<Proposal> {
        Vec::new()
    }
}

/// The ways in which the tool that reads a document is more lenient than its schema.
pub trait Dialect: Sync {
    /// How the tool types plain scalars, if it ignores what the document says.
    fn typing(&self) -> Option<Typing> {
        None
    }

    /// Returns true if the scalar `value` is replaced before the tool reads it.
    fn is_placeholder(&self, value: &str) -> bool;

    /// Returns true for a key that the tool takes in any mapping.
    fn allows_key(&self, name: &str) -> bool;

    /// Returns true if the tool accepts `node`, at `steps` below the root, despite `mismatch`.
    fn excuses(
        &self,
        context: &DocumentContext<'_>,
        node: Cursor<'_>,
        steps: &[Step],
        mismatch: &Mismatch<'_>,
    ) -> bool;

    /// Returns true if the object at `root` is completed elsewhere, so that no key is required.
    fn is_partial(&self, context: &DocumentContext<'_>, root: Cursor<'_>) -> bool;
}

/// How a node differs from its schema.
#[derive(Debug)]
pub enum Mismatch<'a> {
    MissingKey(&'a str),
    /// The node has none of these JSON Schema types.
    Type(Vec<String>),
    Other,
}
