//! Keystrokes at a typist's pace, in a file and in many copies of it. Unlike keys without a pause, each
//! meets cold caches and sleeping threads.

use semi_ls_benches::{Sample, generate};
use semi_ls_tests::{Client, Folder, peak_memory};
use serde_json::json;

use super::editor::{PAUSE, Typist, largest_yaml};
use crate::measure::{median, megabytes, millis, row, table, times};

const COPIES: [usize; 3] = [1, 10, 100];
const KEYSTROKES: usize = 15;

pub(super) fn run(samples: &[Sample]) {
    let Some(sample) = largest_yaml(samples) else { return };
    measure(&sample.name, "yaml", &format!("{}---\n", sample.text), sample.middle());
    let template = generate::helm_template(100);
    let middle = template.len() / 2;
    measure(
        "A Helm template",
        "helm",
        &template,
        middle + template[middle..].find("ello").unwrap(),
    );
}

/// Types at `offset` in the middle copy.
fn measure(name: &str, language: &str, one: &str, offset: usize) {
    table(&[
        name,
        "Text",
        "To selectionRange",
        "Against one",
        "To diagnostics",
        "Against one",
        "Peak memory, against the text",
    ]);
    let (folder, texts) = (Folder::with(&[]), COPIES.map(|copies| one.repeat(copies)));
    let mut typists = Vec::from_iter(texts.iter().zip(COPIES).map(|(text, copies)| {
        let client = Client::start(&mut folder.command(&[]), json!({}));
        let mut typist =
            Typist::new(client, folder.uri("a.yaml"), text, copies / 2 * one.len() + offset);
        typist.client.open(&typist.uri, language, text);
        typist.client.diagnostics(&typist.uri);
        typist
    }));
    // The first semantic checks end meanwhile.
    std::thread::sleep(20 * PAUSE);
    let mut first = None;
    for ((typist, text), copies) in typists.iter_mut().zip(&texts).zip(COPIES) {
        let [reply, diagnostics] = [&["selectionRange"][..], &[]].map(|methods| {
            let once = |_| {
                std::thread::sleep(PAUSE);
                typist.keystroke("x", methods)
            };
            median((0..KEYSTROKES).map(once).collect())
        });
        let (first_reply, first_diagnostics) = *first.get_or_insert((reply, diagnostics));
        std::thread::sleep(10 * PAUSE);
        let peak = peak_memory(typist.client.id()).unwrap_or(0) as f64;
        row(
            &format!("× {copies}"),
            [
                megabytes(text.len() as f64),
                millis(reply),
                times(reply / first_reply),
                millis(diagnostics),
                times(diagnostics / first_diagnostics),
                times(peak / text.len() as f64),
            ],
        );
    }
}
