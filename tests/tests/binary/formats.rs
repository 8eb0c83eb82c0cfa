//! The output formats.

use expect_test::expect;
use semi_ls_tests::{Folder, Output};
use serde_json::json;

const FORMATS: [&str; 7] = ["text", "concise", "json", "github", "gitlab", "sarif", "junit"];

fn sample(format: &str) -> Output {
    let files = [
        ("a b.yaml", "é: 1\né: 2\n"),
        ("clean.yaml", ""),
        ("w.json", "{\"a\": 1, \"a\": 2, \"a\": 3}"),
    ];
    Folder::with(&files).run(&["--check", "--format", format])
}

#[test]
fn text_underlines_the_cause() {
    let folder = Folder::with(&[("a.yaml", "box:\n  名: 1\n  名: \"x\\q\"\n")]);
    expect![[r#"
        error[duplicate-key]: duplicate key `名`; expected each key once in a mapping (first given here: 2:3)
         --> a.yaml:3:3
          |
        3 |   名: "x\q"
          |   ^^

        error[syntax]: invalid escape; expected one such as `\n`, `\"` or `\u00e9`, or `\\` for a backslash
         --> a.yaml:3:8
          |
        3 |   名: "x\q"
          |         ^^

        Checked 1 file: 2 errors, 0 warnings.
    "#]].assert_eq(&folder.run(&["--check"]).out);
    let is_coloured = |name, value| {
        Output::of(folder.command(&["--check"]).env("CLICOLOR_FORCE", "1").env(name, value), b"")
            .out
            .contains('\x1b')
    };
    assert_eq!([is_coloured("TERM", "xterm"), is_coloured("NO_COLOR", "1")], [true, false]);
}

#[test]
fn line_formats() {
    expect![[r#"
        a b.yaml:2:1: error: duplicate key `é`; expected each key once in a mapping (first given here: 1:1) [duplicate-key]
        w.json:1:10: warning: duplicate key `a`; expected each key once in a mapping (first given here: 1:2) [duplicate-key]
        w.json:1:18: warning: duplicate key `a`; expected each key once in a mapping (first given here: 1:2) [duplicate-key]
    "#]].assert_eq(&sample("concise").out);
    expect![[r#"
        ::error file=a b.yaml,line=2,endLine=2,col=1,endColumn=2,title=duplicate-key::duplicate key `é`; expected each key once in a mapping (first given here: 1:1)
        ::warning file=w.json,line=1,endLine=1,col=10,endColumn=13,title=duplicate-key::duplicate key `a`; expected each key once in a mapping (first given here: 1:2)
        ::warning file=w.json,line=1,endLine=1,col=18,endColumn=21,title=duplicate-key::duplicate key `a`; expected each key once in a mapping (first given here: 1:2)
    "#]].assert_eq(&sample("github").out);
    assert_eq!(sample("concise").err, "Checked 3 files: 1 error, 2 warnings.\n");
}

#[test]
fn json_has_the_fields_of_the_interface() {
    let mut first = sample("json").json()[0].take();
    assert!(first["message"].take().is_string());
    let expected = json!({"path": "a b.yaml", "line": 2, "column": 1, "end_line": 2, "end_column": 2, "severity": "error", "rule": "duplicate-key", "message": null});
    assert_eq!(first, expected);
}

#[test]
fn gitlab_has_the_required_fields_and_unique_fingerprints() {
    let issues = sample("gitlab").json();
    assert_eq!(issues[0]["location"], json!({"path": "a b.yaml", "lines": {"begin": 2, "end": 2}}));
    assert_eq!(
        [&issues[0]["severity"], &issues[1]["severity"], &issues[0]["check_name"]],
        ["major", "minor", "duplicate-key"]
    );
    assert!(issues[0]["description"].is_string() && issues[1]["fingerprint"].is_string());
    assert_ne!(issues[1]["fingerprint"], issues[2]["fingerprint"]);
}

#[test]
fn sarif_has_the_required_fields() {
    let log = sample("sarif").json();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!(
        [&log["version"], &run["tool"]["driver"]["name"], &run["columnKind"]],
        ["2.1.0", "semi-ls", "unicodeCodePoints"]
    );
    assert_eq!(
        [&result["ruleId"], &run["tool"]["driver"]["rules"][0]["id"], &result["level"]],
        ["duplicate-key", "duplicate-key", "error"]
    );
    let region = json!({"startLine": 2, "startColumn": 1, "endLine": 2, "endColumn": 2});
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({"artifactLocation": {"uri": "a%20b.yaml"}, "region": region})
    );
    assert_eq!(result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"], 1);
}

#[test]
fn junit_has_a_case_for_each_file() {
    let out = sample("junit").out;
    let xml = roxmltree::Document::parse(&out).unwrap();
    let suite = xml.root_element().first_element_child().unwrap();
    assert_eq!(["tests", "failures"].map(|name| suite.attribute(name).unwrap()), ["3", "1"]);
    let cases = suite.children().filter(|node| node.has_tag_name("testcase"));
    let cases: Vec<_> = cases
        .map(|case| {
            (
                case.attribute("name").unwrap(),
                case.first_element_child().map(|child| child.tag_name().name()),
            )
        })
        .collect();
    assert_eq!(
        cases,
        [("a b.yaml", Some("failure")), ("clean.yaml", None), ("w.json", Some("system-out"))]
    );
}

#[cfg(unix)]
#[test]
fn no_escape_or_workflow_command_gets_through() {
    let key = "\"\\e[31m\u{9b}\u{202e}\\n::error::x ##[error] <&\"";
    let text = format!("{key}: 1\n{key}: 2 # \x1b]0;title\x07\n");
    let folder = Folder::with(&[("::warning::\x1b[2J\n::stop-commands::a,b##[x]<.yaml", &text)]);
    for format in FORMATS {
        let output = folder.run(&["--check", "--format", format, ".", "\n::error::\x1b.yaml"]);
        let all = format!("{}{}", output.out, output.err);
        assert!(
            !all.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202e}')
                && !all.contains("##["),
            "{format}: {all}"
        );
        let commands = all.lines().filter(|line| line.trim_start().starts_with("::"));
        assert!(
            commands.clone().all(|line| line.starts_with("::error file=%3A%3Awarning")),
            "{format}: {all}"
        );
        assert_eq!(commands.count() > 0, format == "github");
        match format {
            "junit" => drop(roxmltree::Document::parse(&output.out).unwrap()),
            "json" => assert!(
                output.json()[0]["path"]
                    .as_str()
                    .unwrap()
                    .contains("\x1b[2J\n::stop-commands::a,b##[x]")
            ),
            _ => {}
        }
    }
}
