//! Manifests that Kustomize completes, and that therefore may leave things out.

use std::path::{Path, PathBuf};

use base::{Files, paths::folders_above};
use semi_index::Cursor;

use super::{FILE_NAMES, FileRole, Listing};

/// How many folders above a manifest are searched for its kustomization.
const MAX_HEIGHT: usize = 4;

/// Whether the object at `root`, in the file at `path`, is a patch for another object.
pub(crate) fn is_patch(files: &Files, path: &Path, root: Cursor<'_>) -> bool {
    let is_named_so = path.iter().rev().take(2).any(|name| {
        name.to_string_lossy()
            .to_lowercase()
            .split(|c: char| !c.is_alphabetic())
            .any(|word| matches!(word, "patch" | "patches"))
    });
    let has_directive = || {
        root.descendants()
            .any(|node| node.kind().is_leaf() && node.raw_value().starts_with(b"$patch"))
    };
    is_named_so
        || possible_kustomizations(path).any(|from| lists_as_patch(files, &from, path))
        || has_directive()
}

/// Whether the file at `path` may be built by Kustomize, which can give a workload its selector.
pub(crate) fn may_be_labelled(files: &Files, path: &Path) -> bool {
    possible_kustomizations(path).any(|kustomization| files.is_file(&kustomization))
}

pub(super) fn possible_kustomizations(path: &Path) -> impl Iterator<Item = PathBuf> {
    folders_above(path).take(MAX_HEIGHT).flat_map(|folder| FILE_NAMES.map(|name| folder.join(name)))
}

fn lists_as_patch(files: &Files, from: &Path, path: &Path) -> bool {
    let listing = files.document(from).and_then(|file| file.summary::<Listing>());
    listing.is_some_and(|listing| {
        listing.0.iter().any(|listed| listed.role == FileRole::Patch && listed.names(from, path))
    })
}
