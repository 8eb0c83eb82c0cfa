//! Keystrokes in the largest YAML file, over LSP. A time runs from the first byte that the client
//! writes to the last that it reads.

use std::{
    collections::HashMap,
    process::{Command, Stdio},
    time::Duration,
};

use semi_index::Language;
use semi_ls_benches::Sample;
use semi_ls_tests::{Client, Folder, peak_memory};
use serde_json::{Value, json, value::RawValue};

use crate::measure::{median, megabytes, millis, row, table, times};

/// The servers take turns, so that a slow spell of the machine hits all alike.
const ROUNDS: usize = 5;
const KEYSTROKES: usize = 5;
/// Between keystrokes: a fast typist's. Validation runs in the longer rests.
pub(super) const PAUSE: Duration = Duration::from_millis(150);
const WORK: [&str; 4] = [
    "Open to outline",
    "Keystroke to selectionRange",
    "Keystroke to diagnostics",
    "Keystroke to outline and folds",
];

/// Types a letter and takes it back, by turns.
pub(super) struct Typist<'a> {
    pub(super) client: Client,
    pub(super) uri: String,
    text: &'a str,
    offset: usize,
    pub(super) position: Value,
    is_typed: bool,
}

pub(super) fn run(samples: &[Sample]) {
    let Some(sample) = largest_yaml(samples) else { return };
    let folder = Folder::with(&[]);
    let servers =
        [folder.command(&[]), peer("yaml-language-server", &["--stdio"]), peer("rlsp-yaml", &[])];
    let [ours, theirs, other] = medians(servers, &folder, sample);
    table(&[&sample.name, "semi-ls", "yaml-language-server", "rlsp-yaml", "Against the former"]);
    for (number, work) in WORK.into_iter().chain(["Peak memory"]).enumerate() {
        let show = if number < WORK.len() { millis } else { megabytes };
        row(
            work,
            [
                show(ours[number]),
                show(theirs[number]),
                show(other[number]),
                times(theirs[number] / ours[number]),
            ],
        );
    }
}

/// The same rows beside another build of semi-ls, if `SEMI_LS_BASELINE` names one.
pub(super) fn against_baseline(samples: &[Sample]) {
    let (Some(sample), Ok(baseline)) = (largest_yaml(samples), std::env::var("SEMI_LS_BASELINE"))
    else {
        return println!("Set SEMI_LS_BASELINE to an earlier build of semi-ls.");
    };
    let folder = Folder::with(&[]);
    let [ours, earlier] = medians([folder.command(&[]), peer(&baseline, &[])], &folder, sample);
    table(&[&sample.name, "This build", "The baseline", "Change"]);
    for (number, work) in WORK.into_iter().chain(["Peak memory"]).enumerate() {
        let show = if number < WORK.len() { millis } else { megabytes };
        let change = format!("{:+.0}%", 100.0 * (ours[number] / earlier[number] - 1.0));
        row(work, [show(ours[number]), show(earlier[number]), change]);
    }
    super::stream::against_baseline(&baseline);
}

pub(super) fn largest_yaml(samples: &[Sample]) -> Option<&Sample> {
    let yaml = samples.iter().filter(|sample| sample.language == Language::Yaml);
    yaml.max_by_key(|sample| sample.text.len())
}

fn peer(program: &str, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).stderr(Stdio::null());
    command
}

/// For each server, the median over all rounds of each figure that [`measure`] gives.
fn medians<const N: usize>(
    mut servers: [Command; N],
    folder: &Folder,
    sample: &Sample,
) -> [[f64; 5]; N] {
    let round = |_| servers.each_mut().map(|command| measure(command, folder, sample));
    let rounds: Vec<_> = (0..ROUNDS).map(round).collect();
    std::array::from_fn(|server| {
        std::array::from_fn(|work| median(rounds.iter().map(|round| round[server][work]).collect()))
    })
}

