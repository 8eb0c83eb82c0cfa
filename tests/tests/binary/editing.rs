//! An editor's day: opening, typing, and asking.

use semi_ls_tests::{Folder, data, position};
use serde_json::{Value, json};

use crate::support::{brief, folds, items, names, server, server_with, start};

const URI: &str = "untitled:one";

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn a_large_manifest_follows_its_edits() {
    let path = data("corpus/files/argo-install.yaml");
    let text = std::fs::read_to_string(path).unwrap();
    let folder = Folder::with(&[]);
    let mut client = server(&folder);
    let forced = std::env::var("SEMI_LS_SIMD").is_ok();
    assert!(
        forced
            || !client.introduction["serverInfo"]["version"].as_str().unwrap().contains("portable")
    );
    client.open(URI, "yaml", &text);
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);

    let at = position(&text, "kind: StatefulSet\n$0metadata:");
    let line = at["line"].as_u64().unwrap() + 1;
    let document =
        text[..text.find("kind: StatefulSet\nmetadata").unwrap()].matches("\n---\n").count();
    client.edit(URI, &at, 0, "extra:\n  - one: 1\n    one: 2\n");
    assert_eq!(brief(&client.diagnostics(URI)), [format!("{}:5 duplicate-key", line + 2)]);
    let place = client.at("semi/locate", URI, json!({"line": line, "character": 5}));
    assert_eq!(place["path"], format!(".[{document}].extra[0].one"));
    assert_eq!((&place["pointer"], &place["document"]), (&json!("/extra/0/one"), &json!(document)));
    assert_eq!(
        names(&place["crumbs"]),
        ["StatefulSet/argocd-application-controller", "extra", "[0]", "one"]
    );
    let folds = folds(&mut client, URI);
    assert!(
        items(&folds).contains(&json!([line, line + 2]))
            && items(&folds).contains(&json!([line + 1, line + 2]))
    );

    client.edit(URI, &json!({"line": line + 1, "character": 4}), 3, "two");
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
}

#[test]
fn positions_count_in_the_negotiated_unit() {
    for (encoding, column) in [("utf-8", 11), ("utf-16", 8), ("utf-32", 7)] {
        let folder = Folder::with(&[]);
        let mut client = server_with(
            &folder,
            json!({"capabilities": {"general": {"positionEncodings": ["other", encoding]}}}),
        );
        assert_eq!(client.introduction["capabilities"]["positionEncoding"], encoding);
        client.open(URI, "yaml", "é😀: [a, b]\n");
        client.edit(URI, &json!({"line": 0, "character": column + 1}), 1, "*x");
        assert_eq!(client.diagnostics(URI)[0]["range"]["start"]["character"], column + 1);
    }
}

#[test]
fn anchors_are_navigated_and_renamed() {
    let text = "base: &b\n  x: '`1`'\none: *b\ntwo: [*b]\nother: &o 1\n";
    let folder = Folder::with(&[]);
    let mut client = server_with(
        &folder,
        json!({"capabilities": {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}}),
    );
    client.open(URI, "yaml", text);
    assert_eq!(brief(&client.diagnostics(URI)), ["5:8 unused-anchor"]);
    let alias = position(text, "*b");
    let starts =
        |found: &Value| items(found).iter().map(|item| start(&item["range"])).collect::<Vec<_>>();
    assert_eq!(starts(&client.at("textDocument/definition", URI, alias.clone())), ["1:7"]);
    assert_eq!(
        starts(&client.at("textDocument/references", URI, position(text, "&b"))),
        ["3:6", "4:7"]
    );
    assert_eq!(
        starts(&client.at("textDocument/documentHighlight", URI, alias.clone())),
        ["1:7", "3:6", "4:7"]
    );
    assert_eq!(start(&client.at("textDocument/prepareRename", URI, alias.clone())), "3:7");
    assert_eq!(client.at("textDocument/prepareRename", URI, position(text, "one")), Value::Null);
    let hover = client.at("textDocument/hover", URI, alias.clone());
    assert_eq!(hover["contents"]["value"], "```text\n.one\n```\n\n```yaml\nx: '`1`'\n```");

    let rename = |name| json!({"textDocument": {"uri": URI}, "position": alias, "newName": name});
    assert_eq!(
        starts(&client.request("textDocument/rename", rename("c"))["changes"][URI]),
        ["1:8", "3:7", "4:8"]
    );
    for bad in ["o", "two words", ""] {
        let id = client.ask("textDocument/rename", rename(bad));
        assert!(client.reply(id)["error"]["message"].is_string());
    }
    client.edit(URI, &json!({"line": 5, "character": 0}), 0, "new: *");
    let offered = client.at("textDocument/completion", URI, json!({"line": 5, "character": 6}));
    assert_eq!(items(&offered).iter().map(|item| &item["label"]).collect::<Vec<_>>(), ["o", "b"]);
}

