//! What 10 and 100 times the size cost.

use semi_index::{Index, Language};
use semi_ls_benches::{Sample, generate};
use semi_ls_tests::{Client, Folder, peak_memory};
use serde_json::json;

use super::editor::Typist;
use crate::measure::{median, megabytes, millis, race, row, table, timer};

/// Its name, its language, a count that gives about 1 MB, and what comes before a place to type.
type Shape = (&'static str, (Language, &'static str), fn(usize) -> String, usize, &'static str);

const SHAPES: &[Shape] = &[
    ("Many documents", (Language::Yaml, "yaml"), generate::manifests, 2000, "value: "),
    ("One mapping", (Language::Yaml, "yaml"), generate::mapping, 27_000, "value: "),
    ("One sequence", (Language::Yaml, "yaml"), generate::sequence, 27_000, "value: "),
    ("One-line JSON", (Language::Json, "json"), generate::one_line_json, 15_000, "\"score\":"),
    ("Table", (Language::Csv, "csv"), generate::quoted_table, 14_000, "comma\","),
];
const KEYSTROKES: usize = 10;

pub(super) fn run(_: &[Sample]) {
    table(&[
        "Shape",
        "Text",
        "Build",
        "Index",
        "Server's peak",
        "Letter at start",
        "Middle",
        "End",
        "Quote, worst",
        "Bracket, worst",
        "Diagnostics",
    ]);
    let folder = Folder::with(&[]);
    for &(name, (language, id), make, count, needle) in SHAPES {
        for scale in [1, 10, 100] {
            let text = make(count * scale);
            let [build] = race([timer(|| Index::new(&text[..], language))]);
            let heap = Index::new(&text[..], language).heap_size();

            let mut typist = Typist::new(
                Client::start(&mut folder.command(&[]), json!({})),
                format!("untitled:{id}"),
                &text,
                0,
            );
            typist.client.open(&typist.uri, id, &text);
            typist.time_replies(&["semi/locate"]);
            typist.client.diagnostics(&typist.uri);
            let places = [
                text.find(needle),
                text[text.len() / 2..].find(needle).map(|at| at + text.len() / 2),
                text.rfind(needle),
            ];
            let mut times = |letter: &str, methods: &[&str]| {
                places.map(|place| {
                    typist.move_to(place.unwrap() + needle.len());
                    // Every other keystroke takes the letter back.
                    let both: Vec<_> =
                        (0..KEYSTROKES).map(|_| typist.keystroke(letter, methods)).collect();
                    median(both.into_iter().step_by(2).collect())
                })
            };
            let worst = |times: [f64; 3]| millis(times.into_iter().fold(0.0, f64::max));
            let [start, middle, end] = times("1", &["semi/locate"]).map(millis);
            let [quote, bracket, diagnostics] =
                [times("\"", &["semi/locate"]), times("[", &["semi/locate"]), times("1", &[])]
                    .map(worst);
            let [size, heap, peak] =
                [text.len(), heap, peak_memory(typist.client.id()).unwrap_or(0) as usize]
                    .map(|bytes| megabytes(bytes as f64));
            row(
                name,
                [size, millis(build), heap, peak, start, middle, end, quote, bracket, diagnostics],
            );
        }
    }
}
