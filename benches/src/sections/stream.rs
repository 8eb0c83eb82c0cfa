//! The push parser, and a gigabyte through a pipe.

use std::{
    io::Write,
    process::{Command, Stdio},
    time::Instant,
};

use semi_index::{Index, Parser};
use semi_ls_benches::{Sample, generate};
use semi_ls_tests::{Folder, peak_memory};
use serde_json::Value;

use crate::measure::{megabytes, race, row, speed, table, timer, times};

const CHUNK: usize = 64 << 10;
const GIGABYTE: usize = 1_000_000_000;

pub(super) fn parser(samples: &[Sample]) {
    table(&[
        "MB/s",
        "Events, whole buffer",
        "Events, 64 KiB chunks",
        "Cost of chunks",
        "`Index::build`",
    ]);
    for sample in samples.iter().filter(|sample| sample.text.len() > 2 * CHUNK) {
        let text = sample.text.as_bytes();
        let events = |size| {
            let mut parser = Parser::new(sample.language);
            timer(move || {
                for mut chunk in text.chunks(size) {
                    while !chunk.is_empty() {
                        chunk = &chunk[parser.feed(chunk).consumed()..];
                    }
                }
                parser.finish().consumed()
            })
        };
        let [whole, chunked, build] =
            race([events(usize::MAX), events(CHUNK), timer(|| Index::new(text, sample.language))]);
        let cost = format!("{:+.0}%", 100.0 * (chunked / whole - 1.0));
        row(
            &sample.name,
            [speed(text.len(), whole), speed(text.len(), chunked), cost, speed(text.len(), build)],
        );
    }
}

pub(super) fn pipe(_: &[Sample]) {
    table(&["1 GB through `--check -`", "MB/s", "Peak memory", "Error on the last line"]);
    let records =
        |end| (0..10_000).map(|number| generate::record(number) + end).collect::<String>();
    let table = generate::quoted_table(10_000);
    let streams = [
        ("Small Deployments", "yaml", "", generate::manifests(1000), "a: b: c"),
        (
            "One YAML scalar",
            "yaml",
            "text: |\n",
            "  a line of a block scalar that goes on and on\n".repeat(10_000),
            "a: b: c",
        ),
        ("One JSON array", "json", "[\n", records(",\n"), "nul]"),
        (
            "One JSON string",
            "json",
            "[\"",
            "a string that goes on and on ".repeat(10_000),
            "\",\nnul]",
        ),
        ("JSON Lines", "jsonl", "", records("\n"), "{"),
        ("CSV", "csv", "", table, "1,2"),
    ];
    for (name, language, head, body, tail) in streams {
        let folder = Folder::with(&[]);
        let mut command =
            folder.command(&["--check", "-", "--format", "json", "--language", language]);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (mut input, start, copies) =
            (child.stdin.take().unwrap(), Instant::now(), GIGABYTE.div_ceil(body.len()));
        for part in [head].into_iter().chain(std::iter::repeat_n(&*body, copies)).chain([tail]) {
            input.write_all(part.as_bytes()).unwrap();
        }
        let peak = peak_memory(child.id()).unwrap_or(0);
        drop(input);
        let findings: Value =
            serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
        let lines = |text: &str| text.matches('\n').count();
        let last = lines(head) + copies * lines(&body) + lines(tail) + 1;
        let verdict =
            format!("line {last}, {}", if findings[0]["line"] == last { "right" } else { "WRONG" });
        row(
            name,
            [
                speed(copies * body.len(), start.elapsed().as_secs_f64()),
                megabytes(peak as f64),
                verdict,
            ],
        );
    }
}

/// Small Deployments with every rule on, beside an earlier build that checks no schema.
pub(super) fn against_baseline(baseline: &str) {
    let (folder, text) = (Folder::with(&[]), generate::manifests(100_000));
    let args = ["--check", "-", "--language", "yaml"];
    let feed = |mut command: Command| {
        let text = &text;
        timer(move || {
            command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            let mut child = command.spawn().unwrap();
            child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
            assert!(child.wait().unwrap().success());
        })
    };
    let mut earlier = Command::new(baseline);
    earlier.args(args).args(["--ignore", "schema"]).current_dir(folder.path(""));
    let [ours, earlier] = race([feed(folder.command(&args)), feed(earlier)]);
    table(&["MB/s through `--check -`", "This build", "The baseline, without schemas", "Ratio"]);
    row(
        "Small Deployments",
        [speed(text.len(), ours), speed(text.len(), earlier), times(earlier / ours)],
    );
}
