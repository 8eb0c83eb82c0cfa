//! Many small files: `--check`, and the server's scan.

use std::{
    path::{Path, PathBuf},
    process::Command,
    time::Instant,
};

use semi_index::Language;
use semi_ls_benches::{Sample, generate};
use semi_ls_tests::{Client, Folder, peak_memory};
use serde_json::json;

use super::editor::Typist;
use crate::measure::{median, megabytes, millis, process, race, row, table, times};

/// The rules of the linters that do the same work as ours.
const EQUAL_WORK: &str = "rules: {key-duplicates: enable, anchors: enable}";

pub(super) fn lint(_: &[Sample]) {
    let (folder, count) = tree(2000, |_, _| true);
    let peer = |program, args: &[&str]| process(command(&folder, program, args));
    let ours = |args: &[&str]| process(folder.command(args));
    let found = race([
        ours(&["--check", "--ignore", "schema"]),
        ours(&["--check"]),
        // With its cache of results, ryl would not read the files again.
        peer("ryl", &["--no-cache", "-d", EQUAL_WORK, "."]),
        peer("ryl", &["--no-cache", "-d", "extends: default", "."]),
        peer("yamllint", &["-d", EQUAL_WORK, "."]),
    ]);
    table(&[&format!("{count} files"), "Time", "Against the first"]);
    for (name, time) in
        ["semi-ls, `--ignore schema`", "semi-ls", "ryl", "ryl, default rules", "yamllint"]
            .into_iter()
            .zip(found)
    {
        row(name, [millis(time), times(time / found[0])]);
    }
}

/// On the repository that `SEMI_LS_TREE` names; or else on the usual tree, with three more copies of
/// each YAML sample that is large.
pub(super) fn large_definitions(samples: &[Sample]) {
    let (folder, _) = tree(2400, |_, _| true);
    let is_large =
        |sample: &&Sample| sample.language == Language::Yaml && sample.text.len() > 500_000;
    for sample in samples.iter().filter(is_large) {
        (0..3).for_each(|copy| folder.write(&format!("{copy}/{}", sample.name), &sample.text));
    }
    let root = std::env::var_os("SEMI_LS_TREE").map_or(folder.path(""), PathBuf::from);
    let in_root = |mut command: Command| {
        command.current_dir(&root);
        process(command)
    };
    let [all, structural, peer] = race([
        in_root(folder.command(&["--check"])),
        in_root(folder.command(&["--check", "--ignore", "schema"])),
        in_root(command(&folder, "ryl", &["--no-cache", "-d", EQUAL_WORK, "."])),
    ]);
    let mut files = files_in(&root);
    files.retain(|path| path.extension().is_some_and(|own| own == "yaml" || own == "yml"));
    let bytes: u64 = files.iter().map(|path| path.metadata().unwrap().len()).sum();
    table(&[
        &format!("{} files, {}", files.len(), megabytes(bytes as f64)),
        "semi-ls",
        "ryl",
        "Ratio",
    ]);
    for (name, time) in [("All default rules", all), ("`--ignore schema`", structural)] {
        row(name, [millis(time), millis(peer), times(peer / time)]);
    }
}

pub(super) fn schemas(_: &[Sample]) {
    let (folder, count) = tree(200, is_built_in);
    let mut peer = command(&folder, "kubernetes-validate", &["--strict", "--quiet"]);
    peer.args(files_in(&folder.path("")));
    let [ours, theirs] = race([process(folder.command(&["--check"])), process(peer)]);
    table(&["With schemas", "semi-ls", "kubernetes-validate", "Ratio"]);
    row(&format!("{count} manifests"), [millis(ours), millis(theirs), times(theirs / ours)]);
}

