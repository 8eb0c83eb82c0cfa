//! Validation, completion and hover from schemas on disk and in the binary.

use expect_test::expect;
use semi_ls_tests::{Client, Folder, data, position};
use serde_json::{Value, json};

use crate::support::{brief, items, place_of, server, server_with};

const DEPLOYMENT: &str = "apiVersion: apps/v1
kind: Deployment
metadata: {name: web, creationTimestamp: null}
spec:
  replicas: 3
  selector: {matchLabels: &labels {app: web}}
  strategy: {rollingUpdate: {maxSurge: 25%, maxUnavailable: 1}}
  template:
    metadata: {labels: {<<: *labels}}
    spec:
      hostNetwork: no
      securityContext: {runAsUser: 1_000}
      hostPID: __SHARED__
      priority: ${PRIORITY}
      terminationGracePeriodSeconds: !Ref Grace
      containers:
        - name: main
          image: web
          resources: {limits: {cpu: 0.5, memory: 1Gi}}
";

const DEFINITION: &str = "apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: teas.shop.example}
spec:
  group: shop.example
  scope: Namespaced
  names: {kind: Tea, plural: teas}
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              type: object
              required: [colour, cups]
              properties:
                colour: {type: string, enum: [green, black], description: 'Of the *leaf* <b>'}
                cups: {type: integer, default: 1}
                code: {type: string, pattern: '^[\\w-.]*$'}
                port: {x-kubernetes-int-or-string: true}
                extra: {type: object, x-kubernetes-preserve-unknown-fields: true, properties: {a: {type: string}}}
";
const TEA: &str = "apiVersion: shop.example/v1\nkind: Tea\nmetadata: {name: t}\nspec:\n  colour: green\n  port: 80\n  extra: {any: 1}\n";

/// Checks that `--check` and the editor give the one finding that `$0` marks.
#[track_caller]
fn check_one(folder: &Folder, marked: &str, message: &str) {
    let text = marked.replace("$0", "");
    folder.write("subject.yaml", &text);
    let expected = format!("{} schema", place_of(&marked.replace("$0", "\0"), "\0"));
    let output = folder.run(&["--check", "--format", "json"]);
    assert_eq!(output.findings(), [format!("subject.yaml:{expected}")]);
    assert_eq!(output.json()[0]["message"], message);
    let (mut client, uri) = (server(folder), folder.uri("subject.yaml"));
    client.open(&uri, "yaml", &text);
    let found = client.diagnostics_where(&uri, |params| params["diagnostics"] != json!([]));
    assert_eq!((brief(&found), &found[0]["message"]), (vec![expected], &json!(message)));
}

#[test]
fn built_in_kinds_follow_the_api_server() {
    let unknown = "apiVersion: shop.example/v1\nkind: Cake\nspec: 1\n";
    let folder = Folder::with(&[("web.yaml", DEPLOYMENT), ("unknown.yaml", unknown)]);
    assert_eq!(folder.check(&["--strict"]), [""; 0]);
    check_one(
        &folder,
        &DEPLOYMENT.replace("3", "$0\"3\""),
        "expected an integer, found the string `3`",
    );
    check_one(
        &folder,
        &DEPLOYMENT.replace("containers", "$0contianers"),
        "unknown key `contianers`; did you mean `containers`?",
    );
    check_one(
        &folder,
        &DEPLOYMENT.replace("- name: main", "- $0tty: true"),
        "missing the required key `name`",
    );
    let list = "apiVersion: v1\nkind: List\nitems:\n  - {apiVersion: v1, kind: Secret, metadata: {}, $0dta: ~}\n";
    check_one(&folder, list, "unknown key `dta`; did you mean `data`?");
}

