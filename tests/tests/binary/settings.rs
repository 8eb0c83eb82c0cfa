//! How the editor's settings reach the server.

use semi_ls_tests::{Folder, position};
use serde_json::{Value, json};

use crate::support::{await_findings, items, server_with};

#[test]
fn settings_are_pulled_at_the_start_and_after_a_change() {
    let folder = Folder::with(&[("size.json", r#"{"properties": {"size": {"type": "integer"}}}"#)]);
    let mut client =
        server_with(&folder, json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.settings = json!({"yaml": {"schemas": {"size.json": "*.yaml"}}});
    let uri = folder.uri("a.yaml");
    client.open(&uri, "yaml", "size: big\n");
    await_findings(&mut client, &uri, &["1:7 schema"]);

    client.settings = json!({});
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    await_findings(&mut client, &uri, &[]);
}

#[test]
fn the_switches_of_the_yaml_server_carry_over_unless_ours_say_otherwise() {
    let folder = Folder::with(&[]);
    let answers = |options: Value, language: &str, text: &str| {
        let capabilities = json!({"textDocument": {"diagnostic": {}}});
        let mut client = server_with(
            &folder,
            json!({"initializationOptions": options, "capabilities": capabilities}),
        );
        client.open("untitled:a", language, text);
        let at = json!({"textDocument": {"uri": "untitled:a"}, "position": position(text, "Pod"),
            "options": {"tabSize": 2, "insertSpaces": true}});
        let mut ask = |method: &str| client.request(&format!("textDocument/{method}"), at.clone());
        [
            !items(&ask("diagnostic")["items"]).is_empty(),
            !ask("hover").is_null(),
            !ask("completion").is_null(),
            !ask("formatting").is_null(),
        ]
    };
    let text = "{\"apiVersion\": \"v1\",   \"kind\": \"Pod\", \"spec\": 1}";
    let off = json!({"validate": false, "hover": false, "completion": false, "format": {"enable": false}});
    assert_eq!(answers(json!({}), "yaml", text), [true; 4]);
    assert_eq!(answers(json!({"yaml": off}), "yaml", text), [false; 4]);
    assert_eq!(answers(json!({"yaml": off}), "json", text), [true; 4]);
    let ours = json!({"yaml": off, "languages": {"yaml": {"hover": true}}});
    assert_eq!(answers(ours, "yaml", text), [false, true, false, false]);
}
