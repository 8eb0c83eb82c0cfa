//! yamllint's rules: `--as yamllint`, `--check --yamllint`, the editor, and the fixes.

use semi_ls_tests::{Folder, Output};
use serde_json::json;

use crate::support::{await_findings, edited, items, server_with};

const UNTIDY: &str = "a:  1\nb: yes\n";

/// Runs `--as yamllint` with the folder as the home, so that no configuration of the user applies.
fn yamllint(folder: &Folder, args: &[&str], input: &str) -> Output {
    let mut command = folder.command(&[&["--as", "yamllint"], args].concat());
    command.env("HOME", folder.path("")).env_remove("XDG_CONFIG_HOME");
    Output::of(command.env_remove("YAMLLINT_CONFIG_FILE"), input.as_bytes())
}

/// `path:line:column: [level] (rule)` for each problem.
fn problems(folder: &Folder, args: &[&str]) -> Vec<String> {
    let brief = |line: &str| {
        format!("{} {}", &line[..=line.find(']').unwrap()], &line[line.rfind('(').unwrap()..])
    };
    yamllint(folder, &[&["-f", "parsable"], args].concat(), "").out.lines().map(brief).collect()
}

#[test]
fn each_format_has_yamllints_layout() {
    let folder = Folder::with(&[]);
    let output = |format| yamllint(&folder, &["-f", format, "-"], "---\na:  1\n").out;
    let message = "2 spaces after `:`; expected at most 1";
    assert_eq!(output("parsable"), format!("stdin:2:4: [error] {message} (colons)\n"));
    assert_eq!(output("auto"), format!("stdin\n  2:4       error    {message}  (colons)\n\n"));
    assert_eq!(
        output("colored").replace('\x1b', "^"),
        format!(
            "^[4mstdin^[0m\n  ^[2m2:4^[0m       ^[31merror^[0m    {message}  ^[2m(colons)^[0m\n\n"
        )
    );
    assert_eq!(
        output("github"),
        format!(
            "::group::stdin\n::error file=stdin,line=2,col=4::2:4 [colons] {message}\n::endgroup::\n\n"
        )
    );
}

#[test]
fn the_exit_statuses_are_yamllints() {
    let folder = Folder::with(&[("error.yaml", UNTIDY), ("warning.yaml", "a: 1\n")]);
    let status = |args: &str| yamllint(&folder, &args.split(' ').collect::<Vec<_>>(), "").status;
    assert_eq!(["warning.yaml", "-d relaxed .", "--list-files ."].map(status), [0; 3]);
    assert_eq!([".", "-s ."].map(status), [1; 2]);
    assert_eq!(
        ["-s warning.yaml", "-s --no-warnings warning.yaml", "-s", "- ."].map(status),
        [2; 4]
    );
    assert_eq!(["missing.yaml", "-d rules: ."].map(status), [255; 2]);
    assert_eq!(yamllint(&folder, &["--no-warnings", "warning.yaml"], "").out, "");
}

#[test]
fn a_configuration_extends_another_and_chooses_files() {
    let config = "extends: base.cfg\nyaml-files: ['*.yaml', '*.sls']\nignore-from-file: .skip\n\
        rules:\n  colons: enable\n  truthy: {ignore: /b.sls}\n";
    let folder = Folder::with(&[
        (".yamllint.yml", config),
        ("base.cfg", "extends: relaxed\n"),
        (".skip", "out/\n!out/kept.yaml\n"),
    ]);
    for name in ["a.yaml", "b.sls", "c.yml", "out/gone.yaml", "out/kept.yaml"] {
        folder.write(name, UNTIDY);
    }
    let listed = yamllint(&folder, &["--list-files", ".", "c.yml", "out/gone.yaml"], "").out;
    assert_eq!(listed.replace('\\', "/"), "./a.yaml\n./b.sls\n./out/kept.yaml\nc.yml\n");
    assert_eq!(
        problems(&folder, &["a.yaml", "b.sls"]),
        [
            "a.yaml:1:4: [warning] (colons)",
            "a.yaml:2:4: [error] (truthy)",
            "b.sls:1:4: [warning] (colons)"
        ]
    );
}

#[test]
fn a_wrong_configuration_is_placed() {
    for (config, expected) in [
        ("rules:\n  colon: enable\n", "2:3: unknown rule `colon`; did you mean `colons`?"),
        (
            "rules:\n  line-length: {max: long}\n",
            "2:17: `max` of `line-length` must be a whole number",
        ),
        ("rules:\n  quoted-strings: {extra-allowed: [a]}\n", "2:3: `extra-allowed` needs"),
        (
            "rules:\n  key-ordering: {ignored-keys: ['(']}\n",
            "2:18: `(` is not a regular expression",
        ),
        ("extends: .yamllint\n", "1:1: the configurations extend each other in a circle"),
        ("- a\n", "1:1: expected a mapping"),
    ] {
        let folder = Folder::with(&[(".yamllint", config)]);
        let output = folder.run(&["--check", "--yamllint"]);
        assert!(
            output.status == 2 && output.err.contains(&format!(".yamllint:{expected}")),
            "{output:?}"
        );
    }
}