#[test]
fn the_outline_is_flat_for_a_client_without_trees() {
    let folder = Folder::with(&[]);
    let mut client =
        server_with(&folder, json!({"capabilities": {"textDocument": {"documentSymbol": {}}}}));
    client.open(URI, "json", r#"{"a": {"b": 1}, "c": 2}"#);
    let symbols = client.about("textDocument/documentSymbol", URI);
    assert_eq!(names(&symbols), ["a", "b", "c"]);
    assert_eq!(
        (&symbols[1]["containerName"], &symbols[1]["location"]["uri"]),
        (&json!("a"), &json!(URI))
    );
}

#[test]
fn past_the_symbol_limit_the_user_is_told_once() {
    let folder = Folder::with(&[]);
    let mut client =
        server_with(&folder, json!({"initializationOptions": {"limits": {"outlineSymbols": 3}}}));
    client.open(URI, "yaml", "a:\n  x: 1\n  y: 2\nb:\n  z: 3\n");
    for _ in 0..2 {
        assert_eq!(names(&client.about("textDocument/documentSymbol", URI)), ["a", "x", "b"]);
    }
    assert_eq!(
        client
            .take_unread()
            .iter()
            .filter(|message| message["method"] == "window/showMessage")
            .count(),
        1
    );
}

#[test]
fn a_client_that_pulls_diagnostics_gets_no_push() {
    let folder = Folder::with(&[]);
    let mut client =
        server_with(&folder, json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    client.open(URI, "json", "[1,]");
    assert_eq!(
        brief(items(&client.about("textDocument/diagnostic", URI)["items"])),
        ["1:3 syntax"]
    );
    client.close(URI);
    assert_eq!(client.about("textDocument/diagnostic", URI)["items"], json!([]));
    assert!(
        client
            .take_unread()
            .iter()
            .all(|message| message["method"] != "textDocument/publishDiagnostics")
    );
}

#[test]
fn features_are_switched_off_by_language() {
    let folder = Folder::with(&[]);
    let mut client = server(&folder);
    client.open(URI, "json", "{\"a\": 1,}");
    assert_eq!(client.diagnostics(URI).len(), 1);
    let switches = json!({"languages": {"json": {"outline": false, "diagnostics": false}}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"semi-ls": switches}}));
    assert_eq!(client.diagnostics(URI).len(), 0);
    assert_eq!(client.about("textDocument/documentSymbol", URI), Value::Null);
    assert_eq!(
        start(&client.request("semi/find", json!({"textDocument": {"uri": URI}, "path": ".a"}))),
        "1:2"
    );
}

#[test]
fn a_file_that_uses_comments_by_convention_is_jsonc() {
    let folder = Folder::with(&[]);
    let mut client = server(&folder);
    for (name, id, count) in
        [("tsconfig.json", "json", 0), ("data.json", "jsonc", 0), ("package.json", "json", 1)]
    {
        client.open(&folder.uri(name), id, "// note\n{}");
        assert_eq!(client.diagnostics(&folder.uri(name)).len(), count, "{name}");
    }
}

#[test]
fn a_quick_fix_comes_as_an_edit() {
    let folder = Folder::with(&[]);
    let mut client = server(&folder);
    client.open(URI, "yaml", "a:\n\tb: 1\n");
    let range = client.diagnostics(URI)[0]["range"].clone();
    let actions = client.request(
        "textDocument/codeAction",
        json!({"textDocument": {"uri": URI}, "range": range, "context": {"diagnostics": []}}),
    );
    assert_eq!(actions[0]["edit"]["changes"][URI], json!([{"range": range, "newText": "  "}]));
}
