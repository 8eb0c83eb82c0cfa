//! `--check --fix`.

use std::fs;

use semi_ls_tests::Folder;

const SCHEMA: &str = r#"{
  "additionalProperties": false,
  "properties": {"workingDir": {}, "replicas": {}, "restartPolicy": {"enum": ["Always", "Never"]}}
}"#;

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

fn with_schema(text: &str) -> Folder {
    let config = "[schemas]\n'schema.json' = ['a.yaml']";
    Folder::with(&[("a.yaml", text), ("schema.json", SCHEMA), ("semi-ls.toml", config)])
}

#[test]
fn certain_fixes_are_applied_and_the_rest_is_reported() {
    let folder = with_schema("working_dir:   /app # here\nreplicsa: 1\n");
    folder.write("b.json", "{\"a\": [1,],}");
    let output = folder.run(&["--check", "--fix", "--format=json"]);
    assert_eq!((output.status, output.findings()), (1, vec!["a.yaml:2:1 schema".to_owned()]));
    assert!(output.err.starts_with("Fixed 3 findings in 2 files.\n"), "{output:?}");
    assert_eq!(read(&folder, "a.yaml"), "workingDir:   /app # here\nreplicsa: 1\n");
    assert_eq!(read(&folder, "b.json"), "{\"a\": [1]}");
}

#[test]
fn a_fix_that_another_uncovers_is_applied_too() {
    let folder = with_schema("workingDir: @app\nrestartpolicy: never\n");
    assert_eq!(folder.run(&["--check", "--fix"]).status, 0);
    assert_eq!(read(&folder, "a.yaml"), "workingDir: \"@app\"\nrestartPolicy: Never\n");
}

#[test]
fn tabs_at_several_depths_become_spaces() {
    let folder = Folder::with(&[("a.yaml", "a:\n\tb:\n\t\tc: 1\n\t\td: 2\n\te: 3\nf: 4\n")]);
    assert_eq!(folder.run(&["--check", "--fix"]).status, 0);
    assert_eq!(read(&folder, "a.yaml"), "a:\n  b:\n    c: 1\n    d: 2\n  e: 3\nf: 4\n");
}

#[test]
fn comments_stay_in_place_at_the_end_of_an_unfinished_line() {
    let text = "---\na:\n  - b: 1\n# one\n# two";
    let folder = Folder::with(&[("a.yaml", text), ("semi-ls.toml", "yamllint = true\n")]);
    let found = folder.check(&["--fix", "--ignore", "new-line-at-end-of-file"]);
    assert_eq!(found, ["a.yaml:4:1 comments-indentation"]);
    assert_eq!(read(&folder, "a.yaml"), text);
    assert!(folder.check(&["--fix"]).is_empty());
    assert_eq!(read(&folder, "a.yaml"), format!("{text}\n"));
}

#[test]
fn two_keys_are_not_mended_into_one() {
    let folder = with_schema("working_dir: a\nworking-dir: b\n");
    assert_eq!(folder.check(&["--fix"]), ["a.yaml:2:1 schema"]);
    assert_eq!(read(&folder, "a.yaml"), "workingDir: a\nworking-dir: b\n");
}

#[test]
fn more_findings_than_a_report_holds_are_all_fixed() {
    let folder = Folder::with(&[("a.jsonl", &"[1,]\n".repeat(4500))]);
    assert_eq!(folder.run(&["--check", "--fix"]).status, 0);
    assert_eq!(read(&folder, "a.jsonl"), "[1]\n".repeat(4500));
}

#[test]
fn a_diff_only_shows_the_fixes() {
    let folder = Folder::with(&[("a.json", "[1,]\n")]);
    let output = folder.run(&["--check", "--fix", "--diff"]);
    let diff = "--- a/a.json\n+++ b/a.json\n@@ -1 +1 @@\n-[1,]\n+[1]\n";
    assert_eq!((output.status, &*output.out), (1, diff));
    assert_eq!(read(&folder, "a.json"), "[1,]\n");
    for wrong in [&["--fix"][..], &["--check", "--diff"], &["--fmt", "--fix"]] {
        assert_eq!(folder.run(wrong).status, 2, "{wrong:?}");
    }
}

#[test]
fn what_is_switched_off_or_a_template_is_not_fixed() {
    let files = [
        ("a.yaml", "# semi-ls: disable-file syntax\nb: @x\n"),
        ("chart/Chart.yaml", "name: c\n"),
        ("chart/templates/t.yaml", "a: {{ .x }}\nb: @x\n"),
    ];
    let folder = Folder::with(&files);
    folder.run(&["--check", "--fix"]);
    assert_eq!(files.map(|(name, _)| read(&folder, name)), files.map(|(_, text)| text));
}

#[test]
fn standard_input_is_fixed_to_standard_output() {
    let args = ["--check", "--fix", "--format=concise", "--stdin-filename=a.yaml"];
    let output = Folder::with(&[]).pipe(&args, b"a: @x\nb: 1\nb: 2\n");
    assert_eq!((output.status, &*output.out), (1, "a: \"@x\"\nb: 1\nb: 2\n"));
    assert!(output.err.contains("a.yaml:3:1: error"), "{output:?}");
}

#[test]
fn a_fixed_file_keeps_its_encoding_and_line_ends() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = Folder::with(&[]);
    folder.write("a.json", utf16("\u{feff}[\"é\",]\r\n"));
    assert_eq!(folder.run(&["--check", "--fix"]).status, 0);
    assert_eq!(fs::read(folder.path("a.json")).unwrap(), utf16("\u{feff}[\"é\"]\r\n"));
}
