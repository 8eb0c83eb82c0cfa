//! Workflow commands, which GitHub Actions shows as annotations.

use std::io::{self, Write};

use base::text::printable;

use super::{Run, full_message, place};
use crate::console::without_log_commands;

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    for (report, finding) in run.findings() {
        let [line, column, end_line, end_column] = place(&finding.span);
        let file = escape(&report.path).replace(':', "%3A").replace(',', "%2C");
        // Columns are allowed only within one line.
        let columns = if line == end_line {
            format!(",col={column},endColumn={end_column}")
        } else {
            String::new()
        };
        let (severity, rule, message) =
            (finding.severity, finding.rule.name, escape(&full_message(finding)));
        writeln!(
            out,
            "::{severity} file={file},line={line},endLine={end_line}{columns},title={rule}::{message}"
        )?;
    }
    Ok(())
}

fn escape(text: &str) -> String {
    without_log_commands(&printable(
        &text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"),
    ))
}
