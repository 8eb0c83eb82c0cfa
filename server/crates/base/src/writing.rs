//! What the editor's writing features exchange with the domains.

use std::{ops::Range, path::Path, sync::Arc};

use serde_json::Value;

use crate::{Document, Files, paths};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    /// Plain text.
    pub documentation: Option<String>,
    /// The text to replace. It is within the cursor's line.
    pub range: Range<usize>,
    /// In LSP's snippet syntax. Later lines are fully indented.
    pub snippet: String,
    /// What the editor matches the typed text against, if that is not the label.
    pub filter: Option<String>,
    /// An insertion elsewhere, such as the comma that the entry before lacks.
    pub also_insert: Option<(usize, &'static str)>,
    pub is_deprecated: bool,
    /// Whether there is more to choose from where the cursor lands.
    pub opens_list: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    /// The name of something that is defined elsewhere.
    Reference,
    Key,
    Value,
    Snippet,
    File,
    Function,
    Variable,
    Keyword,
}

/// What may stand at a place in a document. The editor writes it in that document's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proposal {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Value(Value),
    /// A key and its value, for a mapping that lacks that key. Null leaves the value to the user.
    Entry(String, Value),
    /// A value whose strings are snippets, as in a schema's `defaultSnippets`. A string that starts
    /// with `^` is written without it, and without quotes.
    Template(Value),
}

/// A paragraph of a hover. It holds text from files, which must never be read as markup.
#[derive(Debug, PartialEq, Eq)]
pub enum Block {
    Code { language: &'static str, text: String },
    Text(String),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: Range<usize>,
    pub blocks: Vec<Block>,
}

/// `text` replaces `range` in the file at `path`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileEdit {
    pub path: Arc<Path>,
    pub range: Range<usize>,
    pub text: String,
}

/// Why something cannot be renamed, for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub String);

/// Text that names another file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileLink {
    pub range: Range<usize>,
    pub path: Arc<Path>,
}

impl Completion {
    /// A completion that inserts `label` as it is.
    pub fn word(label: &str, kind: CompletionKind, range: Range<usize>) -> Completion {
        Completion {
            label: crate::text::printable(label).into_owned(),
            kind,
            detail: None,
            documentation: None,
            range,
            snippet: escape_snippet(label),
            filter: None,
            also_insert: None,
            is_deprecated: false,
            opens_list: false,
        }
    }
}

impl Proposal {
    /// The name of something that `detail` describes.
    pub fn name(name: &str, detail: impl Into<Option<String>>) -> Proposal {
        Proposal {
            label: name.to_owned(),
            kind: CompletionKind::Reference,
            detail: detail.into(),
            content: Content::Value(name.into()),
        }
    }
}

/// The snippet that inserts `text` and nothing else, outside a placeholder.
pub fn escape_snippet(text: &str) -> String {
    text.replace('\\', r"\\").replace('$', r"\$")
}

/// The folders, and the files whose names pass `is_wanted`, that continue the path `typed` in `file`.
pub fn path_proposals(
    files: &Files,
    file: &Document,
    typed: &str,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Proposal> {
    let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let Some(path) = paths::beside(&file.path, folder).filter(|_| !typed.contains(':')) else {
        return Vec::new();
    };
    let mut names = files.names_in(&path);
    names.retain(|name| {
        (name.ends_with('/') || is_wanted(name))
            && (start.starts_with('.') || !name.starts_with('.'))
            && path.join(name) != *file.path
    });
    if folder.split('/').all(|step| matches!(step, ".." | "")) {
        names.push("../".to_owned());
    }
    let proposal = |name| Proposal {
        kind: CompletionKind::File,
        ..Proposal::name(&format!("{folder}{name}"), None)
    };
    names.into_iter().map(proposal).collect()
}

impl FileEdit {
    /// Puts `name` in place of the key or value that starts at `offset` of `file`, in its style.
    pub fn respell(file: &Document, offset: usize, name: &str) -> Option<FileEdit> {
        let node = file.index.locate_offset(offset).filter(|node| node.kind().is_leaf())?;
        let fix = crate::Suggestion::respell(node, name).fix;
        Some(FileEdit { path: Arc::clone(&file.path), range: fix.range, text: fix.text })
    }
}

/// The range of the scalar at `range`, without its quotes.
pub fn unquoted(file: &Document, range: Range<usize>) -> Range<usize> {
    let is_quoted = range.len() >= 2 && matches!(file.text().byte(range.start), b'"' | b'\'');
    range.start + usize::from(is_quoted)..range.end - usize::from(is_quoted)
}