#[test]
fn only_what_is_no_template_has_a_syntax_error() {
    let folder = Folder::with(&[
        ("broken.yaml", "---\na: b: c   \nd:  1        \n"),
        ("template.yaml", "{{- if .a }}\na: {{ .b }} \n{{- end }}\n"),
    ]);
    assert_eq!(
        problems(&folder, &["broken.yaml", "template.yaml"]),
        [
            "broken.yaml:2:5: [error] (syntax)",
            "broken.yaml:3:6: [error] (trailing-spaces)",
            "template.yaml:2:12: [error] (trailing-spaces)"
        ]
    );
}

#[test]
fn the_rules_are_on_only_when_asked_for() {
    let folder = Folder::with(&[
        ("a.yaml", UNTIDY),
        ("b.json", "{ }"),
        (".yamllint", "rules: {colons: enable}\n"),
        ("other.cfg", "rules: {truthy: enable}\n"),
    ]);
    assert_eq!(folder.check(&[]), [""; 0]);
    assert_eq!(folder.check(&["--yamllint"]), ["a.yaml:1:4 colons"]);
    assert_eq!(folder.check(&["--yamllint=other.cfg"]), ["a.yaml:2:4 truthy"]);
    folder.write(
        "semi-ls.toml",
        "yamllint = true\n[rules]\nline-length = {max = 5, level = 'warning'}\n",
    );
    assert_eq!(
        folder.check(&["a.yaml", "b.json"]),
        ["a.yaml:1:4 colons", "a.yaml:2:6 line-length"]
    );
    folder.write("semi-ls.toml", "yamllint = true\n[rules]\ncolons = 'off'\n");
    assert_eq!(folder.check(&[]), [""; 0]);
}

#[test]
fn a_long_input_is_checked_as_a_stream() {
    let folder = Folder::with(&[]);
    let text = format!("---\n{}-  last\n", format!("- {}\n", "x".repeat(77)).repeat(60_000));
    let output = folder
        .pipe(&["--check", "--yamllint", "--ignore=schema", "--format=json", "-"], text.as_bytes());
    assert_eq!(output.findings(), ["-:60002:3 hyphens"]);
}

#[test]
fn fixes_keep_the_meaning() {
    let fixed = |rules: &str, text: &str| {
        let config = format!("extends: default\nrules: {{{rules}}}\n");
        let folder = Folder::with(&[("a.yaml", text), ("style.cfg", &config)]);
        folder.run(&["--check", "--fix", "--yamllint=style.cfg"]);
        std::fs::read_to_string(folder.path("a.yaml")).unwrap()
    };
    assert_eq!(
        fixed(
            "",
            "a :  [ 1 ,2 ] #c \r\nb:\r\n  c: True\r\nd:\r\n-   e: yes\r\n    f: |\r\n      g \r\n\r\n\r\n\r\nh: 1"
        ),
        "---\na: [1, 2]  # c\nb:\n  c: true\nd:\n  - e: yes\n    f: |\n      g \n\n\nh: 1\n"
    );
    assert_eq!(fixed("", "---\na:\n- b\n- c\n"), "---\na:\n  - b\n  - c\n");
    let kept = "#cloud-config\n---\na: |+\n  b\n\n\n\nc: \"d\\ \n  e\"\nf: |\n  g";
    assert_eq!(fixed("", &kept.replace("c: ", "c:  ")), kept);
    assert_eq!(
        fixed(
            "quoted-strings: {required: only-when-needed, quote-type: single}",
            "---\n- \"a\"\n- \"1e3\"\n- \"it's: b\"\n"
        ),
        "---\n- a\n- \"1e3\"\n- 'it''s: b'\n"
    );
    assert_eq!(
        fixed("document-start: {present: false}, document-end: enable", "---\na: 1\n---\nb: 2\n"),
        "a: 1\n...\n---\nb: 2\n...\n"
    );
}

#[test]
fn a_text_that_ends_inside_a_flow_key_is_a_syntax_error() {
    let folder = Folder::with(&[]);
    for text in ["---\na: {b", "---\na: {[b", "---\n- [a, {b c\n"] {
        let output = yamllint(&folder, &["-f", "parsable", "-"], text);
        assert_eq!(output.status, 1, "{text}");
        assert!(output.out.contains("(syntax)"), "{text}: {}", output.out);
    }
}

#[test]
fn the_editor_follows_the_configuration_and_fixes_all() {
    let folder =
        Folder::with(&[(".yamllint", "rules: {colons: enable, trailing-spaces: enable}\n")]);
    let mut client = server_with(&folder, json!({"initializationOptions": {"yamllint": true}}));
    let (uri, text) = (folder.uri("a.yaml"), "a:  1\nb: yes \n");
    client.open(&uri, "yaml", text);
    await_findings(&mut client, &uri, &["1:4 colons", "2:7 trailing-spaces"]);
    let mut first_action = |kind: &str| {
        let start = json!({"line": 0, "character": 0});
        let context = json!({"diagnostics": [], "only": [kind]});
        let params = json!({"textDocument": {"uri": uri}, "range": {"start": start, "end": start}, "context": context});
        let actions = client.request("textDocument/codeAction", params);
        edited(text, items(&actions[0]["edit"]["changes"][&uri]))
    };
    assert_eq!(first_action("quickfix"), "a: 1\nb: yes \n");
    assert_eq!(first_action("source.fixAll"), "a: 1\nb: yes\n");

    folder.write(".yamllint", "rules: {truthy: enable}\n");
    await_findings(&mut client, &uri, &["2:4 truthy"]);
}
