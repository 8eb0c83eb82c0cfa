//! What the kustomizations that build a manifest add to it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{Files, text::contains};
use semi_index::Text;

use super::{FileRole, Listing, is_kustomization, patches::possible_kustomizations};

/// How many kustomizations are followed from one manifest.
const MAX_BUILDERS: usize = 200;

/// Whether Kustomize adds something that a manifest lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Supplied {
    /// No kustomization builds the manifest.
    No,
    /// Some do, and none in the workspace adds it. An overlay elsewhere might.
    Perhaps,
    Yes,
}

/// Whether a kustomization that builds the manifest at `path`, or one of its patches or components,
/// mentions each of `words`.
pub(crate) fn supplies(files: &Files, path: &Path, words: &[&str]) -> Supplied {
    let builders = builders(files, path);
    let has_words = |path: &Path| {
        files.document(path).is_some_and(|file| {
            let text = file.text().read(0..usize::MAX);
            words.iter().all(|word| contains(&text, word))
        })
    };
    let components = builders.iter().flat_map(|from| listed(files, from, FileRole::Component));
    let mut kustomizations = builders.iter().map(|from| from.to_path_buf()).chain(components);
    let adds = |from: PathBuf| {
        has_words(&from)
            || listed(files, &from, FileRole::Patch).iter().any(|patch| has_words(patch))
    };
    match kustomizations.any(adds) {
        true => Supplied::Yes,
        false if builders.is_empty() => Supplied::No,
        false => Supplied::Perhaps,
    }
}

/// The kustomizations that list `path`, and those that list one of them in turn.
fn builders(files: &Files, path: &Path) -> Vec<Arc<Path>> {
    let lists = |from: &Path, Listing(listing): &Listing, path: &Path| {
        listing.iter().any(|listed| listed.names(from, path))
    };
    let lists_manifest = |from: &PathBuf| {
        let listing = files.document(from).and_then(|file| file.summary::<Listing>());
        listing.is_some_and(|listing| lists(from, &listing, path))
    };
    let mut found: Vec<Arc<Path>> =
        possible_kustomizations(path).filter(lists_manifest).map(Arc::from).collect();
    let mut next = 0;
    while let Some(base) = found.get(next).filter(|_| next < MAX_BUILDERS).cloned() {
        files.each_summary(|from, listing| {
            if is_kustomization(from) && lists(from, listing, &base) && !found.contains(from) {
                found.push(Arc::clone(from));
            }
        });
        next += 1;
    }
    found
}

/// The files that the kustomization at `from` lists in `role`.
fn listed(files: &Files, from: &Path, role: FileRole) -> Vec<PathBuf> {
    let listing = files.document(from).and_then(|file| file.summary::<Listing>());
    let entries =
        listing.iter().flat_map(|listing| &listing.0).filter(|listed| listed.role == role);
    entries.filter_map(|listed| listed.resolve(files, from)).collect()
}
