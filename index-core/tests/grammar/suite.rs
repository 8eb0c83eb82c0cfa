//! The community group's test suite, from the folder that `SEMI_LS_DATA` names.

use std::path::Path;

use semi_index::Grammar;
use serde::Deserialize;

use crate::support::canonical;

#[derive(Deserialize)]
struct Case {
    name: String,
    grammar: String,
    input: String,
    expect: String,
    xml: Vec<String>,
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn conformance() {
    let root = std::env::var_os("SEMI_LS_DATA").expect("SEMI_LS_DATA is not set");
    let json = std::fs::read(Path::new(&root).join("suites/ixml/cases.json")).unwrap();
    let cases: Vec<Case> = serde_json::from_slice(&json).unwrap();
    assert!(!cases.is_empty());
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures.join("\n"));
}

fn failure(case: &Case) -> Option<String> {
    let (kind, output) = match Grammar::new(&case.grammar).map(|it| it.to_xml(&case.input)) {
        Err(error) => ("not-a-grammar", error.to_string()),
        Ok(Err(error)) if error.to_string().contains(" (D0") => {
            ("dynamic-error", error.to_string())
        }
        Ok(Err(error)) if error.to_string().contains(", found ") => {
            ("not-a-sentence", error.to_string())
        }
        Ok(Err(error)) => ("limit", error.to_string()),
        Ok(Ok(xml)) => ("xml", xml),
    };
    let is_listed = || case.xml.iter().any(|xml| canonical(xml) == canonical(&output));
    (kind != case.expect || kind == "xml" && !is_listed())
        .then(|| format!("{}: expected {}, got {kind} {output}", case.name, case.expect))
}
