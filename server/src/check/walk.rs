//! From the paths on the command line to the files to check.

use std::{
    path::{Path, PathBuf},
    sync::mpsc,
};

use ignore::{DirEntry, WalkState};

use super::Input;
use crate::{
    cli::Args,
    config::Configs,
    files::{absolute, walker},
};

/// The files in the order of their paths, each once; and what could not be reached.
pub(super) fn inputs(args: &Args) -> (Vec<Input>, Vec<String>) {
    let configs = Configs::default();
    let here = [PathBuf::from(".")];
    let (sender, receiver) = mpsc::channel();
    for path in if args.paths.is_empty() { &here[..] } else { &args.paths } {
        if !path.is_dir() || path == Path::new("-") {
            let is_excluded = |path: &Path| {
                configs.for_file(path).is_ok_and(|config| config.excludes(path, false))
            };
            if path == Path::new("-") || !is_excluded(&absolute(path)) {
                let _ = sender.send(Input::named(path, args, &configs));
            }
            continue;
        }
        if args.grammar().is_some() {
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
                    visit(&entry, absolute, args, &configs)
                });
                match visited {
                    Ok(Visit::Skip) => return WalkState::Skip,
                    Ok(Visit::Pass) => {}
                    Ok(Visit::Check(input)) => drop(sender.send(Ok(input))),
                    Err(trouble) => drop(sender.send(Err(trouble))),
                }
                WalkState::Continue
            })
        });
    }
    drop(sender);

    let (mut inputs, mut troubles) = (Vec::new(), Vec::new());
    for result in receiver {
        match result {
            Ok(input) => inputs.push(input),
            Err(trouble) => troubles.push(trouble),
        }
    }
    inputs.sort_by(|a, b| a.absolute.as_os_str().cmp(b.absolute.as_os_str()));
    inputs.dedup_by(|a, b| a.absolute == b.absolute);
    troubles.sort();
    troubles.dedup();
    (inputs, troubles)
}

enum Visit {
    Skip,
    Pass,
    Check(Input),
}

fn visit(
    entry: &DirEntry,
    absolute: PathBuf,
    args: &Args,
    configs: &Configs,
) -> Result<Visit, String> {
    let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
    let config = match configs.for_file(&absolute) {
        // A nearer configuration may apply within.
        Err(_) if is_folder => return Ok(Visit::Pass),
        loaded => loaded.map_err(|error| error.to_string())?,
    };
    if config.excludes(&absolute, is_folder) && entry.depth() > 0 {
        return Ok(Visit::Skip);
    }
    let input = if is_folder { None } else { Input::found(entry.path(), absolute, args, config)? };
    Ok(input.map_or(Visit::Pass, Visit::Check))
}
