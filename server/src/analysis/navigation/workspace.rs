//! What is known of the files of a workspace. An open buffer wins over its file.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
    sync::{Arc, PoisonError, RwLock},
};

use semi_index::{Language, Text};

use super::pointers::{self, Pointer};
use crate::{
    analysis::{
        Document, Format,
        kubernetes::{Object, kustomize},
        text::Source,
    },
    files,
};

/// A larger open file is left out, as a larger closed one is.
const MAX_BYTES: usize = 32 << 20;

/// What other files need to know about one. Its text is not kept.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(crate) objects: Vec<Object>,
    /// Its `$ref`s to other files.
    pub(super) pointers: Vec<Pointer>,
}

/// The summaries of the files on disk that have anything to tell.
#[derive(Debug, Default)]
pub(crate) struct Workspace(RwLock<Summaries>);

#[derive(Debug, Default)]
struct Summaries {
    all: HashMap<Arc<Path>, Summary>,
    /// The files with a CustomResourceDefinition.
    with_definitions: HashSet<Arc<Path>>,
}

/// The workspace as one request sees it.
pub(crate) struct Files<'a> {
    pub(crate) workspace: &'a Workspace,
    pub(crate) open: &'a [Document],
    /// Called before the summaries are read, to give a scan that is under way a moment to end.
    pub(crate) await_scan: &'a dyn Fn(),
}

impl Summary {
    pub(crate) fn of(document: &Document) -> Summary {
        let is_summarised = document.is_data() && document.text().len() <= MAX_BYTES;
        let text = document.text().read(0..if is_summarised { MAX_BYTES } else { 0 });
        let [has_objects, has_pointers] = Summary::may_be_in(&text, &document.path);
        Summary {
            objects: if has_objects { Object::all_in(document) } else { Vec::new() },
            pointers: if has_pointers { pointers::to_other_files(document) } else { Vec::new() },
        }
    }

    /// Whether `text` may hold objects, and whether it may hold pointers.
    fn may_be_in(text: &[u8], path: &Path) -> [bool; 2] {
        let has = |word: &str| memchr::memmem::find(text, word.as_bytes()).is_some();
        [has("apiVersion") || kustomize::is_kustomization(path), has("$ref")]
    }

    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Object> {
        self.objects.iter().filter(|object| &*object.kind == "CustomResourceDefinition")
    }
}

impl Workspace {
    /// Takes in a file's text, or that it is gone. Tells whether it had or has a
    /// CustomResourceDefinition.
    pub(crate) fn update(&self, path: &Arc<Path>, content: Option<(Vec<u8>, &Format)>) -> bool {
        let content = content.filter(|(text, _)| Summary::may_be_in(text, path).contains(&true));
        let document = content
            .map(|(text, format)| Document::new(Source::flat(text), format, Arc::clone(path)));
        let summary = document.as_ref().map(Summary::of).unwrap_or_default();
        let mut summaries = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let has_definition = summary.definitions().next().is_some();
        let had_definition = summaries.with_definitions.remove(path);
        summaries.with_definitions.extend(has_definition.then(|| Arc::clone(path)));
        match summary == Summary::default() {
            true => summaries.all.remove(path),
            false => summaries.all.insert(Arc::clone(path), summary),
        };
        has_definition || had_definition
    }
}

impl Files<'_> {
    /// The file at `path`. A closed one whose name does not say JSON is read as `language`.
    pub(crate) fn document(&self, path: &Path, language: Language) -> Option<Document> {
        let open = self.open.iter().find(|open| *open.path == *path).cloned();
        open.or_else(|| {
            let language = if language.is_yaml()
                && path.extension().is_some_and(|extension| extension == "json")
            {
                Language::Jsonc
            } else {
                language
            };
            let language = if language.is_yaml() && crate::analysis::helm::chart_of(path).is_some()
            {
                Language::Helm
            } else {
                language
            };
            Some(Document::new(
                Source::flat(files::read(path).ok()?),
                &Format::Language(language),
                path.into(),
            ))
        })
    }

    /// Visits every CustomResourceDefinition, with those of `current` as they are there.
    pub(crate) fn each_definition(
        &self,
        current: &Document,
        visit: &mut dyn FnMut(&Arc<Path>, &Object),
    ) {
        let open = || {
            std::iter::once(current)
                .chain(self.open.iter().filter(|open| open.path != current.path))
        };
        for document in open() {
            document.summary().definitions().for_each(|object| visit(&document.path, object));
        }
        let summaries = self.workspace.0.read().unwrap_or_else(PoisonError::into_inner);
        // Of a stream, `current` is only a piece.
        for path in summaries
            .with_definitions
            .iter()
            .filter(|path| self.open.iter().all(|open| open.path != **path))
        {
            summaries.all[path].definitions().for_each(|object| visit(path, object));
        }
    }

    /// Visits every summary, with that of `current` in place of any other for its file.
    pub(crate) fn each_summary<'a>(
        &'a self,
        current: impl Into<Option<&'a Document>>,
        visit: &mut dyn FnMut(&Arc<Path>, &Summary),
    ) {
        (self.await_scan)();
        let current = current.into();
        let others =
            self.open.iter().filter(|open| current.is_none_or(|current| current.path != open.path));
        let open: HashMap<_, _> =
            current.into_iter().chain(others).map(|open| (&open.path, open.summary())).collect();
        open.iter().for_each(|(path, summary)| visit(path, summary));
        let summaries = self.workspace.0.read().unwrap_or_else(PoisonError::into_inner);
        for (path, summary) in summaries.all.iter().filter(|(path, _)| !open.contains_key(path)) {
            visit(path, summary);
        }
    }
}
