//! SARIF 2.1.0, for code scanning.

use std::{
    cmp::Reverse,
    collections::HashSet,
    io::{self, Write},
    path::Path,
};

use base::{Related, Span, uri};
use serde_json::{Value, json};

use super::{Run, json::write_value, place};
use crate::console;

/// GitHub rejects a run with more results.
const MAX_RESULTS: usize = 25_000;

pub(super) fn write(run: &Run<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (mut findings, mut invocation) =
        (run.findings().collect::<Vec<_>>(), json!({"executionSuccessful": run.is_complete}));
    if findings.len() > MAX_RESULTS {
        let text = format!(
            "the SARIF report has {MAX_RESULTS} of the {} findings, errors first, since GitHub takes no more",
            findings.len()
        );
        console::complain(&text);
        invocation["toolExecutionNotifications"] =
            json!([{"level": "warning", "message": {"text": text}}]);
        findings.sort_by_key(|(_, finding)| Reverse(finding.severity));
        findings.truncate(MAX_RESULTS);
    }
    let broken: HashSet<_> = findings.iter().map(|(_, finding)| finding.rule.name).collect();
    let rules = lint::rules::all().filter(|rule| broken.contains(rule.name));
    let results = findings.iter().map(|(report, finding)| {
        let related = finding.related.as_deref().into_iter().map(|Related { span, note }| {
            json!({"physicalLocation": location(&report.path, span), "message": {"text": note}})
        });
        // Braces mark placeholders in a message, and brackets mark links.
        let text = finding.message.replace('{', "{{").replace('}', "}}").replace("](", "\\](");
        json!({
            "ruleId": finding.rule.name,
            "level": finding.severity.to_string(),
            "message": {"text": text},
            "locations": [{"physicalLocation": location(&report.path, &finding.span)}],
            "relatedLocations": related.collect::<Value>(),
        })
    });
    let log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "semi-ls",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules.map(|rule| json!({"id": rule.name})).collect::<Value>(),
            }},
            "invocations": [invocation],
            "columnKind": "unicodeCodePoints",
            "results": results.collect::<Value>(),
        }],
    });
    write_value(&log, out)
}

fn location(path: &str, span: &Span) -> Value {
    let [line, column, end_line, end_column] = place(span);
    json!({
        "artifactLocation": {"uri": uri::from_path(Path::new(path))},
        "region": {"startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column},
    })
}
