//! `--fmt`: beside other formatters, and at ten times the size.

use std::{io::Read, process::Stdio};

use semi_ls_benches::{Sample, generate};
use semi_ls_tests::{Folder, peak_memory};

use super::check::{command, tree};
use crate::measure::{megabytes, millis, process, race, row, table, times};

/// Its name, its file's name, its text for a count, and a count that gives a few megabytes.
type Shape = (&'static str, &'static str, fn(usize) -> String, usize);

const SHAPES: &[Shape] = &[
    ("Many documents", "a.yaml", generate::manifests, 4000),
    ("One mapping", "a.yaml", generate::mapping, 54_000),
    ("One-line JSON", "a.json", generate::one_line_json, 30_000),
    ("Flow lists, 100 deep", "a.yaml", |count| nested_lists(count, 100), 100),
    ("Flow lists, 1,000 deep", "a.yaml", |count| nested_lists(count, 1000), 1),
];

pub(super) fn peers(_: &[Sample]) {
    // The peers fail on a template.
    let (folder, count) = tree(2000, |path, _| !path.iter().any(|name| name == "templates"));
    folder.write(".oxfmtrc.json", "{ \"printWidth\": 80 }\n");
    let ours = || process(folder.command(&["--fmt", "--diff"]));
    let peer = |program| process(command(&folder, program, &["--check", "."]));
    let [semi_ls, oxfmt, prettier] = race([ours(), peer("oxfmt"), peer("prettier")]);
    assert_eq!(folder.run(&["--fmt"]).status, 0);
    let again = race([ours(), peer("oxfmt")]);

    table(&[
        &format!("{count} files"),
        "As found",
        "Against semi-ls",
        "Once formatted",
        "Against semi-ls",
    ]);
    for (name, found, formatted) in [
        ("`semi-ls --fmt --diff`", semi_ls, Some(again[0])),
        ("`oxfmt --check`", oxfmt, Some(again[1])),
        ("`prettier --check`", prettier, None),
    ] {
        let later = formatted.map(|time| [millis(time), times(time / again[0])]);
        row(name, [[millis(found), times(found / semi_ls)], later.unwrap_or_default()].concat());
    }
}

pub(super) fn growth(_: &[Sample]) {
    table(&["Shape", "Text", "Formatted", "Time", "Peak memory"]);
    let folder = Folder::with(&[]);
    for &(name, file, make, count) in SHAPES {
        for scale in [1, 10] {
            // With a blank at its end, no text is spared the safety check.
            let text = make(count * scale) + " ";
            folder.write(file, &text);
            let [time] = race([process(folder.command(&["--fmt", "--diff", file]))]);
            let (formatted, peak) = format_once(&folder, file);
            let [text, formatted, peak] =
                [text.len(), formatted, peak].map(|bytes| megabytes(bytes as f64));
            row(name, [text, formatted, millis(time), peak]);
        }
    }
}

/// The size of the formatted file, and the most memory that formatting it takes.
fn format_once(folder: &Folder, file: &str) -> (usize, usize) {
    let mut command = folder.command(&["--fmt", "--stdin-filename", file]);
    let input = std::fs::File::open(folder.path(file)).unwrap();
    let mut child = command.stdin(input).stdout(Stdio::piped()).spawn().unwrap();
    let (mut out, mut text) = (child.stdout.take().unwrap(), vec![0]);
    // The work is done by the first byte, and the process lives until the rest has been read.
    out.read_exact(&mut text).unwrap();
    let peak = peak_memory(child.id()).unwrap_or(0);
    out.read_to_end(&mut text).unwrap();
    assert!(child.wait().unwrap().success());
    (text.len(), peak as usize)
}

fn nested_lists(count: usize, depth: usize) -> String {
    format!("- {}{}\n", "[item, ".repeat(depth), "]".repeat(depth)).repeat(count)
}
