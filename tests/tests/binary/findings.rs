//! An error is something that breaks the user's tools, and a guess is only a warning.

use semi_ls_tests::{Folder, position};
use serde_json::Value;

use crate::support::{await_findings, items, server};

#[test]
fn each_folder_of_the_cases_gets_its_errors() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../cases/findings.json")).unwrap();
    let mut failures = Vec::new();
    for case in &cases {
        let folder = Folder::with(&[]);
        for (name, text) in case["files"].as_object().unwrap() {
            folder.write(name, text.as_str().unwrap());
        }
        let args: Vec<_> = items(&case["args"]).iter().map(|arg| arg.as_str().unwrap()).collect();
        let found = folder.verdicts(&args);
        let with =
            |severity| found.iter().filter_map(move |verdict| verdict.strip_suffix(severity));
        if with(" error").collect::<Value>() != case["errors"]
            || case.get("warnings").is_some_and(|count| count != with(" warning").count())
        {
            failures.push(format!("{}: {found:?}", case["name"]));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

const COMMENTED: &str = "{\n  \"a\": [1,], // one\n  // two\n}\n";

#[test]
fn comments_in_json_are_one_finding_at_most() {
    let folder = Folder::with(&[
        ("any.json", COMMENTED),
        ("package.json", COMMENTED),
        ("tsconfig.json", COMMENTED),
        ("lenient.json", "// one\n{\"$schema\": \"schema.json\"}"),
        ("schema.json", r#"{"allowComments": true}"#),
        ("broken.json", "// one\n{\"a\" 1}"),
        ("url.json", "{\"a\": http://example.com}"),
    ]);
    assert_eq!(
        folder.verdicts(&[]),
        [
            "any.json:2 warning",
            "broken.json:2 error",
            "package.json:2 error",
            "url.json:1 error",
            "url.json:1 error"
        ]
    );
    assert_eq!(folder.run(&["--dump", "json", "any.json"]).out, "{\"a\":[1]}\n");
}

#[test]
fn a_stated_language_is_strict() {
    let files = [("a.json", COMMENTED), ("empty.json", ""), ("a.yaml", "a: {{ .b }}-c\n")];
    let folder = Folder::with(&files);
    assert_eq!(folder.verdicts(&[]), ["a.json:2 warning", "empty.json:1 warning"]);
    for (name, _) in files {
        let language = name.rsplit('.').next().unwrap();
        assert_eq!(folder.run(&["--check", "--language", language, name]).status, 1, "{name}");
        assert_eq!(folder.run(&["--dump", "events", name]).status, 1, "{name}");
    }
}

#[test]
fn a_large_json_file_gets_the_same_guesses() {
    let records = "{\"name\": \"one of many records, which make a stream\"}\n".repeat(90_000);
    let items = format!("// all\n[\n{}]\n", records.replace('\n', ",\n"));
    let folder = Folder::with(&[
        ("items.json", &items),
        ("lines.json", &records),
        ("small.json", "{}\n{}\n"),
    ]);
    assert_eq!(
        folder.verdicts(&[]),
        ["items.json:1 warning", "lines.json:2 warning", "small.json:2 warning"]
    );
}

#[test]
fn the_editor_guesses_again_as_the_text_changes() {
    let folder = Folder::with(&[]);
    let (mut client, uri) = (server(&folder), folder.uri("a.json"));
    let text = "{\"a\": 1,\n}\n";
    client.open(&uri, "json", text);
    await_findings(&mut client, &uri, &["1:8 syntax"]);
    client.edit(&uri, &position(text, "}"), 0, "/**/");
    await_findings(&mut client, &uri, &["2:1 json-comments"]);
    client.edit(&uri, &position(text, "}"), 4, "");
    await_findings(&mut client, &uri, &["1:8 syntax"]);
}

#[test]
fn a_key_repeated_with_an_equal_value_is_a_warning_outside_kubernetes() {
    let folder = Folder::with(&[
        ("equal.yaml", "a: [1, 'b']\na:\n  - 1 # again\n  - b\n"),
        ("other.yaml", "a: [1]\na: [[1]]\n"),
        ("object.yaml", "apiVersion: v1\nkind: Namespace\nmetadata: {name: a, name: a}\n"),
    ]);
    assert_eq!(
        folder.verdicts(&[]),
        ["equal.yaml:2 warning", "object.yaml:3 error", "other.yaml:2 error"]
    );
}

#[test]
fn test_data_gets_warnings_unless_its_schema_is_stated() {
    let partial = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: a}\ndata: {retries: 3}\n";
    let folder = Folder::with(&[
        ("a.golden.yaml", partial),
        ("fixtures/cloned/.git/HEAD", ""),
        ("fixtures/cloned/a.yaml", partial),
        ("pkg/testdata/deep/a.yaml", partial),
        ("pkg/testdata/broken.yaml", "a: [\n"),
        ("schema.json", r#"{"required": ["b"]}"#),
    ]);
    assert_eq!(
        folder.verdicts(&[]),
        [
            "a.golden.yaml:4 warning",
            "fixtures/cloned/a.yaml:4 error",
            "pkg/testdata/broken.yaml:1 error",
            "pkg/testdata/deep/a.yaml:4 warning",
        ]
    );
    assert_eq!(
        folder.verdicts(&["--schema", "schema.json", "a.golden.yaml"]),
        ["a.golden.yaml:1 error"]
    );
}

#[test]
fn a_volume_that_an_overlay_may_add_is_no_error() {
    let pod = "apiVersion: v1\nkind: Pod\nmetadata: {name: a}\nspec:\n  containers:\n    \
               - {name: a, image: a, volumeMounts: [{name: cache, mountPath: /c}]}\n";
    let folder = Folder::with(&[("base/pod.yaml", pod)]);
    assert_eq!(folder.verdicts(&[]), ["base/pod.yaml:6 error"]);

    folder.write("base/kustomization.yaml", "resources: [pod.yaml]");
    folder.write("prod/kustomization.yaml", "resources: [../base]\ncomponents: [../cache]");
    assert_eq!(folder.verdicts(&[]), ["base/pod.yaml:6 warning"]);

    folder.write("cache/kustomization.yaml", "patches: [{path: add.yaml, target: {kind: Pod}}]");
    folder.write("cache/add.yaml", "- {op: add, path: /spec/volumes, value: [{name: cache}]}");
    assert_eq!(folder.verdicts(&[]), [""; 0]);
}

#[test]
fn what_some_readers_take_is_no_error() {
    let folder = Folder::with(&[
        (".eslintrc", "---\nextends: base\n"),
        ("groovy.json", r#"{"\$id": "${id}"}"#),
        ("policy.csv", "p, admin, read\np, admin, write\ng, admin\n"),
        ("stream.json", "{\n  \"a\": 1\n}\n{\"a\": 2}\n"),
    ]);
    assert_eq!(
        folder.verdicts(&[]),
        ["groovy.json:1 warning", "policy.csv:3 warning", "stream.json:4 warning"]
    );
}

#[test]
fn a_missing_image_is_an_error_unless_the_object_looks_like_a_patch() {
    let patch = "apiVersion: apps/v1\nkind: Deployment\nmetadata: {name: a}\nspec:\n  template:\n    \
                 spec: {containers: [{name: a}]}\n";
    let pod = |rest| {
        format!(
            "{{apiVersion: v1, kind: Pod, metadata: {{name: a}}, spec: {{containers: [{{name: a{rest}}}]}}}}"
        )
    };
    let folder = Folder::with(&[
        ("a.yaml", patch),
        ("b.yaml", &pod(", env: []")),
        ("c.yaml", &pod(", args: [a]")),
        ("d.yaml", &pod("")),
    ]);
    assert_eq!(
        folder.verdicts(&[]),
        ["a.yaml:4 warning", "b.yaml:1 warning", "c.yaml:1 error", "d.yaml:1 error"]
    );
}
