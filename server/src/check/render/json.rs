//! One array with an object for each finding.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{Run, full_message, place};

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let findings = run.findings().map(|(report, finding)| {
        let [line, column, end_line, end_column] = place(&finding.span);
        json!({
            "path": report.path,
            "line": line,
            "column": column,
            "end_line": end_line,
            "end_column": end_column,
            "severity": finding.severity.to_string(),
            "rule": finding.rule.name,
            "message": full_message(finding),
        })
    });
    write_value(&findings.collect(), out)
}

/// With escapes also for what JSON allows but a terminal or a CI runner would act on.
pub(super) fn write_value(value: &Value, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::new();
    for c in format!("{value:#}").chars() {
        let is_unsafe =
            matches!(c, '\x7f'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match is_unsafe || (c == '#' && text.ends_with('#')) {
            true => text += &format!("\\u{:04x}", u32::from(c)),
            false => text.push(c),
        }
    }
    writeln!(out, "{text}")
}
