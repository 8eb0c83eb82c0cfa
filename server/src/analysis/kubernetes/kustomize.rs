//! Kustomizations, and the patches that they list.

use std::path::{Path, PathBuf};

use semi_index::{Cursor, Index, Language};

use crate::{analysis::merge, files};

const NAMES: [&str; 3] = ["kustomization.yaml", "kustomization.yml", "Kustomization"];
/// How many folders above a patch its kustomization is sought.
const MAX_HEIGHT: usize = 4;

pub(in crate::analysis) fn is_kustomization(path: &Path) -> bool {
    NAMES.iter().any(|name| path.ends_with(name))
}

/// The file that `name` in the kustomization at `from` stands for, if it exists.
pub(super) fn file(from: &Path, name: &str) -> Option<PathBuf> {
    let path = files::beside(from, name)?;
    NAMES.iter().map(|name| path.join(name)).chain([path.clone()]).find(|path| path.is_file())
}

/// Whether `name` in the kustomization at `from` stands for `path`.
pub(super) fn lists(from: &Path, name: &str, path: &Path) -> bool {
    files::beside(from, name).is_some_and(|named| {
        named == path || (is_kustomization(path) && Some(&*named) == path.parent())
    })
}

/// Whether the object at `root`, in the file at `path`, is partial by nature.
pub(in crate::analysis) fn is_patch(path: &Path, root: Cursor<'_>) -> bool {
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
        || above(path).any(|from| lists_as_patch(&from, path).unwrap_or(false))
        || has_directive()
}

/// Whether the file at `path` may be built by Kustomize, which can give a workload its selector.
pub(in crate::analysis) fn may_be_labelled(path: &Path) -> bool {
    above(path).any(|kustomization| kustomization.is_file())
}

/// Where the kustomization of the file at `path` may be.
fn above(path: &Path) -> impl Iterator<Item = PathBuf> {
    let folders = path.ancestors().skip(1).take(MAX_HEIGHT).filter(|folder| folder.is_absolute());
    folders.flat_map(|folder| NAMES.map(|name| folder.join(name)))
}

fn lists_as_patch(from: &Path, path: &Path) -> Option<bool> {
    let index = Index::new(files::read(from).ok()?, Language::Yaml);
    let root = index.document(0)?.first_child()?;
    let mut names = ["patches[].path", "patches|patchesStrategicMerge[]"]
        .into_iter()
        .flat_map(|list| merge::select(root, list));
    Some(names.any(|name| name.value().is_some_and(|name| lists(from, &name, path))))
}
