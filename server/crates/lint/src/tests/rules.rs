//! The structural rules, and their fixes.

use semi_index::{
    Language,
    Language::{Json, Yaml},
};

use super::{findings_of, parse};
use crate::StructuralCache;

#[track_caller]
fn check(language: Language, text: &str, expected: &[&str]) {
    let document = parse(language, text);
    let brief =
        findings_of(&document, &mut StructuralCache::default()).into_iter().map(|finding| {
            format!(
                "{} {} {}",
                finding.severity,
                finding.rule.name,
                document.text().string(finding.span.range)
            )
        });
    assert_eq!(brief.collect::<Vec<_>>(), expected);
}

#[test]
fn keys_are_compared_by_value() {
    check(
        Yaml,
        "a: 1\n\"\\x61\": 2\nb: {'c': 1, c: 2}\nc: 3\n",
        &["error duplicate-key \"\\x61\"", "error duplicate-key c"],
    );
    check(Yaml, "- a: 1\n- a: 2\n---\na: [a: 1, a: 2]\n\"<<\": 1\n<<: {}\n", &[]);
    check(Yaml, "<<: {}\n<<: {}\n", &["warning repeated-merge-key <<"]);
    check(Json, r#"{"a": 1, "\u0061": 2, "<<": 1}"#, &[r#"warning duplicate-key "\u0061""#]);
}

#[test]
fn only_mappings_are_merged() {
    check(Yaml, "a: &a {b: 1}\nc:\n  <<: a\nd: {<<: [*a], e: f}\n", &["warning invalid-merge a"]);
    check(Yaml, "- <<: !include a.yaml\n- \"<<\": a\n- [<<, a]\n- <<:\n", &[]);
    check(Json, r#"{"<<": 1}"#, &[]);
}

#[test]
fn a_mistake_brings_no_duplicates_with_it() {
    check(Yaml, "a:\n    x: 1\n    b:\n      c: 1\n   x: 2\n", &["error syntax x:"]);
    check(
        Yaml,
        "<<<<<<< ours\na: 1\n=======\na: 2\n>>>>>>> theirs\n",
        &["error merge-conflict <<<<<<<"],
    );
}

#[test]
fn one_slip_is_one_finding_and_what_loads_is_no_error() {
    check(Yaml, "cron: */5 * * * *\n", &["error undefined-alias */5"]);
    check(Yaml, "a: \"C:\\Users\\me\\docs\"\n", &["error syntax \\U"]);
    check(
        Yaml,
        "a: \"x\"#c\n%YAML 1.1\n---\nb: 1\n",
        &["warning syntax #", "warning syntax %YAML"],
    );
}

#[test]
fn anchors_count_within_their_document() {
    check(
        Yaml,
        "a: &x 1\nb: &x 2\nc: *x\n---\nd: *x\n",
        &["hint unused-anchor &x", "error undefined-alias *x"],
    );
    let document = parse(Yaml, "a: &plain 1\nb: [*plain, *plian]\n");
    assert!(
        findings_of(&document, &mut StructuralCache::default())[0]
            .message
            .ends_with("did you mean `plain`?")
    );
}

#[test]
fn values_that_the_versions_read_differently() {
    for value in ["0755", "089", "0o17", "0b11", "1_000", "1:30", "-1:30:00.5", "1e3"] {
        check(Yaml, &format!("a: {value}"), &[&format!("warning ambiguous-number {value}")]);
    }
    check(Yaml, "on: No", &["warning ambiguous-boolean on", "warning ambiguous-boolean No"]);
    check(
        Yaml,
        "['no', !!str no, true, 0, 007, 0.5, 0x1F, 1.0e+3, 80:80, 1.2.3, 2001-01-01, _1]",
        &[],
    );
}

#[test]
fn many_warnings_do_not_make_an_error() {
    let document = parse(Json, &format!("{{{}\"a\": 1}}", "\"a\": 1,".repeat(9000)));
    let findings = findings_of(&document, &mut StructuralCache::default());
    let last = findings.last().unwrap();
    assert_eq!(
        (findings.len(), last.rule.name, last.severity.to_string()),
        (2001, "limit", "warning".to_owned())
    );
}

#[test]
fn fixes_are_offered_only_where_the_intent_is_plain() {
    let fixed = |language, text: &str| {
        let document = parse(language, text);
        let finding = &findings_of(&document, &mut StructuralCache::default())[0];
        let suggested = finding.suggestion.as_ref().map(|suggestion| suggestion.fix.clone());
        let fix = suggested.or_else(|| finding.rule.fix?(&document, finding))?;
        Some(document.text().replaced(fix.range, &fix.text).string(0..usize::MAX).into_owned())
    };
    assert_eq!(fixed(Json, "[1, 2,\n]").unwrap(), "[1, 2\n]");
    assert_eq!(fixed(Yaml, "a:\n    b: 1\n\tc: 2\n").unwrap(), "a:\n    b: 1\n    c: 2\n");
    assert_eq!(fixed(Yaml, "a:\n  b:\n\tc: 1\n").unwrap(), "a:\n  b:\n    c: 1\n");
    assert_eq!(fixed(Yaml, "a:\n  b:\n    c: 1\n\td: 2\n"), None);
    assert_eq!(fixed(Yaml, "a: no # c\n").unwrap(), "a: \"no\" # c\n");
    assert_eq!(fixed(Yaml, "a: @scope/\"x\" # c\n").unwrap(), "a: \"@scope/\\\"x\\\"\" # c\n");
    assert_eq!(fixed(Yaml, "a: b: c\n"), None);
}
