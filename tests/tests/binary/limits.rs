//! Hostile sizes, in `--check` and in the server. Each runs under a cap on memory and on processor
//! time that only a cost worse than linear reaches.

use std::process::Command;

use semi_ls_tests::{Client, Folder, Output, binary};
use serde_json::json;

use crate::support::{brief, items, names, server_with};

/// `SEMI_LS_FULL_SIZE` asks for the sizes that `docs/limits.md` names, which want a release build.
pub(crate) fn size(full: usize) -> usize {
    if std::env::var_os("SEMI_LS_FULL_SIZE").is_some() { full } else { full / 10 }
}

pub(crate) fn capped(folder: &Folder, args: &[&str]) -> Command {
    if !cfg!(target_os = "linux") {
        return folder.command(args);
    }
    let mut command = Command::new("sh");
    // Thread stacks count as data, though they are never touched.
    command
        .args(["-c", "ulimit -d 2000000 && ulimit -t 60 && exec \"$0\" \"$@\""])
        .arg(binary())
        .args(args);
    command.current_dir(folder.path("")).env("RAYON_NUM_THREADS", "2").env("SEMI_LS_LOG", "error");
    command
}

/// Both fronts give the same findings, of `rules` only, and another file is still served.
#[track_caller]
fn check(name: &str, text: &str, rules: &[&str]) {
    let folder = Folder::with(&[(name, text), ("z.yaml", "a: *b\n")]);
    let mut found =
        Output::of(&mut capped(&folder, &["--check", "--format", "json"]), b"").findings();
    assert_eq!(found.pop().unwrap(), "z.yaml:1:4 undefined-alias");
    let mut seen: Vec<_> =
        found.iter().map(|finding| finding.rsplit(' ').next().unwrap()).collect();
    seen.dedup();
    assert_eq!(seen, rules, "{name}");

    let (mut client, uri) = (Client::start(&mut capped(&folder, &[]), json!({})), folder.uri(name));
    client.open(&uri, "", text);
    let mut shown = client.diagnostics(&uri);
    shown.retain(|finding| finding["severity"] != 4);
    assert!(brief(&shown).iter().map(|finding| format!("{name}:{finding}")).eq(found), "{name}");
    client.edit(&uri, &json!({"line": 1, "character": 0}), 0, " ");
    assert!(
        client.at("semi/locate", &uri, json!({"line": 2, "character": 3000}))["path"].is_string()
    );
    for method in ["documentSymbol", "foldingRange"] {
        assert!(client.about(&format!("textDocument/{method}"), &uri).is_array());
    }
    client.open("untitled:other", "yaml", "a: 1");
    assert_eq!(names(&client.about("textDocument/documentSymbol", "untitled:other")), ["a"]);
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..size(count)).map(line).collect()
}

#[test]
fn millions_of_open_brackets_or_nested_items() {
    for (name, unit) in [
        ("a.json", "["),
        ("a.json", "{\"a\":"),
        ("a.yaml", "["),
        ("a.yaml", "{a: "),
        ("a.yaml", "- "),
        ("a.yaml", "[\n"),
    ] {
        check(name, &unit.repeat(size(5_000_000)), &["limit"]);
    }
}

#[test]
fn a_line_of_only_a_control_character() {
    for control in ['\u{b}', '\u{c}', '\u{1c}'] {
        let folder = Folder::with(&[("a.yaml", &format!("a:\n  b: 1\n{control}\n  c: 2\n"))]);
        let found = folder.check(&[]);
        assert!(found[0].starts_with("a.yaml:3:1 "), "{found:?}");
    }
}

#[test]
fn nesting_just_below_the_limit() {
    check("a.yaml", &format!("{}x\n", "- ".repeat(2040)).repeat(size(500)), &[]);
    check(
        "a.json",
        &format!(
            "{{\"$schema\": \"http://json-schema.org/draft-07/schema\", {}\"a\": 1{}",
            "\"not\": {".repeat(2040),
            "}".repeat(2041)
        ),
        &[],
    );
}

#[test]
fn two_million_keys_in_one_mapping() {
    check("a.yaml", &lines(2_000_000, |n| format!("key{n}: 1\n")), &[]);
}

#[test]
fn a_million_duplicates_of_one_key() {
    check("a.yaml", &lines(1_000_000, |_| "key: 1\n".into()), &["duplicate-key", "limit"]);
}

#[test]
fn undefined_aliases_among_as_many_anchors() {
    check(
        "a.yaml",
        &lines(200_000, |n| format!("- [&anchor{n} 1, *ancor{n}]\n")),
        &["undefined-alias", "limit"],
    );
}

#[test]
fn an_unclosed_quote_or_bracket_on_every_line() {
    check("a.yaml", &lines(500_000, |n| format!("key{n}: \"open\n")), &["syntax", "limit"]);
    check(
        "a.yaml",
        &lines(200_000, |n| format!("key{n}: [open\n")),
        &["syntax", "under-indented", "limit"],
    );
    check("a.jsonl", &lines(500_000, |n| format!("{{\"key\": \"{n}\n")), &["syntax", "limit"]);
    check(
        "a.csv",
        &format!("a,b\n{}", lines(500_000, |n| format!("{n},\"open\n"))),
        &["syntax", "limit"],
    );
}

