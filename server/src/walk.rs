//! From the paths on the command line to the files to work on.

use std::{
    path::{Path, PathBuf},
    sync::mpsc,
};

use ignore::{DirEntry, WalkState};
use rayon::prelude::*;
use workspace::disk::{absolute, walker};

use crate::input::{Input, Loader, STDIN};

/// The files in the order of their paths, each once; and what could not be reached.
pub(crate) fn inputs(paths: &[PathBuf], loader: &Loader<'_>) -> (Vec<Input>, Vec<String>) {
    let default =
        [PathBuf::from(if loader.options.stdin_filename.is_some() { STDIN } else { "." })];
    let (sender, receiver) = mpsc::channel();
    for path in if paths.is_empty() { &default[..] } else { paths } {
        if !path.is_dir() || path == Path::new(STDIN) {
            let is_excluded =
                |path: &Path| loader.config(path).is_ok_and(|config| config.excludes(path, false));
            if path == Path::new(STDIN) || !is_excluded(&absolute(path)) {
                let _ = sender.send(loader.named(path));
            }
            continue;
        }
        if loader.options.grammar.is_some() {
            let _ = sender.send(Err(format!(
                "{}: --grammar takes files; for a folder, use `[grammars]` in semi-ls.toml",
                path.display()
            )));
            continue;
        }
        let root = absolute(path);
        walker(path).build_parallel().run(|| {
            Box::new(|entry| {
                let visited = entry.map_err(|error| error.to_string()).and_then(|entry| {
                    let absolute =
                        root.join(entry.path().strip_prefix(path).unwrap_or(entry.path()));
                    visit(&entry, absolute, loader)
                });
                match visited {
                    Ok(Visit::Skip) => return WalkState::Skip,
                    Ok(Visit::Pass) => {}
                    Ok(Visit::Check(input)) => drop(sender.send(Ok(input))),
                    Err(failure) => drop(sender.send(Err(failure))),
                }
                WalkState::Continue
            })
        });
    }
    drop(sender);

    let (mut inputs, mut failures) = (Vec::new(), Vec::new());
    for result in receiver {
        match result {
            Ok(input) => inputs.push(input),
            Err(failure) => failures.push(failure),
        }
    }
    inputs.sort_by(|a, b| a.absolute.as_os_str().cmp(b.absolute.as_os_str()));
    inputs.dedup_by(|a, b| a.absolute == b.absolute);
    failures.sort();
    failures.dedup();
    (inputs, failures)
}

/// Hands the files to the threads one at a time. Large files tend to lie side by side, and a longer
/// share with all of them would leave the other threads idle.
pub(crate) fn in_parallel<T: Sync>(files: &[T]) -> impl IndexedParallelIterator<Item = &T> {
    files.par_iter().with_max_len(1)
}

enum Visit {
    Skip,
    Pass,
    Check(Input),
}

fn visit(entry: &DirEntry, absolute: PathBuf, loader: &Loader<'_>) -> Result<Visit, String> {
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    let config = match loader.config(&absolute) {
        // A nearer configuration may apply within.
        Err(_) if is_folder => return Ok(Visit::Pass),
        loaded => loaded?,
    };
    if config.excludes(&absolute, is_folder) && entry.depth() > 0 {
        return Ok(Visit::Skip);
    }
    let input = if is_folder { None } else { loader.found(entry.path(), absolute, config)? };
    Ok(input.map_or(Visit::Pass, Visit::Check))
}
