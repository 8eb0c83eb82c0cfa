//! GitLab's Code Quality report.

use std::{
    collections::HashMap,
    io::{self, Write},
};

use base::{Severity, text::stable_hash};
use serde_json::json;

use super::{Run, full_message, json::write_value, place};

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut seen = HashMap::new();
    let issues = run.findings().map(|(report, finding)| {
        // A fingerprint holds no line, so that GitLab knows a finding again after it has moved.
        let identity = format!("{}\0{}\0{}", report.path, finding.rule.name, finding.message);
        let occurrence = seen.entry(identity.clone()).and_modify(|count| *count += 1).or_insert(0);
        let [line, _, end_line, _] = place(&finding.span);
        json!({
            "description": full_message(finding),
            "check_name": finding.rule.name,
            "fingerprint": format!("{:032x}", stable_hash(&format!("{occurrence}\0{identity}"))),
            "severity": if finding.severity == Severity::Error { "major" } else { "minor" },
            "location": {"path": report.path, "lines": {"begin": line, "end": end_line}},
        })
    });
    write_value(&issues.collect(), out)
}
