//! Each flag, exit status and output format.

use semi_ls_tests::Folder;
use serde_json::{Value, json};

use super::assert_holds;

fn project() -> Folder {
    Folder::with(&[
        ("error.yaml", "a: 1\na: 2\n"),
        ("warning.json", r#"{"a": 1, "a": 2}"#),
        ("clean.yaml", "a:\n  - b: c\n"),
        ("schema.json", r#"{"required": ["z"]}"#),
        ("table.csv", "a,b\n1,2\n"),
        ("settings", "[main]\nkey = value\n"),
        ("word.ixml", "word: ['a'-'z']+."),
        ("word", "abc"),
    ])
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn each_flag_gives_its_exit_status() {
    let folder = project();
    let check = |line: &str, status| {
        let output = folder.run(&words(line));
        assert_eq!(output.status, status, "{line}: {output:?}");
    };
    for (line, status) in [
        ("--check", 1),
        ("--check --language json clean.yaml", 1),
        ("--check --language ixml word.ixml", 0),
        ("--check clean.yaml warning.json", 0),
        ("--check --strict warning.json", 1),
        ("--check --ignore duplicate-key,schema error.yaml", 0),
        ("--check --grammar ini settings", 0),
        ("--check --grammar env settings", 1),
        ("--check --grammar word.ixml word", 0),
        ("--check --schema schema.json clean.yaml", 1),
        ("--check --download-schemas --download-timeout 1 --schema-catalog none table.csv", 0),
        ("--check -", 0),
        ("--check missing.yaml", 2),
        ("--dump json error.yaml", 0),
        ("--dump json --language json clean.yaml", 1),
        ("--version", 0),
        ("-V", 0),
        ("--help", 0),
        ("--unheard-of", 2),
    ] {
        check(line, status);
    }
    for language in words("yaml helm json jsonc jsonl csv tsv psv") {
        check(&format!("--check --language {language} schema.json --ignore stray-quote"), 0);
    }
}

#[test]
fn each_command_prints_the_same() {
    let folder = project();
    for (line, expected) in [
        ("--locate clean.yaml:2:8", ".a[0].b\n"),
        ("--dump json clean.yaml", "{\"a\":[{\"b\":\"c\"}]}\n"),
        (
            "--dump events error.yaml",
            "+STR\n+DOC\n+MAP\n=VAL :a\n=VAL :1\n=VAL :a\n=VAL :2\n-MAP\n-DOC\n-STR\n",
        ),
        ("--dump xml --grammar word.ixml word", "<word>abc</word>\n"),
    ] {
        assert_eq!(folder.run(&words(line)).out, expected, "{line}");
    }
    assert_eq!(folder.run(&words("--dump json table.csv")).json(), json!([{"a": "1", "b": "2"}]));
    assert!(folder.run(&["--version"]).out.starts_with("semi-ls 0."));
}

/// The report of one error, with `MESSAGE` for the wording, which is not promised.
fn report(format: &str) -> String {
    let folder = project();
    let run = |format| folder.run(&["--check", "error.yaml", "--format", format]);
    let findings = run("json").json();
    run(format).out.replace(findings[0]["message"].as_str().unwrap(), "MESSAGE")
}

#[test]
fn each_line_format_has_the_same_layout() {
    assert_eq!(
        report("text"),
        "error[duplicate-key]: MESSAGE\n --> error.yaml:2:1\n  |\n2 | a: 2\n  | ^\n\n\
         Checked 1 file: 1 error, 0 warnings.\n"
    );
    assert_eq!(report("concise"), "error.yaml:2:1: error: MESSAGE [duplicate-key]\n");
    assert_eq!(
        report("github"),
        "::error file=error.yaml,line=2,endLine=2,col=1,endColumn=2,title=duplicate-key::MESSAGE\n"
    );
}

#[test]
fn each_structured_format_has_the_same_fields() {
    let parsed = |format| serde_json::from_str::<Value>(&report(format)).unwrap();
    assert_holds(
        &parsed("json"),
        &json!([{
            "path": "error.yaml", "line": 2, "column": 1, "end_line": 2, "end_column": 2,
            "severity": "error", "rule": "duplicate-key", "message": "MESSAGE",
        }]),
    );
    assert_holds(
        &parsed("gitlab"),
        &json!([{
            "description": "MESSAGE", "check_name": "duplicate-key", "severity": "major",
            "location": {"path": "error.yaml", "lines": {"begin": 2, "end": 2}},
        }]),
    );
    let location = json!({"physicalLocation": {
        "artifactLocation": {"uri": "error.yaml"},
        "region": {"startLine": 2, "startColumn": 1, "endLine": 2, "endColumn": 2},
    }});
    assert_holds(
        &parsed("sarif"),
        &json!({"version": "2.1.0", "runs": [{
            "tool": {"driver": {"name": "semi-ls"}},
            "results": [{"ruleId": "duplicate-key", "level": "error", "locations": [location]}],
        }]}),
    );

    let junit = report("junit");
    let junit = roxmltree::Document::parse(&junit).unwrap();
    let elements = junit.descendants().filter(|node| node.is_element());
    let names: Vec<_> = elements.map(|node| node.tag_name().name()).collect();
    assert_eq!(names, ["testsuites", "testsuite", "testcase", "failure"]);
}
