//! `--fmt`: finds the files, formats them in parallel, and reports in order.

mod file;

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use file::{Formatter, Outcome};
use rayon::prelude::*;
use workspace::{Network, disk};

use crate::{
    console::{self, CliError, Status, count},
    input::{Input, InputOptions, Loader},
    rewrite, walk,
};

/// The diffs of this many files are held at a time.
const BATCH: usize = 1024;
/// A writer mostly waits for the disk, which serves several of them with one flush.
const MIN_WRITERS: usize = 16;

#[derive(Default)]
struct Tally {
    unchanged: usize,
    changed: usize,
    templates: usize,
    refused: usize,
    failed: usize,
}

/// If `shows_diff`, no file is written.
pub(crate) fn run(
    paths: &[PathBuf],
    options: &InputOptions,
    shows_diff: bool,
) -> Result<Status, CliError> {
    let loader = Loader::new(options, Network::default());
    let (mut inputs, mut failures) = walk::inputs(paths, &loader);
    inputs.retain(|input| !is_installed(input, paths));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = if shows_diff { cores } else { cores.max(MIN_WRITERS) }.min(inputs.len().max(1));
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(base::STACK_SIZE)
        .build_global()?;
    let formatter = Formatter { loader: &loader, named: paths, shows_diff };
    let mut tally = Tally { failed: failures.len(), ..Tally::default() };
    for batch in inputs.chunks(BATCH) {
        let results: Vec<_> =
            walk::in_parallel(batch).map(|input| formatter.format(input)).collect();
        rewrite::print_diffs(results.iter().filter_map(|result| match result {
            Ok(Outcome::Changed { diff }) => diff.as_deref(),
            _ => None,
        }))?;
        for result in results {
            match result {
                Ok(outcome) => tally.add(outcome),
                Err(failure) => {
                    tally.failed += 1;
                    failures.push(failure);
                }
            }
        }
    }
    // A mistake in a configuration fails each file below it, and is told once.
    failures.sort();
    failures.dedup();
    failures.iter().for_each(console::complain);
    if !matches!(&inputs[..], [Input { size: None, .. }]) {
        let _ = writeln!(std::io::stderr(), "{}", tally.summary(shows_diff));
    }
    Ok(if tally.failed > 0 {
        Status::Failure
    } else if tally.refused > 0 || shows_diff && tally.changed > 0 {
        Status::Findings
    } else {
        Status::Clean
    })
}

/// Returns true for a file in a `node_modules` that the user did not name.
fn is_installed(input: &Input, named: &[PathBuf]) -> bool {
    let is_inside = |path: &Path| path.iter().any(|name| name == "node_modules");
    let is_asked_for =
        |path: &PathBuf| is_inside(path) && input.absolute.starts_with(disk::absolute(path));
    input.size.is_some() && is_inside(&input.path) && !named.iter().any(is_asked_for)
}

impl Tally {
    fn add(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Ignored => {}
            Outcome::Unchanged => self.unchanged += 1,
            Outcome::Changed { .. } => self.changed += 1,
            Outcome::Template(message) => {
                console::complain(message);
                self.templates += 1;
            }
            Outcome::Refused(message) => {
                console::complain(message);
                self.refused += 1;
            }
        }
    }

    fn summary(&self, shows_diff: bool) -> String {
        let parts = [
            (self.changed, "file", if shows_diff { "would change" } else { "changed" }),
            (self.unchanged, "file", "already formatted"),
            (self.templates, "template", "left alone"),
            (self.refused + self.failed, "file", "could not be formatted"),
        ];
        let parts = parts.iter().filter(|(number, ..)| *number > 0);
        let parts: Vec<_> =
            parts.map(|(number, noun, rest)| format!("{} {rest}", count(*number, noun))).collect();
        if parts.is_empty() {
            "No files to format were found.".into()
        } else {
            parts.join(", ") + "."
        }
    }
}
