//! Which files `--check` takes, and how it ends.

use std::{io::Read, process::Stdio};

use semi_ls_tests::Folder;

const BAD: &str = "a: 1\na: 2\n";

#[test]
fn folders_are_walked_in_a_stable_order() {
    let files =
        ["z.yml", ".github/ci.yaml", "b/UP.YAML", "ignored/x.yaml", ".git/x.yaml", "notes.txt"]
            .map(|name| (name, BAD));
    let folder = Folder::with(&files);
    folder.write(".gitignore", "ignored/\n");
    let expected =
        [".github/ci.yaml", "b/UP.YAML", "z.yml"].map(|name| format!("{name}:2:1 duplicate-key"));
    assert_eq!(folder.check(&[]), expected);
    assert_eq!(folder.check(&["z.yml", ".", "b"]), expected);
    assert_eq!(folder.check(&["ignored/x.yaml"]).len(), 1);
}

#[test]
fn the_exit_status_tells_the_worst() {
    let folder = Folder::with(&[
        ("bad.yaml", BAD),
        ("warned.json", r#"{"a": 1, "a": 2}"#),
        ("empty.yaml", ""),
        ("notes", BAD),
    ]);
    let status = |args: &[&str]| folder.run(&[&["--check"], args].concat()).status;
    assert_eq!(
        [status(&["empty.yaml"]), status(&["warned.json"]), status(&["warned.json", "--strict"])],
        [0, 0, 1]
    );
    assert_eq!(
        [status(&["bad.yaml"]), status(&["bad.yaml", "--ignore", "schema,duplicate-key"])],
        [1, 0]
    );
    assert_eq!(
        [
            status(&["notes"]),
            status(&["notes", "--language", "yaml"]),
            status(&["--format", "csv"])
        ],
        [2, 1, 2]
    );
    assert!(
        folder
            .run(&["--check", "--ignore", "duplicate-keys"])
            .err
            .contains("did you mean `duplicate-key`?")
    );
}

#[test]
fn an_unreadable_path_does_not_stop_the_rest() {
    let output = Folder::with(&[("bad.yaml", BAD)]).run(&["--check", "missing.yaml", "bad.yaml"]);
    assert!(output.err.starts_with("semi-ls: missing.yaml: "));
    assert!(
        output.out.ends_with("Checked 1 file: 1 error, 0 warnings. 1 path could not be checked.\n")
    );
    assert_eq!(output.status, 2);
}

#[test]
fn finding_no_file_is_said_aloud() {
    let output = Folder::with(&[]).run(&["--check", "--format", "json"]);
    assert_eq!(
        (output.status, &*output.out, &*output.err),
        (0, "[]\n", "No files to check were found.\n")
    );
}

#[test]
fn standard_input_is_yaml_unless_told() {
    let folder = Folder::with(&[]);
    let check = |args: &[&str]| {
        folder
            .pipe(&[&["--check", "-", "--format", "json"], args].concat(), b"[1,]\n[2]\n")
            .findings()
    };
    assert_eq!(check(&[]), ["-:2:1 syntax"]);
    assert_eq!(check(&["--language", "jsonl"]), ["-:1:3 syntax"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("bad.yaml", &BAD.repeat(1000))]);
    let mut child =
        folder.command(&["--check"]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]));
}

#[test]
fn events_are_dumped_only_for_valid_text() {
    let folder = Folder::with(&[]);
    let dump = |text: &str| folder.pipe(&["--dump", "events", "-"], text.as_bytes());
    assert_eq!(
        dump("a: 1\na: [b]\n").out,
        "+STR\n+DOC\n+MAP\n=VAL :a\n=VAL :1\n=VAL :a\n+SEQ []\n=VAL :b\n-SEQ\n-MAP\n-DOC\n-STR\n"
    );
    for (text, place) in [("a: [\n]\n", "-:2:1: "), ("a: *b # semi-ls: disable-file\n", "-:1:4: ")]
    {
        let output = dump(text);
        assert!(
            output.status == 1 && output.out.is_empty() && output.err.starts_with(place),
            "{output:?}"
        );
    }
}

#[test]
fn a_place_must_be_in_the_file() {
    let folder = Folder::with(&[("a:b.yaml", "é: [1, 2]\n")]);
    assert_eq!(folder.run(&["--locate", "a:b.yaml:1:8"]).out, ".[\"é\"][1]\n");
    assert_eq!(
        ["a:b.yaml:9:1", "a:b.yaml:0:1", "a:b.yaml"]
            .map(|place| folder.run(&["--locate", place]).status),
        [2; 3]
    );
}
