//! Version 1 of `semi-ls.toml`, and the comments that switch rules off.

use semi_ls_tests::Folder;

const EVERY_KEY: &str = r#"
version = 1
exclude = ["vendor", "/build/*.json"]

[rules]
syntax = "error"
under-indented = "off"
duplicate-key = "warning"
repeated-merge-key = "warning"
invalid-merge = "error"
undefined-alias = "error"
unused-anchor = "hint"
merge-conflict = "error"
encoding = "error"
limit = "error"
ambiguous-boolean = "error"
ambiguous-number = "off"
ragged-row = "error"
stray-quote = "warning"
repeated-column = "warning"
ambiguous-table = "off"
schema = "error"
k8s-missing-volume = "error"
k8s-selector-mismatch = "error"
k8s-duplicate-name = "error"
k8s-unknown-port = "warning"

[languages]
"*.a" = "yaml"
"*.b" = "helm"
"*.c" = "json"
"*.d" = "jsonc"
"*.e" = "jsonl"
"*.f" = "csv"
"*.g" = "tsv"
"*.h" = "psv"
"*.i" = "ixml"

[schemas]
"size.json" = ["config/*.yaml", "!config/local.yaml"]

[tables]
"*.txt" = { delimiter = ";", header = 2 }
"*.dat" = { delimiter = "|", header = false }

[grammars]
"*.ini" = "ini"
"*.vars" = "env"
"*.digits" = "digits.i"
"#;

#[test]
fn a_configuration_with_every_key_keeps_its_meaning() {
    let folder = Folder::with(&[
        ("semi-ls.toml", EVERY_KEY),
        ("vendor/broken.yaml", "["),
        ("build/broken.json", "["),
        ("size.json", r#"{"properties": {"size": {"type": "integer"}}}"#),
        ("config/app.yaml", "size: big\n"),
        ("config/local.yaml", "size: big\n"),
        ("digits.i", "number: ['0'-'9']+."),
        ("x.a", "a: no\nb: &unused 1\nb: 2\n"),
        ("x.b", "a: {{ .b }}\n{{ end }}\n"),
        ("x.c", "[1,]"),
        ("x.d", "[1, /* fine */]"),
        ("x.dat", "a|a\n1|2\n"),
        ("x.digits", "12x"),
        ("x.e", "1\n2\n"),
        ("x.f", "a,b\n1,2\n1,2,3\n"),
        ("x.g", "a\tb\n1\t2\n"),
        ("x.h", "a|b\n1|2\n"),
        ("x.ini", "[main]\nkey = value\n"),
        ("x.txt", "title\na;a\n1;2\n"),
        ("x.vars", "KEY=value\n"),
    ]);
    let output = folder.run(&["--check", "--format", "json"]);
    let found: Vec<_> = (output.json().as_array().unwrap().iter())
        .map(|found| ["path", "line", "severity", "rule"].map(|field| &found[field]))
        .map(|[path, line, severity, rule]| format!("{path}:{line} {severity} {rule}"))
        .map(|line| line.replace('"', ""))
        .collect();
    assert_eq!(
        found,
        [
            "config/app.yaml:1 error schema",
            "x.a:1 error ambiguous-boolean",
            "x.a:3 warning duplicate-key",
            "x.b:2 error syntax",
            "x.c:1 error syntax",
            "x.digits:1 error syntax",
            "x.f:3 error ragged-row",
            "x.txt:2 warning repeated-column",
        ]
    );
    assert_eq!(output.status, 1);
}

#[test]
fn each_comment_switches_rules_off() {
    let text = "# semi-ls: disable-file undefined-alias, unused-anchor\na: *missing\n\
                a: 2 # semi-ls: disable-line duplicate-key -- why\n\
                # semi-ls: disable-next-line\na: 3\na: 4\n";
    assert_eq!(Folder::with(&[("a.yaml", text)]).check(&[]), ["a.yaml:6:1 duplicate-key"]);
}
