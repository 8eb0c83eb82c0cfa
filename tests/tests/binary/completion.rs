//! Completion from the domains, and what accepting a completion does to real files.

use std::path::Path;

use expect_test::expect;
use semi_index::{Index, Language, Step};
use semi_ls_tests::{Client, Folder, data};
use serde_json::{Value, json};

use crate::support::{edited, items, open_marked, places, server, server_with};

fn snippet_server(folder: &Folder) -> Client {
    let completion = json!({"completionItem": {"snippetSupport": true}});
    server_with(folder, json!({"capabilities": {"textDocument": {"completion": completion}}}))
}

fn complete(client: &mut Client, folder: &Folder, name: &str, marked: &str) -> Vec<Value> {
    let (uri, position) = open_marked(client, folder, name, marked);
    let found = items(&client.at("textDocument/completion", &uri, position)).to_vec();
    client.close(&uri);
    found
}

fn accept(text: &str, item: &Value) -> String {
    edited(text, items(&item["additionalTextEdits"]).iter().chain([&item["textEdit"]]))
}

#[test]
fn the_writing_cases_pass() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../../cases/writing.json")).unwrap();
    let mut failed = Vec::new();
    for case in &cases {
        let (files, folder) = (case["files"].as_object().unwrap(), Folder::with(&[]));
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text.as_str().unwrap().replace("$0", "")));
        let (name, marked) =
            files.iter().find(|(_, text)| text.as_str().unwrap().contains("$0")).unwrap();
        let mut client = snippet_server(&folder);
        let (uri, at) = open_marked(&mut client, &folder, name, marked.as_str().unwrap());
        let passes = if let Some(place) = case["definition"].as_str() {
            let found = places(&folder, &client.at("textDocument/definition", &uri, at));
            found.iter().any(|found| found.starts_with(&format!("{place}:")))
        } else if let Some(fix) = case.get("fixes") {
            let params = json!({"textDocument": {"uri": uri}, "range": {"start": at, "end": at}, "context": {}});
            let actions = client.request("textDocument/codeAction", params);
            items(&actions)
                .iter()
                .any(|action| action["edit"]["changes"][&uri][0]["newText"] == *fix)
        } else {
            let offered = client.at("textDocument/completion", &uri, at);
            let has = |item: &Value, part: &Value| {
                item["textEdit"]["newText"].as_str().unwrap().contains(part.as_str().unwrap())
            };
            items(&offered)
                .iter()
                .any(|item| items(&case["offers"]).iter().all(|part| has(item, part)))
        };
        failed.extend((!passes).then_some(&case["name"]));
    }
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn a_snippet_is_indented_once() {
    let (folder, pod) = (Folder::with(&[]), "apiVersion: v1\nkind: Pod\nspec:\n  cont$0\n");
    let texts = [server(&folder), snippet_server(&folder)].map(|mut client| {
        complete(&mut client, &folder, "a.yaml", pod)[0]["textEdit"]["newText"].clone()
    });
    assert_eq!(texts, ["containers:\n    - name: ", "containers:\n  - name: $0"]);
}

/// Accepts every skeleton in an empty file of `folder`, and returns their kinds and the findings.
fn check_skeletons(folder: &Folder) -> (Vec<String>, String) {
    let mut kinds = Vec::new();
    for item in complete(&mut server(folder), folder, "new.yaml", "---\n$0") {
        let text = accept("---\n", &item);
        if text.contains("metadata") {
            folder.write(&format!("new/{}.yaml", kinds.len()), text);
            kinds.push(item["label"].as_str().unwrap().to_owned());
        }
    }
    let report =
        folder.run(&["--check", "--format", "concise", "--ignore", "k8s-duplicate-name"]).out;
    (kinds, report.lines().filter(|line| line.starts_with("new/")).collect::<Vec<_>>().join("\n"))
}

