//! The schemas of custom resources, from the nearest CustomResourceDefinition.

use std::{any::Any, ops::Range, path::Path, sync::Arc};

use base::{
    Cancel, Document, Files,
    files::{Dependency, Summary},
    json, merge,
    paths::distance,
    text::contains,
};
use schema::{Loaded, Store};
use semi_index::Cursor;

use super::built_in::with_metadata;
use crate::kubernetes::{Identity, decode::Tree, validation::Schema};

const KIND: &str = "CustomResourceDefinition";

/// The usual names of the folders between a project's root and its definitions.
const HOMES: &str = "config deploy deployment deployments install installation manifests setup base \
    bases definitions schemas k8s kubernetes cluster infra infrastructure";
/// The names of folders that hold the definitions of others, or made-up ones.
const FOREIGN: &str = "vendor third_party third-party external test tests testdata fixtures";

/// The CustomResourceDefinitions in one file.
pub(in crate::kubernetes) struct Definitions(Vec<Definition>);

#[derive(Clone)]
struct Definition {
    group: Box<str>,
    kind: Box<str>,
    versions: Arc<[Box<str>]>,
    range: Range<usize>,
    /// A hash of its text. The schema is compiled again only when that changes.
    hash: u64,
}

/// The definition that was found for an object.
pub(in crate::kubernetes) struct Found<'a> {
    /// The file of the object, if the definition is there too.
    own_file: Option<&'a Document>,
    path: Arc<Path>,
    definition: Definition,
    version: Box<str>,
    /// Whether it is in a folder that has nothing to do with the object, and so may be of another
    /// release of the operator.
    pub(in crate::kubernetes) is_guess: bool,
}

impl Summary for Definitions {
    fn may_be_in(text: &[u8], _: &Path) -> bool {
        contains(text, KIND)
    }

    fn extract(file: &Document) -> Option<Definitions> {
        // A template's schema is known only once it is rendered.
        if file.is_template() {
            return None;
        }
        let definition = |(root, identity): (Cursor<'_>, Identity<'_>)| {
            let text = |path| merge::text(root, path).map(|(_, text)| Box::from(text));
            let range = (identity.kind == KIND).then(|| root.content_range())?;
            let versions = merge::select(root, "spec.versions[].name").into_iter();
            Some(Definition {
                group: text("spec.group")?,
                kind: text("spec.names.kind")?,
                versions: versions.map(|name| name.key_text().into()).collect(),
                hash: file.text().hash(range.clone()),
                range,
            })
        };
        let roots = file.index.documents().filter_map(Cursor::first_child);
        let found: Vec<_> = roots.flat_map(Identity::all_in).filter_map(definition).collect();
        (!found.is_empty()).then_some(Definitions(found))
    }
}

impl Definitions {
    fn find(&self, group: &str, kind: &str, version: &str) -> Option<&Definition> {
        self.0.iter().find(|own| {
            *own.kind == *kind
                && *own.group == *group
                && own.versions.iter().any(|own| **own == *version)
        })
    }
}

impl<'a> Found<'a> {
    /// The definition for an object in `file`. `None` if none has its kind and version.
    pub(in crate::kubernetes) fn new(
        files: &Files,
        file: &'a Document,
        identity: &Identity<'_>,
    ) -> Option<Found<'a>> {
        let (group, version) = identity.api_version.split_once('/')?;
        let find = |all: &Definitions| all.find(group, &identity.kind, version).cloned();
        let version = version.into();
        if let Some(definition) = file.summary::<Definitions>().and_then(|own| find(&own)) {
            files.depend_on(|| Dependency::Buffer(file.path.to_path_buf()));
            let (own_file, path) = (Some(file), Arc::clone(&file.path));
            return Some(Found { own_file, path, definition, version, is_guess: false });
        }
        let mut candidates = Vec::new();
        files.each_summary(|path, all| {
            candidates.extend(find(all).map(|found| (Arc::clone(path), found)))
        });
        let (path, definition) = candidates.into_iter().min_by_key(|(path, _)| {
            (!is_related(&file.path, path), distance(&file.path, path), Arc::clone(path))
        })?;
        let is_guess = !is_related(&file.path, &path);
        Some(Found { own_file: None, path, definition, version, is_guess })
    }

    /// The schema for validation.
    pub(in crate::kubernetes) fn compiled(
        &self,
        store: &Store,
        files: &Files,
    ) -> Option<Arc<Schema>> {
        self.built(store, files, |holder, root| {
            let tree = Tree::new(holder, root.document()).ok()?;
            let mut objects = std::iter::once(tree.root()).chain(tree.root().each("items"));
            let own = objects.find(|object| object.range().start == self.definition.range.start)?;
            Schema::of_version(own, &self.version).map(Arc::new)
        })
    }

    /// The schema for hover and completion.
    pub(super) fn described(&self, store: &Store, files: &Files) -> Option<Loaded> {
        self.built(store, files, |_, root| {
            let is_wanted = |&entry: &Cursor<'_>| {
                merge::text(entry, "name").is_some_and(|(_, name)| *name == *self.version)
            };
            let entry = merge::select(root, "spec.versions[]").into_iter().find(is_wanted)?;
            let written = merge::select(entry, "schema.openAPIV3Schema").pop()?;
            with_metadata(json::to_value(written, &Cancel::default()).ok()?)
        })
    }

    /// What `build` makes of the definition's file and root. It runs once for each text.
    fn built<T: Any + Clone + Send + Sync>(
        &self,
        store: &Store,
        files: &Files,
        build: impl FnOnce(&Document, Cursor<'_>) -> Option<T>,
    ) -> Option<T> {
        let Definition { group, kind, range, hash, .. } = &self.definition;
        let key = format!("{group}/{} {kind} {}", self.version, self.path.display());
        store.built(&key, *hash, || {
            let holder = self.own_file.cloned().or_else(|| files.document(&self.path))?;
            let start = holder.index.locate_offset(range.start)?;
            let mut around = std::iter::once(start).chain(start.ancestors());
            build(&holder, around.find(|&node| Identity::of(node).is_some())?)
        })
    }
}

/// Whether the definition at `to` is one that the file at `from` is plainly written for: it is in the
/// file's folder or above it, below that folder, or where a project around the file keeps them.
fn is_related(from: &Path, to: &Path) -> bool {
    let apart = distance(from, to);
    let branch = to
        .iter()
        .skip(to.iter().count() - apart.steps_down)
        .take(apart.steps_down.saturating_sub(1));
    let names: Vec<_> = branch.map(|name| name.to_string_lossy().to_lowercase()).collect();
    let is_among = |words: &str, name: &String| words.split(' ').any(|word| word == name);
    let mut above_definitions = names.iter().take_while(|name| !name.contains("crd"));
    !names.iter().any(|name| is_among(FOREIGN, name))
        && (apart.steps_up <= 1 || above_definitions.all(|name| is_among(HOMES, name)))
}
