//! Enter, quick fixes, rename, links, and the schema in use.

use expect_test::expect;
use semi_ls_tests::{Client, Folder};
use serde_json::{Value, json};

use crate::support::{edited, items, open_marked, server, start};

const POD: &str = "apiVersion: v1
kind: Pod
metadata: {name: web, labels: {app: web}}
spec:
  containers:
    - name: main
      image: web
      ports: [{name: http, containerPort: 80}]
      env: [{name: A, valueFrom: {configMapKeyRef: {name: 'settings', key: level}}}]
      volumeMounts: [{name: shelf, mountPath: /a}]
  volumes: [{name: shelf, emptyDir: {}}]
";
const OTHERS: &str = "apiVersion: v1
kind: ConfigMap
metadata: {name: settings}
data: {level: a, mode: b}
---
apiVersion: v1
kind: Service
metadata: {name: web}
spec: {selector: {app: web}, ports: [{port: 80, targetPort: http}]}
";

#[test]
fn enter_indents_to_where_the_next_entry_goes() {
    let cases = [
        ("a:\n$0", 2),
        ("a:\n    b: &c # d\n    $0", 8),
        ("a:\n  - b: 1\n  $0", 4),
        ("a:\n- - b:\n$0", 6),
        ("a:\n  - run: |-\n    $0", 6),
        ("- >\n$0", 2),
        ("a:\n  - b\n  $0", 2),
        ("a: |\n  b:\n  $0", 2),
        ("a: 'b:'\n$0", 0),
    ];
    let folder = Folder::with(&[]);
    let mut client = server(&folder);
    for (marked, width) in cases {
        let (uri, at) = open_marked(&mut client, &folder, "a.yaml", marked);
        let params = json!({"textDocument": {"uri": uri}, "position": at, "ch": "\n"});
        let after = edited(
            &marked.replace("$0", ""),
            items(&client.request("textDocument/onTypeFormatting", params)),
        );
        assert_eq!(after.rsplit('\n').next().unwrap().len(), width, "{marked}");
        client.close(&uri);
    }
}

/// The lines of `after` that `before` lacks.
fn new_lines(before: &str, after: &str) -> String {
    after
        .lines()
        .filter(|line| !before.lines().any(|old| old == *line))
        .map(|line| format!("  {line}\n"))
        .collect()
}

