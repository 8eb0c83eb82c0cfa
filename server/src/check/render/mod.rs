//! The output formats, one to a file.

mod concise;
mod github;
mod gitlab;
mod json;
mod junit;
mod sarif;
mod text;

use std::io::{self, Write};

use base::{Finding, Related, Severity, Span};
use clap::ValueEnum;

pub(crate) use junit::escape_xml;

use super::file::Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    /// Each finding with its line
    Text,
    /// file:line:column, a finding to a line
    Concise,
    /// One array
    Json,
    /// GitHub Actions annotations
    Github,
    /// GitLab Code Quality report
    Gitlab,
    /// SARIF 2.1.0
    Sarif,
    /// JUnit XML
    Junit,
}

pub(super) struct Run<'a> {
    pub(super) reports: &'a [Report],
    /// The least severity that fails the run.
    pub(super) failing: Severity,
    /// Whether every path could be checked.
    pub(super) is_complete: bool,
}

impl OutputFormat {
    /// Whether a code host reads it.
    pub(super) fn needs_repository_paths(self) -> bool {
        matches!(self, OutputFormat::Github | OutputFormat::Gitlab | OutputFormat::Sarif)
    }

    pub(super) fn write(self, run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
        match self {
            OutputFormat::Text => text::write(run, out),
            OutputFormat::Concise => concise::write(run, out),
            OutputFormat::Json => json::write(run, out),
            OutputFormat::Github => github::write(run, out),
            OutputFormat::Gitlab => gitlab::write(run, out),
            OutputFormat::Sarif => sarif::write(run, out),
            OutputFormat::Junit => junit::write(run, out),
        }
    }
}

impl Run<'_> {
    pub(super) fn findings(&self) -> impl Iterator<Item = (&Report, &Finding)> {
        self.reports
            .iter()
            .flat_map(|report| report.findings.iter().map(move |finding| (report, finding)))
    }
}

/// Line, column, end line and end column, counted from 1.
fn place(span: &Span) -> [usize; 4] {
    let lines = span.lines.clone().unwrap_or_default();
    [lines.start.line, lines.start.column, lines.end.line, lines.end.column]
        .map(|number| number + 1)
}

/// The message, with the related place for formats that have no field for one.
fn full_message(finding: &Finding) -> String {
    match finding.related.as_deref() {
        Some(Related { span, note }) => {
            format!("{} ({note}: {}:{})", finding.message, place(span)[0], place(span)[1])
        }
        None => finding.message.clone(),
    }
}
