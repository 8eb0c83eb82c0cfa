//! The corners of the protocol, and clients that misbehave.

use semi_ls_tests::{Client, Folder};
use serde_json::{Value, json};

use crate::support::{brief, names, server};

const URI: &str = "file:///c%3A/My%20Files/%C3%A9[1].yaml";

fn range(start: (u64, u64), end: (u64, u64)) -> Value {
    let position = |(line, character)| json!({"line": line, "character": character});
    json!({"start": position(start), "end": position(end)})
}

fn opened(folder: &Folder, text: &str) -> Client {
    let mut client = server(folder);
    client.open(URI, "yaml", text);
    client
}

fn outline(client: &mut Client) -> Vec<String> {
    names(&client.about("textDocument/documentSymbol", URI))
}

fn large_text() -> String {
    (0..3000).map(|n| format!("key{n}:\n  a: 1\n")).collect()
}

#[test]
fn the_life_cycle_is_kept() {
    let folder = Folder::with(&[]);
    let mut client = Client::spawn(&mut folder.command(&[]));
    let mut code = |method: &str, params| {
        let id = client.ask(method, params);
        client.reply(id)["error"]["code"].as_i64()
    };
    assert_eq!(code("shutdown", Value::Null), Some(-32002));
    assert_eq!(code("initialize", json!({"capabilities": {"general": 7}})), None);
    assert_eq!(code("initialize", json!({})), Some(-32600));
    assert_eq!(code("$/unheardOf", json!({})), Some(-32601));
    assert_eq!(code("semi/locate", json!({"textDocument": {"uri": URI}})), Some(-32602));
    assert_eq!(code("shutdown", Value::Null), None);
    assert_eq!(code("semi/locate", json!({})), Some(-32600));
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 0);

    let mut client = server(&folder);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn closed_input_ends_the_server_after_its_replies() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: 1\n");
    let id = client.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}));
    client.hang_up();
    assert_eq!(names(&client.reply(id)["result"]), ["a"]);
    assert_eq!(client.exit_status(), 0);
}

#[test]
fn positions_past_an_end_mean_that_end() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: 1\r\nb: 2");
    client.change(URI, json!([{"range": range((0, 99), (0, 100)), "text": "\r\nc: 3"}, {"range": range((99, 0), (4_000_000_000, 7)), "text": "\nd: 4"}]));
    assert_eq!(outline(&mut client), ["a", "c", "b", "d"]);
    assert_eq!(client.at("semi/locate", URI, json!({"line": 1, "character": 999}))["path"], ".c");
    assert_eq!(client.at("semi/locate", URI, json!({"line": 999, "character": 0}))["path"], ".d");
}

#[test]
fn line_breaks_are_only_those_of_the_protocol() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: \"x\u{2028}y\u{85}\"\rb: 1\nb: 2\n");
    assert_eq!(brief(&client.diagnostics(URI)), ["3:1 duplicate-key"]);
    // Joins CR and LF into one break, then parts them again.
    client.change(URI, json!([{"range": range((1, 0), (1, 4)), "text": ""}, {"range": range((1, 0), (1, 0)), "text": "b: 0\n"}]));
    assert_eq!(brief(&client.diagnostics(URI)), ["3:1 duplicate-key"]);
    client.change(URI, json!([{"range": range((1, 4), (1, 4)), "text": "\r"}, {"range": range((1, 5), (1, 5)), "text": "\rc: 1"}]));
    assert_eq!(brief(&client.diagnostics(URI)), ["4:1 duplicate-key"]);
}

#[test]
fn halves_of_surrogate_pairs_keep_the_text_in_step() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "😀: [a]\n");
    assert_eq!(
        client.at("semi/locate", URI, json!({"line": 0, "character": 1}))["path"],
        ".[\"😀\"]"
    );
    client.change(URI, json!([{"range": range((0, 1), (0, 1)), "text": "x"}]));
    let change = json!({"textDocument": {"uri": URI, "version": 9}, "contentChanges": [{"range": range((0, 0), (0, 0)), "text": "HALF"}]});
    client.send(
        &json!({"method": "textDocument/didChange", "params": change})
            .to_string()
            .replace("HALF", "\\ud83d"),
    );
    client.change(URI, json!([{"range": range((0, 7), (0, 8)), "text": "*b"}]));
    assert_eq!(brief(&client.diagnostics(URI)), ["1:8 undefined-alias"]);
    assert_eq!(outline(&mut client)[0], "\u{fffd}\u{fffd}x\u{fffd}");
}