pub(super) fn workspace(samples: &[Sample]) {
    let (folder, count) = tree(10_000, is_built_in);
    let [plain, full] = race(
        [["--check", "--ignore=schema"], ["--check", "."]]
            .map(|args| process(folder.command(&args))),
    );
    let sample = samples
        .iter()
        .filter(|sample| sample.language.is_yaml())
        .max_by_key(|sample| sample.text.len())
        .unwrap();
    let scan = |is_typing: bool| {
        let capabilities = json!({
            "window": {"workDoneProgress": true},
            "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}},
        });
        let start = Instant::now();
        let client = Client::start(
            &mut folder.command(&[]),
            json!({"rootUri": folder.uri(""), "capabilities": capabilities}),
        );
        let mut typist = Typist::new(
            client,
            "untitled:open".into(),
            &sample.text,
            if is_typing { sample.middle() } else { 0 },
        );
        let is_end = |message: &serde_json::Value| message["params"]["value"]["kind"] == "end";
        let mut keystrokes = Vec::new();
        if is_typing {
            typist.client.open(&typist.uri, "yaml", &sample.text);
            typist.client.diagnostics(&typist.uri);
            while keystrokes.is_empty()
                || (keystrokes.len() < 1000 && !typist.client.take_unread().iter().any(is_end))
            {
                keystrokes.push(typist.keystroke("x", &["selectionRange"]));
            }
        } else {
            typist.client.wait_for(is_end);
        }
        (start.elapsed().as_secs_f64(), keystrokes, peak_memory(typist.client.id()).unwrap_or(0))
    };
    let time = (0..3).map(|_| scan(false).0).fold(f64::MAX, f64::min);
    let (_, keystrokes, memory) = scan(true);
    table(&[
        "Workspace",
        "Scan",
        "`--check`",
        "With `--ignore schema`",
        "Peak memory",
        "Keystroke to selectionRange, meanwhile",
    ]);
    row(
        &format!("{count} manifests"),
        [
            millis(time),
            millis(full),
            millis(plain),
            megabytes(memory as f64),
            millis(median(keystrokes)),
        ],
    );
}

pub(super) fn command(folder: &Folder, program: &str, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(folder.path(""));
    command
}

/// A manifest that is no template, patch or kustomization, and has only built-in kinds.
fn is_built_in(path: &Path, text: &str) -> bool {
    let mut versions = text.lines().filter_map(|line| line.strip_prefix("apiVersion: ")).peekable();
    let is_plain = !["templates", "patch"].iter().any(|word| path.to_string_lossy().contains(word))
        && text.lines().any(|line| line.starts_with("kind: "))
        && !text.contains("List\n");
    is_plain
        && versions.peek().is_some()
        && versions.all(|version| {
            !version.contains('.')
                || version.starts_with("rbac")
                || version.starts_with("networking.k8s")
        })
}

/// Whole copies of the corpus's trees, less the YAML files that fail `keep`, until there are
/// `least` files. Without a corpus, generated manifests.
pub(super) fn tree(least: usize, keep: fn(&Path, &str) -> bool) -> (Folder, usize) {
    let root = std::env::var_os("SEMI_LS_DATA").map(|data| Path::new(&data).join("corpus/trees"));
    let read = |root: PathBuf| {
        let paths = files_in(&root)
            .into_iter()
            .filter(|path| path.extension().is_some_and(|extension| extension == "yaml"));
        let files = paths.map(|path| {
            (path.strip_prefix(&root).unwrap().to_owned(), std::fs::read_to_string(&path).unwrap())
        });
        files.filter(|(path, text)| keep(path, text)).collect::<Vec<_>>()
    };
    let files = root.map_or_else(
        || {
            (0..100)
                .map(|number| (format!("{number}.yaml").into(), generate::manifest(number)))
                .collect()
        },
        read,
    );
    let (folder, copies) = (Folder::with(&[]), least.div_ceil(files.len()));
    for copy in 0..copies {
        files
            .iter()
            .for_each(|(path, text)| folder.write(&format!("{copy}/{}", path.display()), text));
    }
    (folder, copies * files.len())
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}
