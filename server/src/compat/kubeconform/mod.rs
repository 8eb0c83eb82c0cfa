//! `--as kubeconform`: the Kubernetes checks of `--check`, reported resource by resource.

mod flags;
mod output;
mod verdict;

use std::{
    ffi::OsString,
    io::IsTerminal,
    path::{Path, PathBuf},
    time::Instant,
};

use base::{Files, Format, files::Settings};
use domains::kubernetes::settings::{ALLOW_UNKNOWN_FIELDS, CRD_CATALOG, VERSION};
use flags::Flags;
use rayon::prelude::*;
use semi_index::Language;
use verdict::{Judge, Verdict};
use workspace::{Network, View, Workspace, disk};

use crate::{
    console::{self, CliError, Status},
    walk::in_parallel,
};

/// What a location that does not end in `json` has below it.
const STANDARD_LAYOUT: &str = "/{{.NormalizedKubernetesVersion}}-standalone{{.StrictSuffix}}/{{.ResourceKind}}{{.KindSuffix}}.json";

/// kubeconform has one status for findings and for its own failures.
pub(super) fn run(args: &[OsString]) -> Status {
    crate::log::start_for_command();
    validate(args).unwrap_or_else(|error| {
        console::complain(error);
        Status::Findings
    })
}

fn validate(args: &[OsString]) -> Result<Status, CliError> {
    let (started, flags) = (Instant::now(), Flags::parse(args)?);
    if flags.wants_help || flags.wants_version {
        let version = concat!("semi-ls ", env!("CARGO_PKG_VERSION"));
        console::print(|out| {
            writeln!(out, "{}", if flags.wants_help { flags::USAGE } else { version })
        })?;
        return Ok(Status::Clean);
    }
    let write = output::named(flags.output.as_deref().unwrap_or("text"))?;
    let is_stdin = flags.paths.is_empty() || flags.paths == [Path::new("-")];
    if is_stdin && std::io::stdin().is_terminal() {
        return Err("expected manifests on standard input, or their paths".into());
    }
    let pool = rayon::ThreadPoolBuilder::new().stack_size(base::STACK_SIZE);
    pool.num_threads(flags.threads.min(256)).build_global()?;

    let paths: Vec<_> =
        flags.paths.iter().filter(|_| !is_stdin).flat_map(|path| manifests(path, &flags)).collect();
    let judge = Judge::new(&flags, files(&flags, paths.iter().flatten())?);
    let judge_file = |found: &Result<PathBuf, Verdict>| match found {
        Ok(path) => judge.file(path),
        Err(failure) => vec![failure.clone()],
    };
    let mut verdicts =
        if is_stdin { judge.stdin() } else { in_parallel(&paths).flat_map(judge_file).collect() };
    let first_failure = verdicts.iter().position(Verdict::is_failure);
    if let Some(position) = first_failure.filter(|_| flags.exits_on_error) {
        verdicts.truncate(position + 1);
    }
    let run =
        output::Run { verdicts: &verdicts, flags: &flags, is_stdin, elapsed: started.elapsed() };
    console::print(|out| write(&run, out))?;
    Ok(if first_failure.is_some() { Status::Findings } else { Status::Clean })
}

/// The YAML and JSON files at or below `path`, whatever `.gitignore` says.
fn manifests(path: &Path, flags: &Flags) -> Vec<Result<PathBuf, Verdict>> {
    let is_wanted = |path: &Path| {
        let name = path.to_string_lossy();
        [".yaml", ".yml", ".json"].iter().any(|end| name.to_lowercase().ends_with(end))
            && !flags.ignored_paths.iter().any(|pattern| pattern.is_match(&name))
            && !path.is_dir()
    };
    let mut walker = ignore::WalkBuilder::new(path);
    let entries = walker.standard_filters(false).sort_by_file_name(Ord::cmp).build();
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => {
            // Below a folder, Go's paths lose a leading `./`.
            let inner = entry.path().strip_prefix(".").ok().filter(|_| entry.depth() > 0);
            Some(inner.unwrap_or(entry.path()).to_owned()).filter(|path| is_wanted(path)).map(Ok)
        }
        Err(error) => Some(Err(Verdict::unreadable(path, &error))),
    });
    found.collect()
}

/// The view of the disk and the network that the flags ask for. Definitions are sought in `paths`.
fn files<'a>(flags: &Flags, paths: impl Iterator<Item = &'a PathBuf>) -> Result<Files, CliError> {
    let locations = flags.schema_locations.iter().filter(|location| *location != "default");
    let complete = |location: &String| {
        format!("{location}{}", if location.ends_with("json") { "" } else { STANDARD_LAYOUT })
    };
    let templates: Vec<_> = locations.map(complete).collect();

    let (mut settings, here) = (Settings::default(), disk::absolute(Path::new(".")));
    settings
        .set(&CRD_CATALOG, &templates.join("\n"), &here)
        .map_err(|cause| format!("-schema-location: {cause}"))?;
    if let Some(version) = &flags.kubernetes_version {
        settings
            .set(&VERSION, version, &here)
            .map_err(|cause| format!("-kubernetes-version: {cause}"))?;
    }
    if !flags.is_strict {
        settings.set(&ALLOW_UNKNOWN_FIELDS, "", &here)?;
    }
    if let Some(folder) = flags.cache.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(format!("-cache: {} is not a folder", folder.display()).into());
    }
    // Only the locations that the user has named can be downloaded.
    let network = Network { is_allowed: true, cache: flags.cache.clone(), ..Network::default() };
    let workspace = std::sync::Arc::<Workspace>::default();
    let input = |path: &PathBuf| (disk::absolute(path).into(), Format::from(Language::Yaml));
    workspace.set_inputs(Vec::new(), paths.map(input).collect());
    Ok(Files::new(View::fixed(&workspace, network).with_settings(settings)))
}
