//! JUnit XML: a test case for each file, which fails if the file fails the run.

use std::io::{self, Write};

use base::{Finding, text::printable};

use super::{Run, concise};

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let fails = |finding: &&Finding| finding.severity >= run.failing;
    let failures = run
        .reports
        .iter()
        .filter(|report| report.findings.iter().any(|finding| fails(&finding)))
        .count();
    let counts =
        format!(r#"name="semi-ls" tests="{}" failures="{failures}" errors="0""#, run.reports.len());
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, "<testsuites {counts}>\n  <testsuite {counts} skipped=\"0\">")?;
    for report in run.reports {
        let path = escape_xml(&report.path);
        let lines: Vec<_> = report
            .findings
            .iter()
            .map(|finding| escape_xml(&concise::line(&report.path, finding)))
            .collect();
        let lines = lines.join("&#10;");
        let body = match report.findings.iter().find(fails) {
            Some(first) => format!(
                r#"<failure type="{}" message="{}">{lines}</failure>"#,
                first.rule.name,
                escape_xml(&first.message)
            ),
            None if lines.is_empty() => lines,
            None => format!("<system-out>{lines}</system-out>"),
        };
        writeln!(
            out,
            r#"    <testcase classname="semi-ls" name="{path}" file="{path}">{body}</testcase>"#
        )?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}

/// XML 1.0 has no way to write most controls, or the two non-characters.
pub(crate) fn escape_xml(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace("##", "#&#35;")
}
