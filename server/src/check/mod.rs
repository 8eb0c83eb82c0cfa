//! `--check`: finds the files, analyses them in parallel, and prints the findings in order.

mod context;
mod excerpt;
mod file;
mod fix;
mod options;
mod pipeline;
mod render;
mod repository;
mod stream;
mod stream_documents;

use std::{
    collections::HashSet,
    io::{IsTerminal, Write},
    path::PathBuf,
    time::{Duration, Instant},
};

use base::{Severity, files::LoadError};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
pub(crate) use options::CheckOptions;
use rayon::prelude::*;
pub(crate) use render::escape_xml;
use render::{OutputFormat, Run};

use crate::{
    console::{self, CliError, Status, count},
    input::{Input, InputOptions, Loader},
    walk,
};

/// A shorter run shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(500);

pub(crate) fn run(
    paths: &[PathBuf],
    input_options: &InputOptions,
    options: &CheckOptions,
    shows_diff: bool,
) -> Result<Status, CliError> {
    rayon::ThreadPoolBuilder::new().stack_size(base::STACK_SIZE).build_global()?;
    let fixed = options.fix.then(|| fix::run(paths, input_options, options, shows_diff));
    let fixed = fixed.transpose()?.unwrap_or_default();
    let loader = Loader::with_settings(input_options, options.network(), options.settings()?);
    let (mut inputs, mut failures) = walk::inputs(paths, &loader);
    failures.extend(fixed.failures);
    if let Some(input) = inputs.iter_mut().find(|input| input.size.is_none()) {
        input.piped = fixed.stdin.as_deref().map(Into::into);
    }
    let progress = Progress::new(&inputs);
    let context = context::Context::new(options, &loader, paths, &inputs)?;
    let check = |input| file::check(input, &context, &|bytes| progress.advance(bytes));
    let results: Vec<_> = walk::in_parallel(&inputs).map(check).collect();
    progress.bar.finish_and_clear();

    let mut reports = Vec::new();
    for result in results {
        match result {
            Ok(report) => reports.push(report),
            Err(failure) => failures.push(failure),
        }
    }
    // A flag that names a schema which cannot be had, or downloads being off, is one warning for the
    // whole run.
    let (downloads_off, mut said) = (LoadError::DownloadsOff.to_string(), HashSet::new());
    for report in &mut reports {
        report.findings.retain(|finding| {
            let is_about_run = finding.is_about_file
                && (options.schema.is_some() || finding.message == downloads_off);
            !is_about_run || said.insert(finding.message.clone())
        });
    }
    if options.format.needs_repository_paths() {
        repository::use_its_paths(&mut reports);
    }
    let failing = if options.strict { Severity::Warning } else { Severity::Error };
    let run = Run { reports: &reports, failing, is_complete: failures.is_empty() };
    // Standard output may hold a diff or a fixed text, which a report would spoil.
    let is_output_free = !shows_diff && fixed.stdin.is_none();
    if is_output_free {
        console::print(|out| options.format.write(&run, out))?;
    } else if !shows_diff {
        let _ = options.format.write(&run, &mut anstream::stderr());
    }
    failures.iter().chain(&context.store.catalog_error()).for_each(console::complain);

    let summary = summary(&run, failures.len());
    match options.format {
        OutputFormat::Text if is_output_free => console::print(|out| writeln!(out, "{summary}"))?,
        _ => drop(writeln!(std::io::stderr(), "{summary}")),
    }
    Ok(match run.findings().any(|(_, finding)| finding.severity >= failing) {
        _ if !failures.is_empty() => Status::Failure,
        true => Status::Findings,
        false if shows_diff && fixed.files > 0 => Status::Findings,
        false => Status::Clean,
    })
}

fn summary(run: &Run<'_>, failures: usize) -> String {
    let of = |severity| run.findings().filter(|(_, finding)| finding.severity == severity).count();
    let found = match (of(Severity::Error), of(Severity::Warning)) {
        _ if run.reports.is_empty() && failures == 0 => {
            return "No files to check were found.".to_owned();
        }
        (0, 0) => "no findings".to_owned(),
        (errors, warnings) => format!("{}, {}", count(errors, "error"), count(warnings, "warning")),
    };
    let skipped = if failures > 0 {
        format!(" {} could not be checked.", count(failures, "path"))
    } else {
        String::new()
    };
    format!("Checked {}: {found}.{skipped}", count(run.reports.len(), "file"))
}

struct Progress {
    bar: ProgressBar,
    /// When to show the bar, if there is a terminal to show it on.
    due: Option<Instant>,
}

impl Progress {
    fn new(inputs: &[Input]) -> Progress {
        let total: Option<u64> = inputs.iter().map(|input| input.size).sum();
        let template = if total.is_some() {
            "Checking {wide_bar} {bytes}/{total_bytes}"
        } else {
            "Checking {bytes}"
        };
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
        bar.set_style(
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
        );
        Progress { bar, due: std::io::stderr().is_terminal().then(|| Instant::now() + QUIET_TIME) }
    }

    fn advance(&self, bytes: usize) {
        let Some(due) = self.due else { return };
        if self.bar.is_hidden() && Instant::now() >= due {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(bytes as u64);
    }
}
