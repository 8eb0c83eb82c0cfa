//! Kustomize: the files that a kustomization lists, and what that excuses in a manifest.

mod overlays;
mod patches;
mod writing;

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use base::{
    Document, Files,
    domain::{Domain, Target},
    files::{Summary, SummaryKind},
    merge,
    paths::{self, distance},
    text::contains,
    writing::{FileLink, Proposal},
};
pub(crate) use overlays::{Supplied, supplies};
pub(crate) use patches::{is_patch, may_be_labelled};
use semi_index::Cursor;

use crate::touches;

const FILE_NAMES: [&str; 3] = ["kustomization.yaml", "kustomization.yml", "Kustomization"];

/// Where a kustomization names files, as paths for [`merge::select`].
const FILE_LISTS: &[(&str, FileRole)] = &[
    ("components[]", FileRole::Component),
    ("resources|bases|crds|configurations|generators|transformers[]", FileRole::Other),
    ("patchesStrategicMerge|patches[]", FileRole::Patch),
    ("patches[].path", FileRole::Patch),
    ("patchesJson6902|replacements[].path", FileRole::Other),
    ("configMapGenerator|secretGenerator[].files|envs[]", FileRole::Other),
];

pub(crate) struct Kustomize;

/// The files and folders that the kustomizations in one file name.
struct Listing(Vec<ListedFile>);

struct ListedFile {
    /// Relative to the kustomization's folder.
    name: Box<str>,
    range: Range<usize>,
    role: FileRole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FileRole {
    Patch,
    Component,
    Other,
}

impl Domain for Kustomize {
    fn name(&self) -> &'static str {
        "Kustomize"
    }

    fn summaries(&self) -> &'static [SummaryKind] {
        const { &[SummaryKind::of::<Listing>()] }
    }

    fn definitions(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        let listing = file.summary::<Listing>()?;
        let listed = listing.0.iter().find(|listed| touches(&listed.range, offset))?;
        let path = listed.resolve(files, &file.path)?;
        Some(vec![Target { title: listed.name.to_string(), path: path.into(), range: 0..0 }])
    }

    fn file_links(&self, files: &Files, file: &Document) -> Vec<FileLink> {
        writing::links(files, file)
    }

    fn proposals(
        &self,
        files: &Files,
        file: &Document,
        word: Cursor<'_>,
        typed: &str,
    ) -> Vec<Proposal> {
        writing::proposals(files, file, word, typed)
    }

    fn references_to_file(&self, files: &Files, file: &Document) -> Vec<Target> {
        let mut found = Vec::new();
        files.each_summary(|path, Listing(listing)| {
            for listed in listing.iter().filter(|listed| listed.names(path, &file.path)) {
                let (range, title) = (listed.range.clone(), "Kustomization".to_owned());
                found.push((
                    distance(&file.path, path),
                    Target { path: path.clone(), range, title },
                ));
            }
        });
        Target::ranked(found)
    }
}

impl Summary for Listing {
    fn may_be_in(text: &[u8], path: &Path) -> bool {
        is_kustomization(path) || contains(text, "kustomize.config.k8s.io")
    }

    fn extract(file: &Document) -> Option<Listing> {
        let has_kind = |&root: &Cursor<'_>| match merge::text(root, "kind") {
            Some((_, kind)) => matches!(&*kind, "Kustomization" | "Component"),
            None => is_kustomization(&file.path),
        };
        let mut listing = Vec::new();
        for root in file.index.documents().filter_map(Cursor::first_child).filter(has_kind) {
            for &(path, role) in FILE_LISTS {
                let nodes = merge::select(root, path).into_iter();
                listing.extend(nodes.filter_map(|node| ListedFile::new(node, role)));
            }
        }
        (!listing.is_empty()).then_some(Listing(listing))
    }
}

impl ListedFile {
    fn new(node: Cursor<'_>, role: FileRole) -> Option<ListedFile> {
        let value = node.value().filter(|value| !value.is_empty())?;
        // A generator may give the file another key: `key=path`.
        Some(ListedFile {
            name: value.rsplit('=').next()?.into(),
            range: node.content_range(),
            role,
        })
    }

    /// The file that this entry of the kustomization at `from` stands for, if it exists.
    fn resolve(&self, files: &Files, from: &Path) -> Option<PathBuf> {
        let path = paths::beside(from, &self.name)?;
        let in_folder = FILE_NAMES.map(|name| path.join(name));
        in_folder.into_iter().chain([path]).find(|path| files.is_file(path))
    }

    /// Whether this entry of the kustomization at `from` stands for `path`.
    fn names(&self, from: &Path, path: &Path) -> bool {
        paths::beside(from, &self.name).is_some_and(|named| {
            named == path || (is_kustomization(path) && Some(&*named) == path.parent())
        })
    }
}

fn is_kustomization(path: &Path) -> bool {
    FILE_NAMES.iter().any(|name| path.ends_with(name))
}
