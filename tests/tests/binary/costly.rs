//! Schemas and configurations that ask for endless work, under the [caps](capped) on time and memory.

use semi_ls_tests::{Client, Folder, Output};
use serde_json::{Value, json};

use crate::{
    limits::{capped, size},
    support::{items, open_marked},
};

const MODELINE: &str = "# yaml-language-server: $schema=s.json\n";

fn run(folder: &Folder, args: &[&str]) -> Output {
    Output::of(&mut capped(folder, args), b"")
}

fn findings(folder: &Folder) -> Vec<String> {
    run(folder, &["--check", "--format", "json"]).findings()
}

/// Definitions in which `d0` leads to `last` by 2 to the power of 50 ways, each step through `keyword`.
fn doubling(keyword: &str, last: Value) -> Value {
    let level = |n: usize| {
        let next = json!({"$ref": format!("#/definitions/d{}", n + 1)});
        (format!("d{n}"), json!({keyword: [next, next]}))
    };
    let definitions: Value = (0..50).map(level).chain([("d50".to_owned(), last)]).collect();
    json!({"properties": {"a": {"$ref": "#/definitions/d0"}}, "definitions": definitions})
}

#[test]
fn a_costly_cel_rule_is_given_up_and_the_rest_is_still_checked() {
    let rule =
        "self.all(a, self.all(b, self.all(c, self.all(d, self.all(e, a + b + c + d + e >= 0)))))";
    let spec = json!({"type": "object", "properties": {
        "list": {"type": "array", "items": {"type": "integer"}, "x-kubernetes-validations": [{"rule": rule}]},
        "size": {"type": "integer"},
    }});
    let definition = json!({
        "apiVersion": "apiextensions.k8s.io/v1",
        "kind": "CustomResourceDefinition",
        "metadata": {"name": "pots.shop.example"},
        "spec": {"group": "shop.example", "scope": "Namespaced", "names": {"kind": "Pot", "plural": "pots"},
            "versions": [{"name": "v1", "served": true, "storage": true,
                "schema": {"openAPIV3Schema": {"type": "object", "properties": {"spec": spec}}}}]},
    });
    let list = json!(Vec::from_iter(0..1000));
    let pot = format!(
        "apiVersion: shop.example/v1\nkind: Pot\nmetadata: {{name: a}}\nspec:\n  list: {list}\n  size: big\n"
    );
    let folder = Folder::with(&[("crd.json", &definition.to_string()), ("pot.yaml", &pot)]);
    assert_eq!(findings(&folder), ["pot.yaml:6:9 schema"]);
}

#[test]
fn a_pattern_that_backtracks_ends() {
    let lines: String = (0..size(10_000)).map(|n| format!("- {}!{n}\n", "a".repeat(40))).collect();
    let pattern = r"^(a+)+\1(?!!)$";
    let folder = Folder::with(&[
        ("s.json", &json!({"items": {"pattern": pattern}}).to_string()),
        ("a.yaml", &format!("{MODELINE}{lines}")),
    ]);
    assert_eq!(findings(&folder), ["a.yaml:2:1 limit"]);

    let rules =
        json!({"rules": {"quoted-strings": {"required": false, "extra-required": [pattern]}}});
    let output = run(&folder, &["--as", "yamllint", "-d", &rules.to_string(), "a.yaml"]);
    assert_eq!((output.status, &*output.out), (0, ""));
}

#[test]
fn references_that_multiply_end_in_checks_and_in_completion() {
    for keyword in ["allOf", "anyOf", "oneOf"] {
        let schema = doubling(keyword, json!({"properties": {"size": {"type": "integer"}}}));
        let text = format!("{MODELINE}a:\n  size: big\n  $0");
        let folder =
            Folder::with(&[("s.json", &schema.to_string()), ("a.yaml", &text.replace("$0", ""))]);
        assert_eq!(findings(&folder), ["a.yaml:2:1 limit"], "{keyword}");

        let mut client = Client::start(&mut capped(&folder, &[]), json!({}));
        let (uri, cursor) = open_marked(&mut client, &folder, "a.yaml", &text);
        client.at("textDocument/completion", &uri, cursor);
        assert!(
            client.at("textDocument/hover", &uri, json!({"line": 2, "character": 3})).is_object()
        );
    }
}

#[test]
fn a_snippet_for_keys_that_require_themselves_stays_small() {
    let keys = Vec::from_iter((0..30).map(|n| format!("key{n}")));
    let properties: Value = keys.iter().map(|key| (key.clone(), json!({"$ref": "#"}))).collect();
    let snippets = json!([{"label": "itself", "body": {"key0": {"$ref": "#"}}}]);
    let schema = json!({"type": "object", "required": keys, "properties": properties, "defaultSnippets": snippets});
    let folder = Folder::with(&[("s.json", &schema.to_string())]);
    let capabilities =
        json!({"textDocument": {"completion": {"completionItem": {"snippetSupport": true}}}});
    let mut client =
        Client::start(&mut capped(&folder, &[]), json!({"capabilities": capabilities}));
    let (uri, cursor) =
        open_marked(&mut client, &folder, "a.yaml", &format!("{MODELINE}key0:\n  $0"));
    let offers = client.at("textDocument/completion", &uri, cursor);
    assert!(
        items(offers.get("items").unwrap_or(&offers)).len() >= 30
            && offers.to_string().len() < 1 << 20
    );
}

#[test]
fn a_yamllint_configuration_that_extends_itself_is_an_error() {
    let folder =
        Folder::with(&[(".yamllint", "extends: other\n"), ("other", "extends: .yamllint\n")]);
    for (args, status) in [(&["--check", "--yamllint"][..], 2), (&["--as", "yamllint", "."], 255)] {
        let output = run(&folder, args);
        assert!(
            output.status == status && output.err.contains(":1:1: the configurations extend"),
            "{output:?}"
        );
    }
}

#[test]
fn a_million_style_findings() {
    let count = size(1_000_000);
    let folder = Folder::with(&[
        ("semi-ls.toml", "rules.trailing-spaces = 'error'"),
        ("a.yaml", &"- a \n".repeat(count)),
    ]);
    let found = findings(&folder);
    assert_eq!((found.len(), &*found[2000]), (2001, "a.yaml:2001:4 limit"));
    let all = run(
        &folder,
        &["--as", "yamllint", "-f", "parsable", "-d", "rules: {trailing-spaces: enable}", "a.yaml"],
    );
    assert_eq!(all.out.lines().count(), count);

    let mut client = Client::start(&mut capped(&folder, &[]), json!({}));
    client.open(&folder.uri("a.yaml"), "yaml", &"- a \n".repeat(count));
    assert_eq!(client.diagnostics(&folder.uri("a.yaml")).len(), 2001);

    assert_eq!(run(&folder, &["--check", "--fix"]).status, 0);
    assert!(std::fs::read_to_string(folder.path("a.yaml")).unwrap() == "- a\n".repeat(count));
}
