//! The schemas of custom resources, from the nearest CustomResourceDefinition.

use std::{ops::Range, path::Path, sync::Arc};

use base::{
    Cancel, Document, Files,
    files::{Dependency, Summary},
    json, merge,
    paths::distance,
    text::contains,
};
use schema::{Draft, Loaded, Store};
use semi_index::{Cursor, Language};

use super::{built_in::with_definitions, convert::adapt};
use crate::kubernetes::Identity;

const KIND: &str = "CustomResourceDefinition";

/// The CustomResourceDefinitions in one file.
pub(in crate::kubernetes) struct Definitions(Vec<Definition>);

#[derive(Clone)]
struct Definition {
    group: Box<str>,
    kind: Box<str>,
    range: Range<usize>,
    /// A hash of its text. The schema is compiled again only when that changes.
    hash: u64,
}

impl Summary for Definitions {
    fn may_be_in(text: &[u8], _: &Path) -> bool {
        contains(text, KIND)
    }

    fn extract(file: &Document) -> Option<Definitions> {
        let definition = |(root, identity): (Cursor<'_>, Identity<'_>)| {
            let text = |path| merge::text(root, path).map(|(_, text)| Box::from(text));
            let range = (identity.kind == KIND).then(|| root.range())?;
            let hash = file.text().hash(range.clone());
            Some(Definition {
                group: text("spec.group")?,
                kind: text("spec.names.kind")?,
                range,
                hash,
            })
        };
        let roots = file.index.documents().filter_map(Cursor::first_child);
        let found: Vec<_> = roots.flat_map(Identity::all_in).filter_map(definition).collect();
        (!found.is_empty()).then_some(Definitions(found))
    }
}

impl Definitions {
    fn find(&self, group: &str, kind: &str) -> Option<&Definition> {
        self.0.iter().find(|definition| &*definition.group == group && &*definition.kind == kind)
    }
}

/// The schema for an object in `file`. `None` if no definition has its kind and version.
pub(super) fn load(
    store: &Store,
    files: &Files,
    file: &Document,
    identity: &Identity<'_>,
) -> Option<Loaded> {
    let (group, version) =
        identity.api_version.split_once('/').filter(|(group, _)| group.contains('.'))?;
    let own =
        file.summary::<Definitions>().and_then(|own| own.find(group, &identity.kind).cloned());
    let is_own = own.is_some();
    let (path, definition) = match own {
        Some(definition) => {
            files.depend_on(|| Dependency::Buffer(file.path.to_path_buf()));
            (Arc::clone(&file.path), definition)
        }
        None => nearest(files, &file.path, group, &identity.kind)?,
    };
    let key = format!("{} {} {}", identity.api_version, identity.kind, path.display());
    store.built(&key, definition.hash, || {
        let holder = if is_own { file.clone() } else { files.document(&path)? };
        let start = holder.index.locate_offset(definition.range.start)?;
        let root = std::iter::once(start)
            .chain(start.ancestors())
            .find(|&node| Identity::of(node).is_some())?;
        // A template's schema is known only once it is rendered.
        if holder.language() == Language::Helm { None } else { compile(root, version) }
    })
}

fn nearest(files: &Files, from: &Path, group: &str, kind: &str) -> Option<(Arc<Path>, Definition)> {
    let mut found = Vec::new();
    files.each_summary(|path, definitions: &Definitions| {
        found.extend(definitions.find(group, kind).map(|found| (Arc::clone(path), found.clone())));
    });
    found.into_iter().min_by_key(|(path, _)| (distance(from, path), Arc::clone(path)))
}

/// The schema that the CustomResourceDefinition at `root` gives to `version`.
fn compile(root: Cursor<'_>, version: &str) -> Option<Loaded> {
    let is_wanted =
        |&entry: &Cursor<'_>| merge::text(entry, "name").is_some_and(|(_, name)| name == version);
    let entry = merge::select(root, "spec.versions[]").into_iter().find(is_wanted)?;
    let written = merge::select(entry, "schema.openAPIV3Schema").pop()?;
    let mut schema = json::to_value(written, &Cancel::default()).ok()?;
    schema.as_object_mut()?.insert("x-kubernetes-embedded-resource".into(), true.into());
    adapt(&mut schema, true);
    Some(with_definitions(schema, Draft::Draft4))
}
