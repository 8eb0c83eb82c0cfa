//! `--as yamllint`: yamllint's arguments, choice of files, output formats and exit statuses.

mod flags;
mod output;
mod verdict;

use std::{
    ffi::OsString,
    fs,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{Files, LanguageName, Severity, text::printable};
use clap::{CommandFactory, Parser, error::ErrorKind};
use flags::Flags;
use lint::Policy;
use output::OutputFormat;
use rayon::prelude::*;
use workspace::{
    Network, View, Workspace, disk,
    language::{Hint, detect},
    text_file::TextFile,
    yamllint::StyleConfig,
};

use crate::{
    console::{self, CliError, Status},
    input::STDIN,
    walk::in_parallel,
};

/// yamllint exits with 2 for wrong usage, and for warnings under `--strict`.
const USAGE_OR_WARNINGS: Status = Status::Failure;

struct Linter<'a> {
    flags: &'a Flags,
    format: OutputFormat,
    config: StyleConfig,
    bare_policy: Policy,
    workspace: Arc<Workspace>,
    files: Files,
}

/// What became of one file.
struct Report {
    output: Vec<u8>,
    worst: Option<Severity>,
}

pub(super) fn run(args: &[OsString]) -> Status {
    crate::log::start_for_command();
    let flags = Flags::try_parse_from(args).and_then(|flags| match &flags.paths[..] {
        [_, _, ..] if flags.paths.iter().any(|path| path == Path::new(STDIN)) => {
            Err(Flags::command()
                .error(ErrorKind::ArgumentConflict, "`-` cannot be used with files"))
        }
        _ => Ok(flags),
    });
    match flags {
        Ok(flags) => lint(&flags).unwrap_or_else(|error| {
            console::complain(error);
            Status::Aborted
        }),
        Err(error) => {
            let _ = error.print();
            if error.use_stderr() { USAGE_OR_WARNINGS } else { Status::Clean }
        }
    }
}

fn lint(flags: &Flags) -> Result<Status, CliError> {
    let workspace = Arc::default();
    let files = Files::new(View::fixed(&workspace, Network::default()));
    let config = config(flags, &files)?;
    let mut paths = Vec::new();
    for path in &flags.paths {
        match path.is_dir() && path != Path::new(STDIN) {
            true => add_files_in(path, &config, &mut paths),
            false => paths.push(path.clone()),
        }
    }
    paths.retain(|path| path == Path::new(STDIN) || !config.ignores(path));
    if flags.list_files {
        let mut listed = paths.iter().filter(|path| *path != Path::new(STDIN));
        console::print(|out| {
            listed.try_for_each(|path| {
                writeln!(out, "{}", console::harmless(&path.to_string_lossy()))
            })
        })?;
        return Ok(Status::Clean);
    }

    rayon::ThreadPoolBuilder::new().stack_size(base::STACK_SIZE).build_global()?;
    let (format, bare_policy) = (flags.format.settled(), verdict::bare_policy());
    let linter = Linter { flags, format, config, bare_policy, workspace, files };
    let reports: Vec<_> = in_parallel(&paths).map(|path| linter.file(path)).collect();
    // yamllint stops at the first file that it cannot read.
    let mut finished = reports.iter().map_while(|report| report.as_ref().ok());
    console::print(|out| finished.try_for_each(|report| out.write_all(&report.output)))?;
    let reports = reports.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(match reports.iter().filter_map(|report| report.worst).max() {
        Some(Severity::Error) => Status::Findings,
        Some(_) if flags.strict => USAGE_OR_WARNINGS,
        _ => Status::Clean,
    })
}

/// Paths in a configuration start from the working folder, wherever it was found.
fn config(flags: &Flags, files: &Files) -> Result<StyleConfig, CliError> {
    let (here, name) = (disk::absolute(Path::new(".")), Path::new("--config-data"));
    Ok(match &flags.config_data {
        Some(data) if data.is_empty() || data.contains(':') => {
            StyleConfig::from_text(files, data, name, &here)?
        }
        Some(base) => StyleConfig::from_text(files, &format!("extends: {base}"), name, &here)?,
        None => {
            let file = flags.config_file.clone().or_else(|| StyleConfig::of_project(files, &here));
            StyleConfig::load(files, file.as_deref(), &here)?
        }
    })
}

/// Unlike `--check`, it passes over nothing but links to folders, and folders that cannot be read.
fn add_files_in(folder: &Path, config: &StyleConfig, paths: &mut Vec<PathBuf>) {
    let mut walker = ignore::WalkBuilder::new(folder);
    for entry in walker.standard_filters(false).sort_by_file_name(Ord::cmp).build().flatten() {
        let is_folder =
            || entry.file_type().is_some_and(|kind| !kind.is_file()) && entry.path().is_dir();
        if config.has_name(entry.path()) && !is_folder() {
            paths.push(entry.into_path());
        }
    }
}

impl Linter<'_> {
    fn file(&self, path: &Path) -> Result<Report, String> {
        let is_stdin = path == Path::new(STDIN);
        let name = if is_stdin { "stdin".into() } else { path.to_string_lossy() };
        let mut bytes = Vec::new();
        let result = match is_stdin {
            true => io::stdin().read_to_end(&mut bytes).map(drop),
            false => fs::read(path).map(|read| bytes = read),
        };
        result.map_err(|error| format!("{name}: {error}"))?;

        let mut problems = match TextFile::decode(bytes) {
            Ok(file) => self.problems(path, file.text),
            Err(error) => vec![verdict::Problem {
                line: error.place.line + 1,
                column: error.place.column + 1,
                level: Severity::Error,
                rule: None,
                message: printable(&error.to_string()).into_owned(),
            }],
        };
        let mut report = Report {
            output: Vec::new(),
            worst: problems.iter().map(|problem| problem.level).max(),
        };
        problems.retain(|problem| !self.flags.no_warnings || problem.level == Severity::Error);
        if !problems.is_empty() {
            self.format
                .write(&name, &problems, &mut report.output)
                .map_err(|error| error.to_string())?;
        }
        Ok(report)
    }

    fn problems(&self, path: &Path, mut text: String) -> Vec<verdict::Problem> {
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        let (absolute, mut policy) = (disk::absolute(path).into(), self.bare_policy.clone());
        self.config.apply(path, &mut policy);
        verdict::problems(text, &absolute, &policy, || {
            let config = self.workspace.config(&self.files, &absolute).unwrap_or_default();
            let hint = Hint::Default(LanguageName::Yaml);
            Some(detect(&self.files, &config, &absolute, hint).ok()??.format)
        })
    }
}
