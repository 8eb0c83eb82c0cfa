//! `file:line:column: severity: message [rule]`, as editors' error lists expect.

use std::io::{self, Write};

use base::Finding;

use super::{Run, full_message, place};
use crate::console::harmless;

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    run.findings().try_for_each(|(report, finding)| {
        writeln!(out, "{}", harmless(&line(&report.path, finding)))
    })
}

pub(super) fn line(path: &str, finding: &Finding) -> String {
    let [line, column, ..] = place(&finding.span);
    format!(
        "{path}:{line}:{column}: {}: {} [{}]",
        finding.severity,
        full_message(finding),
        finding.rule.name
    )
}