/// The times for [`WORK`], and the peak memory.
fn measure(command: &mut Command, folder: &Folder, sample: &Sample) -> [f64; 5] {
    let settings = json!({"yaml": {
        "schemaStore": {"enable": false},
        "kubernetesCRDStore": {"enable": false},
        "maxItemsComputed": 1_000_000,
    }});
    let params = json!({
        "capabilities": {"workspace": {"configuration": true}, "textDocument": {"foldingRange": {}}},
        "initializationOptions": {"schemaStore": false},
    });
    let mut client = Client::start(command, params);
    client.settings = settings;
    // Any request lets a server fetch its settings, and shows that it has started.
    for _ in 0..2 {
        std::thread::sleep(PAUSE);
        let id = client.ask("semi/nothing", json!({}));
        client.reply(id);
    }
    let mut typist = Typist::new(client, folder.uri(&sample.name), &sample.text, sample.middle());
    typist.client.open(&typist.uri, "yaml", &sample.text);
    let to_outline = typist.time_replies(&["documentSymbol"]);
    typist.client.diagnostics(&typist.uri);
    let mut keystrokes = |methods: &[&str]| {
        std::thread::sleep(4 * PAUSE);
        let once = |_| {
            std::thread::sleep(PAUSE);
            typist.keystroke("x", methods)
        };
        median((0..KEYSTROKES).map(once).collect())
    };
    let found = [
        keystrokes(&["selectionRange"]),
        keystrokes(&[]),
        keystrokes(&["documentSymbol", "foldingRange"]),
    ];
    std::thread::sleep(4 * PAUSE);
    let memory = peak_memory(typist.client.id()).unwrap_or(0) as f64;
    [to_outline, found[0], found[1], found[2], memory]
}

impl<'a> Typist<'a> {
    pub(super) fn new(client: Client, uri: String, text: &'a str, offset: usize) -> Typist<'a> {
        let mut typist =
            Typist { client, uri, text, offset, position: Value::Null, is_typed: false };
        typist.move_to(offset);
        typist
    }

    pub(super) fn move_to(&mut self, offset: usize) {
        let before = &self.text[..offset];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        (self.offset, self.position) =
            (offset, json!({"line": before.matches('\n').count(), "character": column}));
    }

    /// The time from a keystroke to the replies for `methods`; or without any, to diagnostics.
    pub(super) fn keystroke(&mut self, letter: &str, methods: &[&str]) -> f64 {
        self.is_typed = !self.is_typed;
        let typed = if self.is_typed { letter } else { "" };
        let sync = &self.client.introduction["capabilities"]["textDocumentSync"];
        let (before, after) = self.text.split_at(self.offset);
        let is_whole = *sync == 1 || sync["change"] == 1;
        let whole = is_whole.then(|| json!([{"text": format!("{before}{typed}{after}")}]));
        self.client.take_unread();
        match whole {
            Some(change) => self.client.change(&self.uri, change),
            None => self.client.edit(&self.uri, &self.position, u64::from(!self.is_typed), typed),
        }
        let start = self.client.departure;
        let time = (!methods.is_empty()).then(|| self.time_replies(methods));
        self.client.diagnostics(&self.uri);
        time.unwrap_or_else(|| (self.client.arrival - start).as_secs_f64())
    }

    /// The time from the latest message that was sent to the replies for `methods`.
    pub(super) fn time_replies(&mut self, methods: &[&str]) -> f64 {
        let start = self.client.departure;
        let params = json!({"textDocument": {"uri": self.uri}, "positions": [self.position], "position": self.position});
        let name = |method: &str| {
            if method.contains('/') { method.to_owned() } else { format!("textDocument/{method}") }
        };
        let ids: Vec<_> =
            methods.iter().map(|method| self.client.ask(&name(method), params.clone())).collect();
        // No tree is built of a reply: the allocator would tidy up after it for milliseconds, in
        // the middle of the next keystrokes.
        for reply in self.client.raw_replies(&ids) {
            let parts: HashMap<&str, &RawValue> = serde_json::from_slice(&reply).unwrap();
            let is_answer = parts.get("result").is_some_and(|result| result.get() != "null");
            assert!(is_answer, "{methods:?}: {parts:?}");
        }
        (self.client.arrival - start).as_secs_f64()
    }
}