#[test]
fn findings_have_quick_fixes() {
    let schema = json!({"items": {"required": ["host", "port"], "additionalProperties": false, "properties": {
        "host": {"type": "string"}, "port": {"type": "integer", "default": 80}, "mode": {"enum": ["fast"]},
    }}});
    let folder = Folder::with(&[
        ("s.json", &schema.to_string()),
        ("semi-ls.toml", "[schemas]\n's.json' = 'a.*'"),
    ]);
    let (mut client, mut shown) = (server(&folder), String::new());
    let cases = [
        "- mode: fast$0\n",
        "- {host: 1, port: '1', mode: fsat}$0\n",
        "- host: a\n  # semi-ls: disable-next-line limit\n  Port: 1$0\n",
        "- &first {host: a, port: 1}\n- *frist$0\n",
    ];
    for marked in cases {
        let (text, (uri, at)) =
            (marked.replace("$0", ""), open_marked(&mut client, &folder, "a.yaml", marked));
        let params =
            json!({"textDocument": {"uri": uri}, "range": {"start": at, "end": at}, "context": {}});
        for action in items(&client.request("textDocument/codeAction", params)) {
            let after = edited(&text, items(&action["edit"]["changes"][&uri]));
            shown +=
                &format!("{}\n{}", action["title"].as_str().unwrap(), new_lines(&text, &after));
        }
        client.close(&uri);
    }
    expect![[r#"
        Add the 2 missing keys
            host: 
            port: 80
        Switch `schema` off for this line
          # semi-ls: disable-next-line schema
        Put the value in quotes
          - {host: "1", port: '1', mode: fsat}
        Remove the quotes
          - {host: 1, port: 1, mode: fsat}
        Change to `fast`
          - {host: 1, port: '1', mode: fast}
        Switch `schema` off for this line
          # semi-ls: disable-next-line schema
        Change to `port`
            port: 1
        Switch `schema` off for this line
            # semi-ls: disable-next-line schema limit
        Change to `*first`
          - *first
        Switch `undefined-alias` off for this line
          # semi-ls: disable-next-line undefined-alias
    "#]]
    .assert_eq(&shown);
}

/// The lines that a rename at `needle` in the file `name` changes; or why it is refused.
fn rename(
    client: &mut Client,
    folder: &Folder,
    name: &str,
    needle: &str,
    new_name: &str,
) -> String {
    let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
    let (uri, at) =
        open_marked(client, folder, name, &read(name).replacen(needle, &format!("$0{needle}"), 1));
    let id = client.ask(
        "textDocument/rename",
        json!({"textDocument": {"uri": uri}, "position": at, "newName": new_name}),
    );
    let reply = client.reply(id);
    client.close(&uri);
    let mut changes: Vec<_> =
        reply["result"]["changes"].as_object().into_iter().flatten().collect();
    changes.sort_by_key(|(uri, _)| *uri);
    let change = |(uri, edits): (&String, &Value)| {
        let before = read(uri.strip_prefix(&folder.uri("")).unwrap());
        new_lines(&before, &edited(&before, items(edits)))
    };
    let refusal = reply["error"]["message"].as_str().unwrap_or_default();
    format!(
        "{needle} → {new_name}: {refusal}\n{}",
        changes.into_iter().map(change).collect::<String>()
    )
}

#[test]
fn rename_follows_references_or_says_why_not() {
    let folder = Folder::with(&[
        ("pod.yaml", POD),
        ("others.yaml", OTHERS),
        (
            "api.yaml",
            "$defs:\n  Cup: {properties: {size: {}}}\n  Set: {$ref: '#/$defs/Cup/properties/size'}\n",
        ),
        ("user.json", r##"{"$ref": "api.yaml#/$defs/Cup"}"##),
        (
            ".gitlab-ci.yml",
            ".setup: {script: [a]}\none: {script: !reference [.setup, script]}\ntwo: {extends: .setup}\n",
        ),
    ]);
    let cases = [
        ("pod.yaml", "shelf", "rack"),
        ("pod.yaml", "settings", "123"),
        ("others.yaml", "level", "depth"),
        ("others.yaml", "http", "www"),
        ("user.json", "Cup", "Mug"),
        (".gitlab-ci.yml", "setup", ".prepare"),
        ("others.yaml", "level", "mode"),
        ("pod.yaml", "shelf", "Top Shelf"),
        ("pod.yaml", "80", "81"),
    ];
    let mut client = server(&folder);
    let mut shown = cases
        .map(|(name, needle, new_name)| rename(&mut client, &folder, name, needle, new_name))
        .concat();
    client.open(&folder.uri("copy.yaml"), "yaml", OTHERS);
    for name in ["pod.yaml", "others.yaml"] {
        shown += &rename(&mut client, &folder, name, "settings", "options");
    }
    expect![[r#"
        shelf → rack: 
                volumeMounts: [{name: rack, mountPath: /a}]
            volumes: [{name: rack, emptyDir: {}}]
        settings → 123: 
          metadata: {name: "123"}
                env: [{name: A, valueFrom: {configMapKeyRef: {name: '123', key: level}}}]
        level → depth: 
          data: {depth: a, mode: b}
                env: [{name: A, valueFrom: {configMapKeyRef: {name: 'settings', key: depth}}}]
        http → www: 
          spec: {selector: {app: web}, ports: [{port: 80, targetPort: www}]}
                ports: [{name: www, containerPort: 80}]
        Cup → Mug: 
            Mug: {properties: {size: {}}}
            Set: {$ref: '#/$defs/Mug/properties/size'}
          {"$ref": "api.yaml#/$defs/Mug"}
        setup → .prepare: 
          .prepare: {script: [a]}
          one: {script: !reference [.prepare, script]}
          two: {extends: .prepare}
        level → mode: the name `mode` is taken
        shelf → Top Shelf: expected at most 63 lower-case letters, digits and any of `-`
        80 → 81: this is a port's number; only its name can be renamed
        settings → options: this name may mean any of 2 definitions, in copy.yaml, others.yaml
        settings → options: the reference in Pod/web may mean any of 2 definitions, in copy.yaml, others.yaml
    "#]].assert_eq(&shown.replace(&format!("{}/", folder.path("").file_name().unwrap().display()), ""));
}

#[test]
fn addresses_and_files_are_links() {
    let text = "# $schema: s.json\n# (See https://a.test/b_(c).)\nresources: ['pod.yaml', lost.yaml, 'http://{{ host }}']\n$ref: pod.yaml#/spec\n";
    let folder = Folder::with(&[("s.json", "{}"), ("pod.yaml", POD)]);
    let (mut client, uri) = (server(&folder), folder.uri("kustomization.yaml"));
    client.open(&uri, "yaml", text);
    let line = |link: &Value| {
        format!(
            "{} {}",
            start(&link["range"]),
            link["target"].as_str().unwrap().replace(&folder.uri(""), "")
        )
    };
    let links: Vec<_> =
        items(&client.about("textDocument/documentLink", &uri)).iter().map(line).collect();
    assert_eq!(links, ["1:12 s.json", "2:8 https://a.test/b_(c)", "3:14 pod.yaml", "4:7 pod.yaml"]);
}

#[test]
fn the_schema_in_use_is_told_and_can_be_changed() {
    let folder = Folder::with(&[("s.json", "{}"), ("old.json", "{}")]);
    let (mut client, mut shown) = (server(&folder), String::new());
    let cases = [
        ("a.yaml", "apiVersion: v1\nkind: Pod$0\n"),
        ("a.yaml", "# $schema: old.json\n$0"),
        ("a.yaml", "# $schema: old.json\na: 1\n---\nb: 2$0\n"),
        ("a.json", "{\n  \"a\": 1$0\n}"),
    ];
    for (name, marked) in cases {
        let (uri, at) = open_marked(&mut client, &folder, name, marked);
        let used = client.at("semi/schemas", &uri, at.clone());
        let edit = client.request(
            "semi/nameSchema",
            json!({"textDocument": {"uri": uri}, "position": at, "schema": "s.json"}),
        );
        shown += &format!(
            "{} {}\n{:?}\n",
            used[0]["title"],
            used[0]["explanation"],
            edited(&marked.replace("$0", ""), [&edit])
        );
        client.close(&uri);
    }
    expect![[r##"
        "Pod" "Schema of Pod, chosen by apiVersion and kind."
        "# yaml-language-server: $schema=s.json\napiVersion: v1\nkind: Pod\n"
        "old.json" "Schema old.json, chosen by the file itself."
        "# $schema: s.json\n"
        "old.json" "Schema old.json, chosen by the file itself."
        "# $schema: old.json\na: 1\n---\n# yaml-language-server: $schema=s.json\nb: 2\n"
        null null
        "{\n  \"$schema\": \"s.json\",\n  \"a\": 1\n}"
    "##]]
    .assert_eq(&shown);
}
