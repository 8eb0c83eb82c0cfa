//! The log on standard error.

use semi_ls_tests::{Client, Folder, Output};
use serde_json::{Value, json};

use crate::support::await_findings;

const TEXT: &str = "# yaml-language-server: $schema=size.json\nsize: big\n";

fn project() -> Folder {
    Folder::with(&[
        ("semi-ls.toml", "[languages]\n'*.conf' = 'yaml'\n"),
        ("size.json", r#"{"properties": {"size": {"type": "integer"}}}"#),
        ("a.conf", TEXT),
    ])
}

/// The log of a server that checks one file and fails one request.
fn server_log(filter: &str) -> String {
    let folder = project();
    let log = std::fs::File::create(folder.path("log")).unwrap();
    let mut command = folder.command(&["--stdio"]);
    command.env("SEMI_LS_LOG", filter).stderr(log);
    let mut client = Client::start(&mut command, json!({"rootUri": folder.uri("")}));
    client.open(&folder.uri("a.conf"), "", TEXT);
    await_findings(&mut client, &folder.uri("a.conf"), &["2:7 schema"]);
    let id = client.ask("textDocument/hover", json!({"position": "\u{1b}[2J"}));
    assert!(client.reply(id)["error"].is_object());
    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 0);
    std::fs::read_to_string(folder.path("log")).unwrap()
}

#[test]
fn the_server_logs_what_it_chooses_and_why() {
    let log = server_log("");
    for expected in [
        &["starting", "version"][..],
        &["reading the configuration", "semi-ls.toml"],
        &["a.conf", "read as yaml, chosen by semi-ls.toml"],
        &["a.conf", "using a schema", "size.json", "chosen_by"],
        &["WARN", "the request failed", "textDocument/hover"],
    ] {
        let has_all = |line: &str| expected.iter().all(|words| line.contains(words));
        assert!(log.lines().any(has_all), "no line with {expected:?} in\n{log}");
    }
    assert!(!log.contains(['\u{1b}']) && !log.contains("DEBUG"), "{log}");
}

#[test]
fn the_variable_sets_the_level() {
    assert!(server_log("debug").contains("DEBUG"));
    assert_eq!(server_log("off"), "");
}

#[test]
fn a_command_logs_only_when_asked_to() {
    let folder = project();
    let log = |filter| Output::of(folder.command(&["--check"]).env("SEMI_LS_LOG", filter), b"").err;
    assert_eq!(log(""), "");
    assert!(log("info").contains("using a schema"));
}
