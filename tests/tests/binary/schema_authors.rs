//! Schemas as people write them, and what is said about a document that breaks one.

use expect_test::expect;
use semi_ls_tests::Folder;
use serde_json::{Value, json};

use crate::support::{items, server_with};

const MODELINE: &str = "# yaml-language-server: $schema=s.json\n";

fn report(folder: &Folder, path: &str) -> String {
    folder
        .run(&["--check", "--format", "concise", "--ignore", "syntax", path])
        .out
        .replace(" [schema]", "")
        .replace(&folder.uri(""), "")
}

fn check(schema: &Value, text: &str) -> String {
    report(
        &Folder::with(&[("s.json", &schema.to_string()), ("a.yaml", &format!("{MODELINE}{text}"))]),
        "a.yaml",
    )
}

#[test]
fn formats_and_deprecations_are_warnings_and_formats_tell_branches_apart() {
    let old = json!({"const": "old", "deprecationMessage": "Use\nnew."});
    let schema = json!({"items": {"properties": {
        "to": {"oneOf": [{"type": "string", "format": "uri"}, {"enum": ["none"]}]},
        "tray": {"deprecated": true},
        "mode": {"anyOf": [old, {"const": "new"}]},
        "body": {"contentMediaType": "application/json"},
    }}});
    expect![[r#"
        a.yaml:3:8: warning: expected the format `uri`, found the string `a b`
        a.yaml:3:13: warning: `tray` is deprecated
        a.yaml:3:28: warning: `old` is deprecated: Use new.
    "#]]
    .assert_eq(&check(
        &schema,
        "- {to: none, mode: new, body: '{'}\n- {to: a b, tray: 1, mode: old}\n- to: ${URL}\n",
    ));
}

#[test]
fn a_lenient_spot_leaves_the_rest_in_force() {
    let schema = json!({
        "$schema": "https://json-schema.org/draft-04/schema",
        "definitions": {"List<T>": {"$id": "#/properties/x", "type": "array"}},
        "components": {"type": {"type": "boolean", "required": true}},
        "properties": {
            "a": {"type": "integer", "required": true, "minimum": 1, "exclusiveMinimum": true},
            "b": {"$ref": "#/definitions/List<T>"},
            "c": {"oneOf": [{"const": "up"}, {"const": "down"}]},
            "d": {"type": "any", "enum": "x", "maxLength": "3", "pattern": "(", "anyOf": []},
            "e": {"$ref": "#/components/type"},
            "f": {"oneOf": [{"$ref": "#/definitions/lost"}, {"type": "string"}]},
            "g": {"$ref": "vscode://schemas/settings"},
            "description": "not a schema",
        },
    });
    expect![[r#"
        a.yaml:1:33: warning: the schema s.json is applied only in part: it refers to #/definitions/lost: nothing is there; correct the schema
        a.yaml:2:4: error: expected more than 1
        a.yaml:3:4: error: expected a list, found the number `1`
        a.yaml:4:4: error: expected `up` or `down`, found the string `dwon`; did you mean `down`?
        a.yaml:6:4: error: expected a boolean, found the number `1`
    "#]].assert_eq(&check(&schema, "a: 1\nb: 1\nc: dwon\nd: 1\ne: 1\nf: 1\ng: 1\n"));
}

#[test]
fn keywords_beside_a_reference_warn_in_old_drafts() {
    let mut schema = json!({"items": {"$ref": "#/definitions/cup", "required": ["size"]}, "definitions": {"cup": {"type": "object"}}});
    expect![[r#"
        a.yaml:2:3: warning: missing the required key `size`
        a.yaml:3:3: error: expected a mapping, found the number `1`
    "#]]
    .assert_eq(&check(&schema, "- {}\n- 1\n"));
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    assert!(check(&schema, "- {}\n").contains("error: missing"));
}

#[test]
fn siblings_are_found_whatever_the_id_says() {
    let schema = json!({"$id": "https://schemas.invalid/main", "properties": {
        "a": {"$ref": "./box.json#size"},
        "b": {"$ref": "https://schemas.invalid/box#/definitions/size"},
    }});
    let sibling =
        json!({"$id": "urn:box", "definitions": {"size": {"$id": "#size", "type": "integer"}}});
    let folder = Folder::with(&[
        ("my schemas/s.json", &schema.to_string()),
        ("my schemas/box.json", &sibling.to_string()),
        ("a.yaml", "# yaml-language-server: $schema=my%20schemas/s.json\na: x\nb: x\n"),
    ]);
    assert_eq!(folder.check(&[]), ["a.yaml:2:4 schema", "a.yaml:3:4 schema"]);
}

#[test]
fn a_modeline_holds_until_the_next_or_for_its_own_type() {
    let object = |kind| format!("apiVersion: a.test/v1\nkind: {kind}\nsize: x\n---\n");
    let objects = ["Cup", "Pot", "Cup"].map(object).concat();
    let large = format!(
        "{MODELINE}size: 1\n{}---\nsize: x\n",
        format!("---\na: {}\n", "b".repeat(100_000)).repeat(45)
    );
    let folder = Folder::with(&[
        ("s.json", r#"{"properties": {"size": {"type": "integer"}}}"#),
        (
            "a.yaml",
            &format!(
                "{MODELINE}size: x\n---\nsize: x\n---\n# $schema: none\nsize: x\n---\nsize: x\n"
            ),
        ),
        ("b.yaml", &format!("{MODELINE}{objects}")),
        ("c.yaml", &format!("a: |\n  {MODELINE}---\nsize: x\n")),
        ("d.json", r#"{"$schema": "vscode://schemas/color-theme"}"#),
        ("large.yaml", &large),
    ]);
    let places = ["a.yaml:2", "a.yaml:4", "b.yaml:4", "b.yaml:12", "large.yaml:94"];
    assert_eq!(folder.check(&[]), places.map(|place| format!("{place}:7 schema")));
}

#[test]
fn an_empty_file_fails_only_a_schema_that_needs_keys() {
    expect![[r#"
        a.yaml:1:1: error: missing the required key `size`
    "#]]
    .assert_eq(&check(&json!({"type": "object", "required": ["size"]}), ""));
    assert_eq!(
        check(&json!({"type": "array"}), "") + &check(&json!({"type": "object"}), "---\n"),
        ""
    );
}

#[test]
fn a_version_directive_types_the_scalars() {
    let schema = json!({"items": {"type": "boolean"}});
    expect![[r#"
        a.yaml:4:12: error: expected a boolean, found the number `1_0`
        a.yaml:6:2: error: expected a boolean, found the string `yes`
    "#]]
    .assert_eq(&check(&schema, "%YAML 1.1\n---\n[yes, Off, 1_0]\n---\n[yes]\n"));
}

#[test]
fn messages_name_the_cause() {
    let step =
        |key: &str| json!({"additionalProperties": false, "properties": {key: {}, "name": {}}});
    let schema = json!({"properties": {
        "minutes": {"oneOf": [{"type": "number"}, {"type": "string", "pattern": "^\\$"}]},
        "open": {"oneOf": [{"required": ["uses"]}, {"required": ["run"]}]},
        "closed": {"anyOf": [step("run"), step("uses")]},
        "never": {"not": {"required": ["run", "uses"]}},
    }});
    let both = "{name: a, run: a, uses: b}";
    expect![[r#"
        a.yaml:2:10: error: expected a number or a string that matches `^\$`, found the string `ten`
        a.yaml:3:25: error: `run` and `uses` cannot be used together
        a.yaml:4:27: error: `run` and `uses` cannot be used together
        a.yaml:5:26: error: `run` and `uses` cannot be used together
    "#]]
    .assert_eq(&check(
        &schema,
        &format!("minutes: ten\nopen: {both}\nclosed: {both}\nnever: {both}\n"),
    ));
}

#[test]
fn odd_keys_are_found_again() {
    let found = check(
        &json!({"additionalProperties": {"items": false}}),
        "'': [1]\n007: [1]\n7: [1]\na/~b: [1]\n",
    );
    assert_eq!(found.lines().count(), 4);
}

#[test]
fn a_half_typed_key_hides_only_what_it_may_change() {
    let schema = json!({"items": {
        "required": ["name"],
        "properties": {"size": {"type": "integer"}, "inner": {"type": "object", "required": ["name"]}},
        "if": {"properties": {"kind": {"const": "cup"}}},
        "then": {"properties": {"lid": false}},
    }});
    let yaml = "- size: x\n- size: x\n  nam\n  lid: 1\n- name: a\n  inn\n    size: x\n- name: a\n  inner:\n    size: 1\n    na\n";
    expect![[r#"
        a.yaml:2:3: error: missing the required key `name`
        a.yaml:2:9: error: expected an integer, found the string `x`
        a.yaml:3:9: error: expected an integer, found the string `x`
    "#]]
    .assert_eq(&check(&schema, yaml));
    let folder = Folder::with(&[
        ("s.json", r#"{"required": ["name"], "properties": {"size": {"type": "integer"}}}"#),
        ("a.json", "{\n  \"$schema\": \"s.json\",\n  \"size\": \"x\",\n  \"na\"\n}"),
    ]);
    expect![[r#"
        a.json:3:11: error: expected an integer, found the string `x`
    "#]]
    .assert_eq(&report(&folder, "."));
}

#[test]
fn a_half_typed_key_in_a_manifest_hides_nothing_about_other_mappings() {
    let containers = "  - image: a\n    tty: 1\n  - image: b\n    nam\n";
    let pod = format!(
        "apiVersion: v1\nkind: Pod\nmetadata: {{name: a}}\nspec:\n  containers:\n{containers}"
    );
    assert_eq!(
        Folder::with(&[("a.yaml", &pod)]).check(&[]),
        ["a.yaml:6:5 schema", "a.yaml:7:10 schema", "a.yaml:9:5 syntax"]
    );
}

#[test]
fn a_charts_schema_applies_to_its_values() {
    let properties =
        json!({"size": {"type": "integer"}, "on": {"type": "boolean"}, "host": {"type": "string"}});
    let folder = Folder::with(&[
        ("Chart.yaml", "name: kiln\n"),
        (
            "values.schema.json",
            &json!({"required": ["token"], "properties": properties}).to_string(),
        ),
        ("values.yaml", "size: big\n'on': yes\nhost:\n"),
        ("ci/small-values.yaml", "size: small\n"),
        ("other.yaml", "size: big\n"),
    ]);
    expect![[r#"
        ci/small-values.yaml:1:7: warning: expected an integer, found the string `small`
        values.yaml:1:7: error: expected an integer, found the string `big`
    "#]]
    .assert_eq(&report(&folder, "."));
}

#[test]
fn every_mapping_of_another_server_applies_to_its_own_language() {
    let wants = |key: &str| json!({"required": [key]}).to_string();
    let folder = Folder::with(&[("one/a.json", &wants("a")), ("two/b.json", &wants("b"))]);
    let settings = json!({
        "yaml": {"schemas": {"a.json": "@(x|y).*", "two/b.json": "x.*"}},
        "json": {"schemas": [{"fileMatch": ["x.*"], "schema": {"required": ["c"]}}]},
    });
    let roots = ["one", "two"].map(|name| json!({"name": name, "uri": folder.uri(name)}));
    let mut client =
        server_with(&folder, json!({"workspaceFolders": roots, "initializationOptions": settings}));
    for (name, expected) in [("one/x.yaml", "ab"), ("one/x.json", "c")] {
        client.open(&folder.uri(name), "", "{}");
        let found = client.diagnostics_where(&folder.uri(name), |params| {
            !items(&params["diagnostics"]).is_empty()
        });
        let keys =
            found.iter().map(|found| found["message"].as_str().unwrap().split('`').nth(1).unwrap());
        assert_eq!(keys.collect::<String>(), expected);
    }
}