#[test]
fn every_skeleton_is_valid() {
    let spec = json!({"type": "object", "required": ["colour", "cups", "pots"], "properties": {
        "colour": {"type": "string", "enum": ["no", "green"]},
        "cups": {"type": "integer", "minimum": 2},
        "pots": {"type": "array", "items": {"type": "object", "required": ["warm"], "properties": {"warm": {"type": "boolean"}}}},
    }});
    let version = json!({"name": "v1", "served": true, "storage": true, "schema": {"openAPIV3Schema": {"type": "object", "properties": {"spec": spec}}}});
    let definition = json!({
        "apiVersion": "apiextensions.k8s.io/v1",
        "kind": "CustomResourceDefinition",
        "metadata": {"name": "teas.shop.example"},
        "spec": {"group": "shop.example", "scope": "Cluster", "names": {"kind": "Tea", "plural": "teas"}, "versions": [version]},
    });
    let (kinds, findings) =
        check_skeletons(&Folder::with(&[("tea.yaml", &definition.to_string())]));
    assert_eq!((kinds.len(), &*kinds[20], &*findings), (21, "Tea", ""));
}

#[test]
fn names_complete_wherever_definition_jumps() {
    let object = |kind: &str, name: &str, rest: &str| {
        format!(
            "---\napiVersion: v1\nkind: {kind}\nmetadata: {{name: {name}, labels: {{app: web}}}}\n{rest}\n"
        )
    };
    let known = [
        object("ConfigMap", "settings", "data: {level: a, mode: b}"),
        object("Secret", "token", ""),
        object("ServiceAccount", "robot", ""),
        object("Role", "reader", ""),
        object("Pod", "web", "spec: {containers: [{ports: [{name: http, containerPort: 80}]}]}"),
    ];
    let folder = Folder::with(&[
        ("app/known.yaml", &known.concat()),
        ("app/base/kustomization.yaml", ""),
        ("app/notes.txt", ""),
        ("api.yaml", "components: {schemas: {Cup: {}, a/b: {}}}"),
    ]);
    let pod = |container: &str| {
        object(
            "Pod",
            "a",
            &format!("spec:\n  volumes: [{{name: shelf}}]\n  containers:\n  - {container}"),
        )
    };
    let cases = [
        ("a.yaml", pod("volumeMounts: [{name: $0}]")),
        ("a.yaml", pod("envFrom: [{secretRef: {name: $0}}]")),
        ("a.yaml", pod("env: [{valueFrom: {configMapKeyRef: {name: settings, key: $0}}}]")),
        ("a.yaml", pod("resources:\n      limits:\n        cpu: 1\n        $0")),
        ("a.yaml", object("Pod", "a", "spec:\n  serviceAccountName: $0")),
        ("a.yaml", object("RoleBinding", "a", "roleRef: {kind: Role, name: $0}")),
        ("a.yaml", object("Service", "a", "spec:\n  selector:\n    $0")),
        (
            "a.yaml",
            object("Service", "a", "spec:\n  selector: {app: web}\n  ports:\n  - targetPort: $0"),
        ),
        ("app/kustomization.yaml", "resources:\n- $0".to_owned()),
        ("a.yaml", "$defs: {Pot: {}}\n$ref: '#$0'".to_owned()),
        ("a.json", r#"{"$ref": "api.yaml#/c$0"}"#.to_owned()),
        (".gitlab-ci.yml", ".setup: {script: []}\njob: !reference [.setup, $0]".to_owned()),
    ];
    let mut client = server(&folder);
    let texts = |(name, marked): (&str, String)| {
        let found = complete(&mut client, &folder, name, &marked);
        found
            .iter()
            .map(|item| item["textEdit"]["newText"].as_str().unwrap().trim())
            .collect::<Vec<_>>()
            .join(" | ")
            + "\n"
    };
    expect![[r#"
        shelf
        token
        level | mode
        memory: | ephemeral-storage: | hugepages-2Mi: | hugepages-1Gi:
        robot
        reader
        app: web
        http | 80
        base | known.yaml | ../
        '#/$defs/Pot'
        "api.yaml#/components/schemas/Cup" | "api.yaml#/components/schemas/a~1b"
        script
    "#]]
    .assert_eq(&cases.map(texts).concat());
}

/// At every `stride`-th key that starts a line of `text`, opens a line above it and accepts each key
/// that is offered there. Returns how many were accepted.
fn accept_everywhere(
    client: &mut Client,
    folder: &Folder,
    name: &str,
    text: &str,
    stride: usize,
) -> usize {
    let language = if name.ends_with("json") { Language::Json } else { Language::Yaml };
    let index = Index::build(text.as_bytes(), language).unwrap();
    let margin = |start: usize| &text[text[..start].rfind('\n').map_or(0, |at| at + 1)..start];
    let keys =
        index.documents().flat_map(|document| document.descendants()).filter(|node| node.is_key());
    let keys = keys.filter(|key| {
        margin(key.start()).trim().is_empty()
            && (language == Language::Json || !key.parent().unwrap().kind().is_flow())
    });
    let mut accepted = 0;
    for key in keys.step_by(stride) {
        let (start, mapping) = (key.start(), key.parent().unwrap().path());
        let marked = format!("{}$0\n{}{}", &text[..start], margin(start), &text[start..]);
        for item in complete(client, folder, name, &marked) {
            let (after, label) =
                (accept(&marked.replace("$0", ""), &item), item["label"].as_str().unwrap());
            let result = Index::build(after.as_bytes(), language)
                .unwrap_or_else(|error| panic!("{label} at {mapping}: {error}"));
            let is_key = item["kind"] == 10 && !label.starts_with("- ");
            if is_key {
                let new = result.locate_offset(start).unwrap();
                let expected =
                    [mapping.steps(), &[Step::Key(label.split(": ").next().unwrap().to_owned())]]
                        .concat();
                assert_eq!(new.path().steps(), expected, "{label} at {mapping}");
                accepted += 1;
            }
            // The key that was there has not moved to another parent.
            let old = result.locate_offset(start + after.len() - text.len()).unwrap();
            assert_eq!(old.path().steps(), key.path().steps(), "{label} at {mapping}");
        }
    }
    accepted
}

/// The first document of a YAML file, as indented JSON.
fn as_json(folder: &Folder, path: &Path) -> String {
    let dump = folder.run(&["--dump", "json", path.to_str().unwrap()]).out;
    serde_json::to_string_pretty(
        &serde_json::from_str::<Value>(dump.lines().next().unwrap()).unwrap(),
    )
    .unwrap()
}

#[test]
fn accepted_keys_land_at_their_paths() {
    let (folder, text) =
        (Folder::with(&[]), include_str!("../../../editors/tests/workspace/deployment.yaml"));
    folder.write("a.yaml", text);
    let (mut client, json) = (server(&folder), as_json(&folder, &folder.path("a.yaml")));
    assert!(accept_everywhere(&mut client, &folder, "a.yaml", text, 1) > 100);
    assert!(accept_everywhere(&mut client, &folder, "a.json", &json, 1) > 100);
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn accepted_keys_land_at_their_paths_in_real_files() {
    let suite = data("suites/schemas");
    let schema = suite.join("schemas/json/github-workflow.json");
    let folder = Folder::with(&[(
        "semi-ls.toml",
        &format!("[schemas]\n'{}' = 'workflow.*'", schema.display()),
    )]);
    let mut client = server(&folder);
    let manifests = std::fs::read_to_string(data("corpus/files/boutique.yaml")).unwrap();
    let mut accepted = accept_everywhere(&mut client, &folder, "a.yaml", &manifests, 7);
    for entry in std::fs::read_dir(suite.join("test/github-workflow")).unwrap() {
        let path = entry.unwrap().path();
        let (yaml, json) = (std::fs::read_to_string(&path).unwrap(), as_json(&folder, &path));
        accepted += accept_everywhere(&mut client, &folder, "workflow.yaml", &yaml, 3);
        accepted += accept_everywhere(&mut client, &folder, "workflow.json", &json, 7);
    }
    println!("accepted {accepted} keys");
    assert!(accepted > 1500, "{accepted}");
}
