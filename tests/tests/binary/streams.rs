//! Inputs that are too large to be read whole.

use std::{io::Write, process::Stdio};

use semi_ls_tests::{Folder, peak_memory};
use serde_json::Value;

use crate::support::{brief, server};

#[test]
fn a_stream_has_the_findings_of_the_editor() {
    let filler: String =
        (0..150_000).map(|n| format!("key{n}: [é, \"a value of some length\"]\n")).collect();
    let text =
        format!("first: &a 1\n{filler}first: *b\nkey7: 1 # semi-ls: disable-line\nlast: [*a,\n");
    let folder = Folder::with(&[("big.yaml", &text)]);
    let (mut client, uri) = (server(&folder), folder.uri("big.yaml"));
    client.open(&uri, "yaml", &text);
    let expected = ["150002:1 duplicate-key", "150002:8 undefined-alias", "150004:7 syntax"];
    assert_eq!(brief(&client.diagnostics(&uri)), expected);
    assert_eq!(folder.check(&[]), expected.map(|finding| format!("big.yaml:{finding}")));
    let piped = folder.pipe(&["--check", "-"], text.as_bytes()).out;
    assert!(
        piped.contains("first given here: 1:1") && piped.contains("150004 | last: [*a,"),
        "{piped}"
    );
}

/// The benchmarks do the same with a gigabyte.
#[test]
fn memory_does_not_grow_with_the_stream() {
    const LINES: usize = 240_000;
    let cases = [
        (
            "yaml",
            "",
            "--- {name: a document, list: [1, 2, 3], text: \"and some more text to fill up the line with\"}\n",
            "a: 'x",
        ),
        (
            "yaml",
            "text: |\n",
            "  a line of one scalar that goes on and on and on and on and on and on and on and on and on\n",
            "text: 1",
        ),
        (
            "json",
            "[\n",
            "{\"name\": \"an item\", \"list\": [1, 2, 3], \"text\": \"and some more text to fill up the line\"},\n",
            "nul]",
        ),
        (
            "jsonl",
            "",
            "{\"name\": \"an item\", \"list\": [1, 2, 3], \"text\": \"and some more text to fill up the line\"}\n",
            "{",
        ),
    ];
    for (language, head, line, tail) in cases {
        let folder = Folder::with(&[]);
        let mut command = folder.command(&[
            "--check",
            "-",
            "--format",
            "json",
            "--ignore",
            "schema",
            "--language",
            language,
        ]);
        let mut child = command
            .env("RAYON_NUM_THREADS", "2")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        // The first third takes the input past the size from which it is streamed.
        let third = line.repeat(LINES / 3);
        input.write_all(format!("{head}{third}").as_bytes()).unwrap();
        let early = peak_memory(child.id());
        input.write_all(third.repeat(2).as_bytes()).unwrap();
        let growth =
            early.zip(peak_memory(child.id())).map(|(early, late)| late.saturating_sub(early));
        // Some of the 15 MB may be waiting for the other thread.
        assert!(growth.is_none_or(|bytes| bytes < 5 << 20), "{language}: {growth:?}");
        input.write_all(tail.as_bytes()).unwrap();
        drop(input);
        let findings: Value =
            serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        assert_eq!(findings[0]["line"], head.lines().count() + LINES + 1, "{findings}");
    }
}
