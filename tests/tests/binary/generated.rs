//! What the binary makes from its own tables: shell completions, and the schema of `semi-ls.toml`.

use expect_test::expect_file;
use semi_ls_tests::Folder;
use serde_json::Value;

#[test]
fn each_shell_gets_the_flags_and_their_values() {
    let folder = Folder::with(&[]);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let output = folder.run(&["--completions", shell]);
        assert!(output.status == 0 && output.out.contains("kubernetes-version"), "{shell}");
    }
    assert_eq!(folder.run(&["--completions", "cmd"]).status, 2);
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_flags_rules_and_formats() {
    let script = Folder::with(&[]).run(&["--completions", "bash"]).out;
    let complete = |previous: &str, typed: &str| {
        let ask = format!(
            "COMP_WORDS=(semi-ls {previous} {typed}) COMP_CWORD=2; _semi-ls semi-ls {typed} {previous}; echo ${{COMPREPLY[*]}}"
        );
        let name = script.split('(').next().unwrap();
        let mut bash = std::process::Command::new("bash");
        semi_ls_tests::Output::of(
            &mut bash,
            (script.clone() + &ask.replace("_semi-ls", name)).as_bytes(),
        )
        .out
    };
    assert_eq!(complete("--check", "--stri"), "--strict\n");
    assert_eq!(complete("--explain", "duplicate"), "duplicate-key\n");
    assert_eq!(complete("--format", "git"), "github gitlab\n");
}

#[test]
fn the_published_schema_is_current() {
    expect_file!["../../../docs/semi-ls.schema.json"]
        .assert_eq(&Folder::with(&[]).run(&["--config-schema"]).out);
}

#[test]
fn the_schema_and_the_parser_agree() {
    let manual = include_str!("../../../docs/configuration.md");
    let example = manual.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    let valid = [
        example,
        "exclude = 'vendor'\ncrd-catalog = 'none'\nyamllint = false",
        "[rules]\nindentation = { spaces = 'consistent', indent-sequences = true }",
        "[rules.truthy]\nlevel = 'hint'\nallowed-values = ['yes']",
        "[tables]\n'*.txt' = { delimiter = \"\\t\", header = false }",
        "[format]\nprose-wrap = 'never'\nline-ending = 'auto'\nexclude = ['a']\noverrides.'*.json'.use-tabs = true",
    ];
    let invalid = [
        "version = 2",
        "exclud = []",
        "yamllint = 1",
        "kubernetes-version = 1.30",
        "rules.syntax = 'loud'",
        "rules.sintax = 'off'",
        "rules.line-length.max = 'long'",
        "rules.truthy.allowed-values = ['maybe']",
        "languages.'*.x' = 'xml'",
        "schemas.'a.json' = 1",
        "tables.'*.txt'.delimiter = '\"'",
        "tables.'*.txt'.header = 0",
        "format.indent-width = 65",
        "format.overrides.'*'.exclude = []",
    ];
    let schema = Folder::with(&[]).run(&["--config-schema"]).out;
    for (texts, is_valid) in [(&valid[..], true), (&invalid, false)] {
        for text in texts {
            let as_json = toml::from_str::<Value>(text).unwrap().to_string();
            let folder = Folder::with(&[
                ("own/semi-ls.toml", text),
                ("own/a.json", "1"),
                ("schema", &schema),
                ("a.json", &as_json),
            ]);
            let [by_parser, by_schema] =
                [&["--check", "own"][..], &["--check", "--schema", "schema", "a.json"]]
                    .map(|args| folder.run(args).status == 0);
            assert_eq!([by_parser, by_schema], [is_valid; 2], "{text}");
        }
    }
}
