//! How the editor's settings reach the server.

use semi_ls_tests::Folder;
use serde_json::json;

use crate::support::{await_findings, server_with};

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
