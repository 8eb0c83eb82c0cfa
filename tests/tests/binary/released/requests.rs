//! The server's own requests, its capabilities and its settings.

use semi_ls_tests::{Folder, position};
use serde_json::{Value, json};

use super::assert_holds;
use crate::support::{await_findings, names, server, server_with};

const TEXT: &str = "a: 1\n---\napiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: web\n";

fn range(line: u64, start: u64, end: u64) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn the_semi_requests_answer_the_same() {
    let folder = Folder::with(&[("semi-ls.toml", "[languages]\n'*.conf' = 'jsonc'\n")]);
    let (mut client, uri) = (server(&folder), folder.uri("a.yaml"));
    client.open(&uri, "yaml", TEXT);

    assert_holds(
        &client.at("semi/locate", &uri, position(TEXT, "web")),
        &json!({
            "path": ".[1].metadata.name", "pointer": "/metadata/name", "document": 1,
            "crumbs": [
                {"name": "ConfigMap/web", "kind": 2},
                {"name": "metadata"},
                {"name": "name", "range": range(5, 2, 11)},
            ],
        }),
    );
    for (path, expected) in
        [(".[1].metadata.name", range(5, 2, 6)), ("/a", range(0, 0, 1)), (".[0].b", Value::Null)]
    {
        let params = json!({"textDocument": {"uri": uri}, "path": path});
        assert_eq!(client.request("semi/find", params), expected, "{path}");
    }
    for (name, expected) in
        [("b.conf", json!("jsonc")), ("b.csv", json!("csv")), ("b.rs", Value::Null)]
    {
        assert_eq!(client.about("semi/language", &folder.uri(name)), expected, "{name}");
    }
}

#[test]
fn each_capability_is_still_offered() {
    let client = server(&Folder::with(&[]));
    let capabilities = &client.introduction["capabilities"];
    for feature in
        "documentSymbol foldingRange selectionRange hover completion definition references \
                    documentHighlight rename codeAction workspaceSymbol semanticTokens"
            .split_whitespace()
    {
        let offer = &capabilities[format!("{feature}Provider")];
        assert!(offer.is_object() || *offer == true, "{feature}: {offer}");
    }
}

#[test]
fn each_setting_is_still_taken() {
    let folder =
        Folder::with(&[("number.json", r#"{"additionalProperties": {"type": "number"}}"#)]);
    let settings = json!({
        "semi-ls": {
            "limits": {"outlineSymbols": 2, "outlineCells": 10, "fileMegabytes": 1},
            "features": {"folding": false},
            "languages": {"json": {"folding": true}, "csv": {"enable": false}},
            "schemas": {"number.json": "own.yaml"},
            "downloadSchemas": false,
            "schemaCatalog": "none",
            "pullDiagnostics": false,
        },
        "yaml": {"schemas": {"number.json": ["borrowed.yaml"]}},
        "json": {"schemas": [{"url": "number.json", "fileMatch": ["borrowed.json"]}]},
    });
    let pulling = json!({"textDocument": {"diagnostic": {}}});
    let mut client =
        server_with(&folder, json!({"initializationOptions": settings, "capabilities": pulling}));
    let text = "{\n\"a\": true,\n\"b\": 2,\n\"c\": 3\n}";
    for (name, has_folds) in
        [("own.yaml", false), ("borrowed.yaml", false), ("borrowed.json", true)]
    {
        let uri = folder.uri(name);
        client.open(&uri, name.split('.').nth(1).unwrap(), text);
        await_findings(&mut client, &uri, &["2:6 schema"]);
        assert_eq!(client.about("textDocument/foldingRange", &uri)[0].is_object(), has_folds);
        assert!(names(&client.about("textDocument/documentSymbol", &uri)).len() <= 2);
    }
    client.open(&folder.uri("a.csv"), "csv", "a,b\n1,2\n");
    assert_eq!(names(&client.about("textDocument/documentSymbol", &folder.uri("a.csv"))), [""; 0]);
}
