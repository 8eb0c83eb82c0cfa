//! yamllint's default rules: on many small files, and for a keystroke in a large one.

use std::time::Duration;

use semi_ls_benches::Sample;
use semi_ls_tests::{Client, Folder};
use serde_json::json;

use super::{
    check::{command, tree},
    editor::{Typist, largest_yaml},
};
use crate::measure::{median, millis, process, race, row, table, times};

const KEYSTROKES: usize = 21;
const PAUSE: Duration = Duration::from_millis(150);

pub(super) fn run(samples: &[Sample]) {
    // The peers cannot parse templates.
    let (folder, count) = tree(2000, |path, _| !path.iter().any(|part| part == "templates"));
    let found = race([
        process(folder.command(&["--as", "yamllint", "-d", "extends: default", "."])),
        process(command(&folder, "ryl", &["--no-cache", "-d", "extends: default", "."])),
        process(command(&folder, "yamllint", &["-d", "extends: default", "."])),
    ]);
    table(&[&format!("{count} files, default rules"), "Time", "Against the first"]);
    for (name, time) in ["semi-ls, `--as yamllint`", "ryl", "yamllint"].into_iter().zip(found) {
        row(name, [millis(time), times(time / found[0])]);
    }

    let Some(sample) = largest_yaml(samples) else { return };
    table(&[&sample.name, "Findings", "Keystroke to diagnostics"]);
    for (name, config) in [("No style rules", "rules: {}"), ("Default rules", "extends: default")] {
        let folder = Folder::with(&[(".yamllint", config)]);
        let params = json!({"capabilities": {}, "initializationOptions": {"yamllint": true}});
        let client = Client::start(&mut folder.command(&[]), params);
        let mut typist =
            Typist::new(client, folder.uri(&sample.name), &sample.text, sample.middle());
        typist.client.open(&typist.uri, "yaml", &sample.text);
        let count = typist.client.diagnostics(&typist.uri).len();
        let once = |_| {
            std::thread::sleep(PAUSE);
            typist.keystroke("x", &[])
        };
        row(name, [count.to_string(), millis(median((0..KEYSTROKES).map(once).collect()))]);
    }
}