#[test]
fn whole_and_partial_changes_apply_in_order() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: 1\n");
    client.change(URI, json!([{"range": range((0, 0), (0, 1)), "text": "b"}, {"text": "c: 1\n"}, {"range": range((1, 0), (0, 4)), "text": "\nd: 2"}]));
    assert_eq!(outline(&mut client), ["c", "d"]);
}

#[test]
fn a_closed_or_unknown_document_has_no_answers() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: [\n");
    assert_eq!(client.diagnostics(URI).len(), 1);
    client.close(URI);
    assert_eq!(client.diagnostics(URI).len(), 0);
    client.change(URI, json!([{"text": "b: 1"}]));
    client.close(URI);
    assert_eq!(client.about("textDocument/documentSymbol", URI), Value::Null);
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: 1\n");
    let deep = "[".repeat(100_000);
    for (body, code) in [
        ("{\"id\":", -32700),
        ("", -32700),
        ("[1]", -32600),
        ("{\"method\": 7}", -32600),
        (&deep, -32700),
    ] {
        client.send(body);
        assert_eq!(
            client.wait_for(|message| message.get("error").is_some())["error"]["code"],
            code,
            "{body:.20}"
        );
    }
    for bytes in [
        &b"Content-Type: text\r\n\r\n"[..],
        b"Content-Length: 2\r\n\r\n\xff\xfe",
        b"content-length: 1\r\n\r\n{\"cut\": 1}",
    ] {
        client.write(bytes);
        assert_eq!(
            client.wait_for(|message| message.get("error").is_some())["error"]["code"],
            -32700
        );
    }
    assert_eq!(outline(&mut client), ["a"]);
}

#[test]
fn a_change_that_cannot_be_read_stops_the_answers_and_says_so() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: 1\n");
    client.change(URI, json!([{"range": {"start": -1}, "text": "b"}]));
    assert!(
        client.wait_for(|message| message["method"] == "window/showMessage")["params"]["message"]
            .as_str()
            .unwrap()
            .contains("open it again")
    );
    assert_eq!(client.about("textDocument/documentSymbol", URI), Value::Null);
}

#[test]
fn in_a_storm_of_cancellations_each_request_gets_one_reply() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, &large_text());
    let mut ask_and_cancel = |_| {
        let id = client.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}));
        (0..3).for_each(|more| client.notify("$/cancelRequest", json!({"id": id + more * 1000})));
        id
    };
    let ids: Vec<_> = (0..300).map(&mut ask_and_cancel).collect();
    let replies: Vec<_> = ids.into_iter().map(|id| client.reply(id)).collect();
    assert!(
        replies.iter().all(|reply| reply["error"]["code"] == -32800 || reply["result"].is_array())
    );
    assert!(replies.iter().any(|reply| reply["error"]["code"] == -32800));
    assert_eq!(outline(&mut client).len(), 6000);
    assert!(client.take_unread().iter().all(|message| message.get("method").is_some()));
}

/// The pipe fills in the middle of a reply that the main thread is writing itself.
#[test]
fn small_replies_to_a_client_that_stops_reading_stay_whole_and_in_order() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, "a: {b: [c]}\n");
    let positions = |count| vec![json!({"line": 0, "character": 8}); count];
    let ask = |client: &mut Client, count| {
        let params = json!({"textDocument": {"uri": URI}, "positions": positions(count)});
        (client.ask("textDocument/selectionRange", params), count)
    };
    let asked: Vec<_> = (0..600).map(|number| ask(&mut client, 10 + number % 20)).collect();
    for (id, count) in asked {
        let reply = client.wait_for(|message| message.get("method").is_none());
        assert_eq!((&reply["id"], reply["result"].as_array().unwrap().len()), (&id.into(), count));
    }
}

#[test]
fn a_client_that_stops_reading_loses_no_edit() {
    let folder = Folder::with(&[]);
    let mut client = opened(&folder, &large_text());
    let mut ids = Vec::new();
    for n in 0..2000 {
        if n % 50 == 0 {
            ids.push(
                client.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}})),
            );
        }
        client.edit(URI, &json!({"line": 0, "character": 0}), 0, &format!("new{n}: 1\n"));
    }
    for (number, id) in ids.into_iter().enumerate() {
        assert_eq!(client.reply(id)["result"].as_array().unwrap().len(), 3000 + 50 * number);
    }
    assert_eq!(outline(&mut client)[0], "new1999");

    for _ in 0..40 {
        client.ask("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}));
    }
    client.hang_up();
    assert_eq!(client.exit_status(), 0);
}