#[test]
fn custom_resources_use_their_definitions() {
    let folder = Folder::with(&[("crds/tea.yaml", DEFINITION), ("tea.yaml", TEA)]);
    assert_eq!(folder.check(&["--strict"]), [""; 0]);
    check_one(
        &folder,
        &TEA.replace("green", "$0red"),
        "expected `green` or `black`, found the string `red`",
    );
    check_one(
        &folder,
        &TEA.replace("{name", "{$0nmae"),
        "unknown key `nmae`; did you mean `name`?",
    );
    check_one(
        &Folder::with(&[]),
        &format!("{}---\n{DEFINITION}", TEA.replace("80", "$0[]")),
        "expected an integer or a string, found a list",
    );
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn a_service_monitor_is_checked_beside_its_definition() {
    let tree = data("corpus/trees/kube-prometheus");
    let name = "setup/0servicemonitorCustomResourceDefinition.yaml";
    let definition = [tree.join(name), tree.join("manifests").join(name)]
        .iter()
        .find_map(|path| std::fs::read_to_string(path).ok())
        .unwrap();
    let monitor = "apiVersion: monitoring.coreos.com/v1\nkind: ServiceMonitor\nspec:\n  selector: {}\n  endpoints:\n    - $0intervall: 15s\n";
    check_one(
        &Folder::with(&[("crd.yaml", &definition)]),
        monitor,
        "unknown key `intervall`; did you mean `interval`?",
    );
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn the_workflow_suite_is_judged_right() {
    let suite = data("suites/schemas");
    let check = |part: &str| {
        let [schema, files] = ["schemas/json/github-workflow.json", part]
            .map(|path| suite.join(path).to_str().unwrap().to_owned());
        let output =
            Folder::with(&[]).run(&["--check", "--format", "json", "--schema", &schema, &files]);
        let failed: std::collections::HashSet<_> = items(&output.json())
            .iter()
            .filter(|found| found["severity"] == "error" && found["rule"] == "schema")
            .map(|found| found["path"].clone())
            .collect();
        (output.err.split(':').next().unwrap().to_owned(), failed.len())
    };
    assert_eq!(
        [check("test"), check("negative_test")],
        [("Checked 34 files".into(), 0), ("Checked 20 files".into(), 20)]
    );
}

#[test]
fn the_closest_branch_is_reported() {
    let step = |kind: &str, field: &str| json!({"type": "object", "required": [field], "properties": {"kind": {"const": kind}, field: {"type": "integer"}}});
    let schema = json!({"additionalProperties": {"oneOf": [{"type": "boolean"}, {"enum": ["auto", "3"]}, step("wait", "seconds"), step("retry", "times")]}});
    let folder = Folder::with(&[
        ("semi-ls.toml", "[schemas]\n's.json' = 'subject.yaml'"),
        ("s.json", &schema.to_string()),
    ]);
    check_one(
        &folder,
        "a: {kind: retry, times: $0many}",
        "expected an integer, found the string `many`",
    );
    check_one(&folder, "a: $0[]", "expected a boolean, `auto`, `\"3\"` or a mapping, found a list");
    check_one(&folder, "$0a:\n  other: 1\n", "missing the required key `seconds` or `times`");
}

#[test]
fn schemas_are_chosen_in_order() {
    let wants = |key: &str| json!({"required": [key]}).to_string();
    let toml = "[schemas]\n'mapped.yml' = ['k8s/*.yaml', '!k8s/plain.yaml']";
    let secret = "apiVersion: v1\nkind: Secret\nmetadata: {name: a}\ntype: 1\n";
    let with_modeline =
        format!("# yaml-language-server: $schema=../modeline.json\n{secret}---\n{secret}");
    let folder = Folder::with(&[
        ("semi-ls.toml", toml),
        ("flag.json", &wants("flag")),
        ("modeline.json", &wants("modeline")),
        ("mapped.yml", "required: [mapped]"),
        ("k8s/a.yaml", &with_modeline),
        ("k8s/b.yaml", secret),
        ("k8s/plain.yaml", secret),
        ("k8s/z.json", r#"{"$schema": "../modeline.json"}"#),
    ]);
    let messages = |args: &[&str]| {
        let found = folder.run(&[&["--check", "--format", "json", "k8s"], args].concat()).json();
        items(&found)
            .iter()
            .map(|finding| {
                finding["message"].as_str().unwrap().split('`').nth(1).unwrap().to_owned()
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(messages(&[]), ["modeline", "modeline", "mapped", "1", "modeline"]);
    assert_eq!(messages(&["--schema", "flag.json"]), ["flag"; 5]);
    assert_eq!(folder.check(&["k8s", "--schema", "missing.json"]), ["k8s/a.yaml:2:1 schema"]);
}

#[test]
fn the_settings_of_other_servers_work_as_they_are() {
    let folder = Folder::with(&[("s/a.json", r#"{"required": ["a"]}"#)]);
    let mut client = server(&folder);
    let json_schemas = json!([{"fileMatch": ["b.json"], "url": "./s/a.json"}, {"fileMatch": ["/c.json"], "schema": {"maxProperties": 0}}]);
    let settings = json!({"yaml": {"schemas": {"s/a.json": "conf/*.yaml", "kubernetes": ["k8s/*"]}}, "json": {"schemas": json_schemas}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    let wait = |client: &mut Client, uri: &str, count| {
        client.diagnostics_where(uri, |params| items(&params["diagnostics"]).len() == count)
    };
    for uri in ["b.json", "c.json", "deep/conf/a.yaml"].map(|name| folder.uri(name)) {
        client.open(&uri, "", "{\"x\": 1}");
        assert_eq!(brief(&wait(&mut client, &uri, 1)), ["1:1 schema"]);
    }
    folder.write("s/a.json", "{}");
    wait(&mut client, &folder.uri("deep/conf/a.yaml"), 0);
}

#[test]
fn findings_stay_in_place_while_typing() {
    let folder = Folder::with(&[]);
    let (mut client, uri) = (server(&folder), folder.uri("a.yaml"));
    client.open(&uri, "yaml", &DEPLOYMENT.replace("3", "many"));
    client.diagnostics_where(&uri, |params| params["diagnostics"] != json!([]));
    client.edit(&uri, &json!({"line": 0, "character": 0}), 0, "# new\n");
    assert_eq!(brief(&client.diagnostics(&uri)), ["6:13 schema"]);
}

#[test]
fn cycles_end() {
    let schema = json!({"$ref": "#/definitions/a", "definitions": {"a": {"$ref": "#/definitions/b"}, "b": {"allOf": [{"$ref": "#/definitions/a"}, {"$ref": "other.json"}]}}});
    let other = json!({"properties": {"next": {"$ref": "s.json"}, "size": {"type": "integer"}}});
    let folder =
        Folder::with(&[("s.json", &schema.to_string()), ("other.json", &other.to_string())]);
    let modeline = "# yaml-language-server: $schema=s.json\n";
    check_one(
        &folder,
        &format!("{modeline}next: {{next: {{size: $0big}}}}"),
        "expected an integer, found the string `big`",
    );
    assert_eq!(complete(&folder, "a.yaml", &format!("{modeline}next:\n  $0")).len(), 2);

    let levels: String =
        (0..30).map(|n| format!("l{}: &l{} [*l{n}, *l{n}, *l{n}]\n", n + 1, n + 1)).collect();
    for (text, place) in
        [(format!("l0: &l0 x\n{levels}"), "14:"), ("a: &a {b: *a}".to_owned(), "2:11")]
    {
        folder.write("subject.yaml", format!("{modeline}{text}"));
        let found = folder.check(&[]);
        assert!(
            matches!(&found[..], [only] if only.starts_with(&format!("subject.yaml:{place}")) && only.ends_with("limit")),
            "{found:?}"
        );
        assert_eq!(folder.run(&["--dump", "json", "subject.yaml"]).status, 1);
    }
}

#[test]
fn documents_are_dumped_by_the_core_schema() {
    let text = "base: &b {a: 0x10, b: 010, c: 1.50, d: no, e: ~, f: !!str 1, g: 123456789012345678901234567890}\nuse: {<<: *b, a: true, 7: .inf}\n---\n- |\n  x\n- \"1\"\n";
    expect![[r#"
        {"base":{"a":16,"b":10,"c":1.50,"d":"no","e":null,"f":"1","g":123456789012345678901234567890},"use":{"a":true,"7":".inf","b":10,"c":1.50,"d":"no","e":null,"f":"1","g":123456789012345678901234567890}}
        ["x\n","1"]
    "#]]
        .assert_eq(&Folder::with(&[]).pipe(&["--dump", "json", "-"], text.as_bytes()).out);
}

fn complete(folder: &Folder, name: &str, marked: &str) -> Vec<Value> {
    let (mut client, uri) = (server(folder), folder.uri(name));
    client.open(&uri, "", &marked.replace("$0", ""));
    items(&client.at("textDocument/completion", &uri, position(&marked.replace("$0", "\0"), "\0")))
        .to_vec()
}

#[test]
fn a_kustomization_may_supply_the_selector() {
    let web = "apiVersion: apps/v1\nkind: Deployment\nmetadata: {name: a}\nspec:\n  template: {}\n";
    let folder = Folder::with(&[("base/web.yaml", web)]);
    assert_eq!(folder.check(&[]), ["base/web.yaml:4:1 schema"]);
    folder.write("base/kustomization.yaml", "commonLabels: {app: web}\nresources: [web.yaml]\n");
    assert_eq!(folder.check(&[]), [""; 0]);
}

#[test]
fn a_kind_and_its_version_complete_each_other() {
    let folder = Folder::with(&[]);
    let labels = |marked| {
        let items = complete(&folder, "a.yaml", marked);
        items.iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(labels("apiVersion: batch/v1\nkind: $0"), ["CronJob", "Job"]);
    assert_eq!(labels("apiVersion: a$0\nkind: Deployment"), ["apps/v1"]);
    assert!(labels("apiVersion: $0").contains(&"networking.k8s.io/v1".to_owned()));
    for other in
        ["name: a\nkind: $0", "apiVersion: v1\nspec:\n  kind: $0", "apiVersion: $0\nkind: Own"]
    {
        assert_eq!(labels(other), [""; 0]);
    }
}

#[test]
fn hover_adds_the_schema_as_plain_text() {
    let folder = Folder::with(&[]);
    let mut client = server_with(
        &folder,
        json!({"capabilities": {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}}),
    );
    client.open(&folder.uri("crd.yaml"), "yaml", DEFINITION);
    client.open(&folder.uri("tea.yaml"), "yaml", TEA);
    let hover = client.at("textDocument/hover", &folder.uri("tea.yaml"), position(TEA, "colour"));
    expect![[r#"
        ```text
        .spec.colour
        ```

        Of the \*leaf\* \<b>

        Type: string  
        Allowed: "green", "black"

        Schema of Tea, chosen by apiVersion and kind."#]]
    .assert_eq(hover["contents"]["value"].as_str().unwrap());
}