#[test]
fn repeated_conflict_markers() {
    check(
        "a.yaml",
        &lines(200_000, |n| format!("<<<<<<< a\nk{n}: 1\n=======\nk{n}: 2\n>>>>>>> b\n")),
        &["merge-conflict", "limit"],
    );
    check("a.json", &lines(200_000, |_| "<<<<<<< a\n".into()), &["merge-conflict", "limit"]);
}

#[test]
fn a_single_line_of_forty_megabytes() {
    let items = "{\"k\": [1, \"v\"]}, ".repeat(size(40_000_000) / 17);
    for name in ["a.json", "a.yaml"] {
        check(name, &format!("[{items}0]"), &[]);
        check(name, &format!("\"{}\"", "a ".repeat(size(20_000_000))), &[]);
    }
    check("a.csv", &format!("a\n\"{}\"", "a ".repeat(size(20_000_000))), &[]);
}

#[test]
fn a_template_full_of_actions() {
    let folder = Folder::with(&[(
        "a.yaml",
        &lines(200_000, |n| {
            format!("{{{{ if .a }}}}\nk{n}: {{{{ .b }}}}\n   x: 1\n{{{{ end }}}}\n")
        }),
    )]);
    let output = Output::of(
        &mut capped(&folder, &["--check", "--language", "helm", "--format", "json", "a.yaml"]),
        b"",
    );
    assert_eq!(output.findings().last().unwrap(), "a.yaml:8003:4 limit");
}

#[test]
fn a_binary_file() {
    let bytes: Vec<u8> = (0..size(20_000_000) as u64)
        .map(|n| (n.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8)
        .collect();
    let folder = Folder::with(&[]);
    let text = String::from_utf8_lossy(&bytes[..bytes.len() / 4]);
    let mut client = Client::start(&mut capped(&folder, &[]), json!({}));
    for name in ["a.yaml", "b.json", "c.csv"] {
        folder.write(name, &bytes);
        client.open(&folder.uri(name), "", &text);
        assert!(!client.diagnostics(&folder.uri(name)).is_empty());
    }
    assert_eq!(
        folder.check(&[]),
        ["a.yaml:1:1 encoding", "b.json:1:1 encoding", "c.csv:1:1 encoding"]
    );
}

#[test]
fn a_runaway_grammar() {
    let folder = Folder::with(&[("g.ixml", "a: a, a; 'x'."), ("text", &"x".repeat(5000))]);
    let found = Output::of(
        &mut capped(&folder, &["--check", "--format", "json", "--grammar", "g.ixml", "text"]),
        b"",
    )
    .findings();
    assert!(matches!(&found[..], [only] if only.ends_with("limit")), "{found:?}");
}

#[cfg(unix)]
#[test]
fn a_symlink_loop_and_a_fifo() {
    let folder = Folder::with(&[("a.yaml", "# yaml-language-server: $schema=pipe.yaml\na: 1\n")]);
    std::os::unix::fs::symlink(".", folder.path("again")).unwrap();
    assert!(Command::new("mkfifo").arg(folder.path("pipe.yaml")).status().unwrap().success());
    assert_eq!(folder.check(&[]), ["a.yaml:1:33 schema"]);
    std::os::unix::fs::symlink("self.yaml", folder.path("self.yaml")).unwrap();
    for path in ["pipe.yaml", "self.yaml"] {
        let output = folder.run(&["--check", "--ignore", "schema", path, "a.yaml"]);
        assert!(
            output.status == 2
                && output.err.contains(path)
                && output.out.starts_with("Checked 1 file"),
            "{output:?}"
        );
    }
    let mut client = server_with(&folder, json!({}));
    assert_eq!(items(&client.request("workspace/symbol", json!({"query": ""}))).len(), 0);
}

#[test]
fn a_document_past_the_size_limit_comes_back_when_it_shrinks() {
    let folder = Folder::with(&[]);
    let (mut client, uri) = (
        server_with(&folder, json!({"initializationOptions": {"limits": {"fileMegabytes": 1}}})),
        "untitled:big",
    );
    client.open(uri, "yaml", &format!("a: 1\n# {}\n", "x".repeat(1 << 20)));
    assert_eq!(brief(&client.diagnostics(uri)), ["1:1 limit"]);
    client.edit(uri, &json!({"line": 1, "character": 0}), 2 << 20, "b: 2");
    assert_eq!(names(&client.about("textDocument/documentSymbol", uri)), ["a", "b"]);
}

#[test]
fn a_message_past_the_size_limit_is_passed_over() {
    let folder = Folder::with(&[]);
    let mut client = server_with(&folder, json!({}));
    client.open("untitled:big", "yaml", "a: 1");
    let head =
        r#"{"method":"textDocument/didChange","params":{"textDocument":{"uri":"untitled:big"}"#;
    client.write(format!("Content-Length: {}\r\n\r\n{head}", (1 << 30) + head.len()).as_bytes());
    let filler = vec![b' '; 1 << 20];
    (0..1 << 10).for_each(|_| client.write(&filler));
    assert_eq!(client.wait_for(|message| message.get("error").is_some())["error"]["code"], -32600);
    assert!(client.about("textDocument/documentSymbol", "untitled:big").is_null());
}
