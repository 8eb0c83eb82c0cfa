//! Checks that read a whole document, and may look at other files.

use std::{ops::Range, path::Path};

use semi_index::Cursor;

use crate::{Cancel, Document, Files, Finding, Suggestion};

pub struct DocumentCheck {
    /// The result is cached. It may depend on the document's text, on the comments and directives
    /// above it, and on what is read through `files`.
    pub check: fn(&DocumentContext<'_>) -> Vec<Finding>,
    /// A quick test on some text of the file at a path. If it fails, a stream skips that text.
    pub may_apply: fn(&[u8], &Path, &Files, &dyn Schemas) -> bool,
    /// The size of the largest document that is checked, and so that a stream has to hold.
    pub max_bytes: usize,
    /// Called in place of `check` for a larger document, of which only the start may be there.
    pub too_large: fn(&DocumentContext<'_>) -> Option<Finding>,
}

/// One document without syntax errors, and its surroundings.
#[derive(Clone, Copy)]
pub struct DocumentContext<'a> {
    pub file: &'a Document,
    pub document: Cursor<'a>,
    /// Set if the file is a template, or if a half-typed line has been left out of the document.
    pub branches: Option<&'a dyn Branches>,
    pub files: &'a Files,
    pub schemas: &'a dyn Schemas,
    pub cancel: &'a Cancel,
}

/// What is certain about a template however it is rendered.
pub trait Branches {
    /// Returns true if the actions in `range` render only words within values, and no structure.
    fn has_fixed_shape(&self, range: Range<usize>) -> bool;

    /// Returns true if the node at `offset`, when rendered, is a child of the node at `parent`.
    fn is_certainly_under(&self, offset: usize, parent: usize) -> bool;

    /// Returns true if an action touches `range`.
    fn has_action(&self, _range: Range<usize>) -> bool {
        false
    }

    /// Returns false if `node` is certain to have no entries or items but those that are there.
    fn may_grow(&self, _node: Cursor<'_>) -> bool {
        true
    }
}

/// The schemas that the user's settings and the domains give to documents.
pub trait Schemas: Sync {
    /// Returns false only if no document in `text`, from the file at `path`, has a schema.
    fn may_apply(&self, text: &[u8], path: &Path, files: &Files) -> bool;

    fn has_schema(&self, context: &DocumentContext<'_>) -> bool;

    /// Whether the user has named a schema for the document, and so wants it enforced.
    fn is_stated(&self, _context: &DocumentContext<'_>) -> bool {
        false
    }

    fn validate(&self, context: &DocumentContext<'_>) -> Vec<Violation>;

    /// The text of the last document in `file` that names a schema for the documents below it.
    fn last_naming_document(&self, _file: &Document) -> Option<Range<usize>> {
        None
    }

    /// Returns true if a schema of the JSON document says that its reader is a lenient one.
    fn allows_comments(&self, _context: &DocumentContext<'_>) -> bool {
        false
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    pub kind: ViolationKind,
    pub range: Range<usize>,
    pub message: String,
    pub suggestion: Option<Suggestion>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ViolationKind {
    /// The document does not meet its schema.
    Invalid,
    /// The document's tool may well accept it: the schema is a guess, or only advises.
    Doubtful,
    /// The schema cannot be loaded or compiled.
    SchemaUnusable,
    /// The document is past a limit, and was not validated.
    Limit,
}

impl Violation {
    pub fn new(kind: ViolationKind, range: Range<usize>, message: String) -> Violation {
        Violation { kind, range, message, suggestion: None }
    }
}
