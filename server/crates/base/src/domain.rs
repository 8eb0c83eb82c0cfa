//! What files mean to a particular tool. General code reaches such knowledge only through
//! [`Domain`].

use std::{borrow::Cow, ops::Range, path::Path, sync::Arc};

use semi_index::Cursor;

use crate::{
    Document, Files, LanguageName, Rule,
    files::{Setting, SummaryKind},
    writing::{Completion, FileEdit, FileLink, Hover, Proposal, Refusal},
};

pub trait Domain: Sync {
    fn name(&self) -> &'static str;

    fn rules(&self) -> &'static [&'static Rule] {
        &[]
    }

    /// The top-level keys that this domain adds to `semi-ls.toml`.
    fn settings(&self) -> &'static [&'static Setting] {
        &[]
    }

    /// The summaries to keep of each file in the workspace.
    fn summaries(&self) -> &'static [SummaryKind] {
        &[]
    }

    /// The language of the file at `path`, if its place in a project tells more than its name.
    fn language(&self, _files: &Files, _path: &Path) -> Option<LanguageName> {
        None
    }

    /// Whether this domain's tool parses `file` first, and only then renders the `{{ … }}` in its
    /// values. An action that breaks the syntax is then a mistake, and no sign of a template.
    fn parses_before_rendering(&self, _file: &Document) -> bool {
        false
    }

    /// Whether this domain's tool rejects the document at `root` for any repeated key.
    fn rejects_repeated_keys(&self, _root: Cursor<'_>) -> bool {
        false
    }

    /// The name in the outline of the mapping `root`, if the mapping is one of this domain's objects.
    fn object_name<'a>(&self, _root: Cursor<'a>) -> Option<ObjectName<'a>> {
        None
    }

    /// How the outline names the items of the list at `key`, within one of this domain's objects.
    fn list_naming(&self, _key: &str, _is_top_level: bool) -> Option<ListNaming> {
        None
    }

    /// Visits every named object in the workspace.
    fn each_symbol(&self, _files: &Files, _visit: &mut dyn FnMut(WorkspaceSymbol)) {}

    /// Where the reference at `offset` leads, nearest first. `None` if this domain has no reference
    /// there.
    fn definitions(&self, _files: &Files, _file: &Document, _offset: usize) -> Option<Vec<Target>> {
        None
    }

    /// The references to what is defined at `offset`. `None` if this domain defines nothing there.
    fn references(&self, _files: &Files, _file: &Document, _offset: usize) -> Option<Vec<Target>> {
        None
    }

    /// The references to the file as a whole.
    fn references_to_file(&self, _files: &Files, _file: &Document) -> Vec<Target> {
        Vec::new()
    }

    /// The places in `file` that name other files which exist.
    fn file_links(&self, _files: &Files, _file: &Document) -> Vec<FileLink> {
        Vec::new()
    }

    /// What to say about text in this domain's own syntax. It replaces the usual hover.
    fn hover(&self, _files: &Files, _file: &Document, _offset: usize) -> Option<Hover> {
        None
    }

    /// The completions for text in this domain's own syntax. `Some` replaces all others.
    fn completions(
        &self,
        _files: &Files,
        _file: &Document,
        _offset: usize,
    ) -> Option<Vec<Completion>> {
        None
    }

    /// What may stand in place of `word`, which is a key or a value of `file` and holds a
    /// placeholder. `typed` is the text before the cursor that it stands for.
    fn proposals(
        &self,
        _files: &Files,
        _file: &Document,
        _word: Cursor<'_>,
        _typed: &str,
    ) -> Vec<Proposal> {
        Vec::new()
    }

    /// The range of the name at `offset`. `None` if this domain has nothing to rename there.
    fn prepare_rename(
        &self,
        _files: &Files,
        _file: &Document,
        _offset: usize,
    ) -> Option<Result<Range<usize>, Refusal>> {
        None
    }

    /// The edits that rename what [`Domain::prepare_rename`] has accepted at `offset`.
    fn rename(
        &self,
        _files: &Files,
        _file: &Document,
        _offset: usize,
        _new_name: &str,
    ) -> Result<Vec<FileEdit>, Refusal> {
        Ok(Vec::new())
    }
}

#[derive(Debug)]
pub struct ObjectName<'a> {
    pub title: String,
    pub detail: Option<Cow<'a, str>>,
    /// The value that best tells the object from others.
    pub node: Cursor<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListNaming {
    /// Each item may be an object of its own.
    Objects,
    /// The items' names identify them, so their positions are only a detail.
    ByName,
}

/// A place in a file, and what to call it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    pub path: Arc<Path>,
    pub range: Range<usize>,
    pub title: String,
}

#[derive(Debug)]
pub struct WorkspaceSymbol {
    pub target: Target,
    /// What the object is within, such as a namespace.
    pub container: Option<Box<str>>,
}

impl Target {
    pub fn new(file: &Document, range: Range<usize>, title: String) -> Target {
        Target { path: Arc::clone(&file.path), range, title }
    }

    /// Sorts by rank and then by place, and drops repeats.
    pub fn ranked<R: Ord>(mut targets: Vec<(R, Target)>) -> Vec<Target> {
        targets.sort_by(|(a_rank, a), (b_rank, b)| {
            (a_rank, &a.path, a.range.start).cmp(&(b_rank, &b.path, b.range.start))
        });
        targets.dedup_by(|(_, a), (_, b)| a == b);
        targets.into_iter().map(|(_, target)| target).collect()
    }
}
