//! The files around those that a command is given. A run on a few files, as from a commit hook, then
//! knows the same definitions as a run on their whole repository.

use std::{
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
    sync::Arc,
};

use base::Files;

use crate::{
    Network, View, Workspace,
    disk::{self, VERSION_CONTROL_FOLDERS},
    language::{Hint, detect},
    summaries::DataFile,
};

/// How many files and folders are looked at in a repository.
const MAX_IN_REPOSITORY: usize = 200_000;
/// The same in the working folder, which may be as large as a home folder.
const MAX_IN_FOLDER: usize = 5_000;

/// The data files of the repositories that hold the `named` paths, less those within these paths. For
/// a path in no repository, the working folder stands in, if it holds the path.
pub(crate) fn other_files(workspace: &Arc<Workspace>, named: &[PathBuf]) -> Vec<DataFile> {
    let is_root =
        |folder: &&Path| VERSION_CONTROL_FOLDERS.iter().any(|name| folder.join(name).exists());
    let here = disk::absolute(Path::new("."));
    let folders: BTreeSet<_> = named
        .iter()
        .filter_map(|path| if path.is_dir() { Some(&**path) } else { path.parent() })
        .collect();
    let root_of = |folder: &Path| match folder.ancestors().find(is_root) {
        Some(root) => Some((root.to_owned(), MAX_IN_REPOSITORY)),
        None => folder.starts_with(&here).then(|| (here.clone(), MAX_IN_FOLDER)),
    };
    let roots: BTreeSet<_> = folders.into_iter().filter_map(root_of).collect();

    let named: HashSet<_> = named.iter().map(PathBuf::as_path).collect();
    let is_named = |path: &Path| path.ancestors().any(|above| named.contains(above));
    let files = Files::new(View::fixed(workspace, Network::default()));
    let data_file = |path: PathBuf| {
        let config =
            workspace.config(&files, &path).ok().filter(|config| !config.excludes(&path, false))?;
        let format = detect(&files, &config, &path, Hint::None).ok()??.format;
        format.syntax().is_some().then(|| (path.into(), format))
    };
    let entries = roots
        .iter()
        .filter(|(root, _)| !is_named(root))
        .flat_map(|(root, limit)| disk::walker(root).build().flatten().take(*limit));
    let paths = entries
        .filter(|entry| entry.file_type().is_some_and(|kind| !kind.is_dir()))
        .map(ignore::DirEntry::into_path);
    paths.filter(|path| !is_named(path)).filter_map(data_file).collect()
}
