//! Completion in the largest manifest, from the keystroke to the reply.

use std::time::Duration;

use semi_ls_benches::Sample;
use semi_ls_tests::{Client, Folder};
use serde_json::json;

use super::editor::Typist;
use crate::measure::{median, millis, row, table};

const KEYSTROKES: usize = 15;
const PAUSE: Duration = Duration::from_millis(150);
/// What is completed, the start of the line that a new one goes above, and the text of the new
/// one. The cursor is at `$0`, or else at its end.
const PLACES: [(&str, &str, &str); 5] = [
    ("A container's keys", "imagePullPolicy: ", ""),
    ("A field's values", "imagePullPolicy: ", "terminationMessagePolicy: "),
    ("The workspace's ConfigMaps", "imagePullPolicy: ", "envFrom: [{configMapRef: {name: $0}}]"),
    ("Keys deep in a large definition", "x-kubernetes-preserve-unknown-fields: ", ""),
    ("Skeletons in a new document", "---", "---\n"),
];

pub(super) fn run(samples: &[Sample]) {
    let manifests = samples.iter().filter(|sample| sample.text.contains("kind: Deployment"));
    let Some(sample) = manifests.max_by_key(|sample| sample.text.len()) else { return };
    table(&[&sample.name, "First request", "Keystroke to completion", "Slowest"]);
    for (title, needle, typed) in PLACES {
        let Some(at) =
            sample.text.rfind(&format!(" {needle}")).map(|at| at + 1).or(sample.text.rfind(needle))
        else {
            continue;
        };
        let (before, after) = sample.text.split_at(at);
        let (typed, rest) = typed.split_once("$0").unwrap_or((typed, ""));
        let margin = before.rsplit('\n').next().unwrap();
        let (folder, text) = (Folder::with(&[]), format!("{before}{typed}{rest}\n{margin}{after}"));
        let completion = json!({"completionItem": {"snippetSupport": true}});
        let client = Client::start(
            &mut folder.command(&[]),
            json!({"capabilities": {"textDocument": {"completion": completion}}}),
        );
        let mut typist = Typist::new(client, folder.uri(&sample.name), &text, at + typed.len());
        typist.client.open(&typist.uri, "yaml", &text);
        typist.client.diagnostics(&typist.uri);
        std::thread::sleep(4 * PAUSE);
        let mut keystroke = |_| {
            std::thread::sleep(PAUSE);
            typist.keystroke("x", &["completion"])
        };
        let first = keystroke(0);
        let times: Vec<_> = (0..KEYSTROKES).map(keystroke).collect();
        let slowest = times.iter().copied().fold(0.0, f64::max);
        row(title, [first, median(times), slowest].map(millis));
    }
}
