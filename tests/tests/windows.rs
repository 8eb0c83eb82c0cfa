//! What is different on Windows. `.ci/windows` runs these under Wine.
#![cfg(windows)]

use semi_ls_tests::{Client, Folder, Output, position};
use serde_json::json;

const REPEATED: &str = "a: 1\r\na: 2\r\n";

fn read(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.path(name)).unwrap()
}

/// The URI as VS Code writes it, with the drive in lower case and its colon escaped.
fn vscode_uri(folder: &Folder, name: &str) -> String {
    let uri = folder.uri(name);
    let (drive, rest) = uri.strip_prefix("file:///").unwrap().split_once(':').unwrap();
    format!("file:///{}%3A{}", drive.to_lowercase(), rest.replace(' ', "%20"))
}

#[test]
fn arguments_may_have_backslashes_and_a_drive_in_either_case() {
    let folder = Folder::with(&[("my apps/web/a.yaml", REPEATED)]);
    for path in [r"my apps\web\a.yaml", r".\my apps\", r"my apps\web\..\web", "my apps/web"] {
        let found = folder.check(&[path]);
        assert!(
            matches!(&found[..], [only] if only.ends_with("web/a.yaml:2:1 duplicate-key")),
            "{path}: {found:?}"
        );
    }
    let absolute = folder.path(r"my apps\web\a.yaml").to_str().unwrap().to_owned();
    let lower = absolute[..1].to_lowercase() + &absolute[1..];
    assert_eq!(folder.check(&[&absolute, &lower]).len(), 1);
    assert_eq!(folder.run(&["--locate", &format!("{absolute}:2:1")]).out, ".a\n");
}

#[test]
fn wildcards_in_arguments_are_expanded_since_no_shell_here_does_it() {
    let folder = Folder::with(&[
        ("k8s/a.yaml", REPEATED),
        ("k8s/b.yml", REPEATED),
        ("k8s/[c].yaml", REPEATED),
    ]);
    assert_eq!(
        folder.check(&[r"k8s\*.yaml"]),
        ["k8s/[c].yaml:2:1 duplicate-key", "k8s/a.yaml:2:1 duplicate-key"]
    );
    assert_eq!(folder.check(&[r"k8s\[c].yaml"]).len(), 1);
    assert_eq!(folder.run(&["--check", r"k8s\*.json"]).status, 2);
}

#[test]
fn globs_and_paths_in_the_configuration_take_either_slash() {
    let config = "exclude = ['build\\out', 'vendor/']\r\n[languages]\r\n'conf\\*.txt' = 'yaml'\r\n\
                  [schemas]\r\n'schemas\\size.json' = ['data\\**\\*.yaml', 'other/*.yaml']\r\n";
    let folder = Folder::with(&[
        ("semi-ls.toml", config),
        ("build/out/a.yaml", REPEATED),
        ("vendor/a.yaml", REPEATED),
        ("conf/a.txt", REPEATED),
        ("schemas/size.json", r#"{"type": "integer"}"#),
        ("data/deep/a.yaml", "big\r\n"),
        ("other/a.yaml", "big\r\n"),
    ]);
    assert_eq!(
        folder.check(&[]),
        ["conf/a.txt:2:1 duplicate-key", "data/deep/a.yaml:1:1 schema", "other/a.yaml:1:1 schema"]
    );
}

#[test]
fn a_schema_may_be_named_with_its_drive() {
    let folder = Folder::with(&[
        ("size.json", r#"{"$ref": "more/int.json"}"#),
        ("more/int.json", r#"{"type": "integer"}"#),
    ]);
    let schema = folder.path("size.json").to_str().unwrap().to_owned();
    folder.write("a.yaml", format!("# yaml-language-server: $schema={schema}\r\nbig\r\n"));
    folder.write("b.yaml", "big\r\n");
    assert_eq!(folder.verdicts(&["a.yaml"]), ["a.yaml:2 error"]);
    assert_eq!(folder.verdicts(&["--schema", &schema, "b.yaml"]), ["b.yaml:1 error"]);
}

#[test]
fn a_file_is_replaced_in_place_and_keeps_its_line_ends_if_asked() {
    let folder = Folder::with(&[
        ("sub/a.yaml", "a:   1\r\nb:   [2]\r\n"),
        ("b.json", "[1,]\r\n"),
        (".prettierrc", "endOfLine: auto\r\n"),
    ]);
    assert!(folder.run(&["--fmt", "--diff", r"sub\a.yaml"]).out.starts_with("--- a/sub/a.yaml\n"));
    assert_eq!(folder.run(&["--fmt", r"sub\a.yaml"]).status, 0);
    assert_eq!(read(&folder, "sub/a.yaml"), "a: 1\r\nb: [2]\r\n");
    assert_eq!(std::fs::read_dir(folder.path("sub")).unwrap().count(), 1);
    assert_eq!(folder.run(&["--check", "--fix", "b.json"]).status, 0);
    assert_eq!(read(&folder, "b.json"), "[1]\r\n");
    assert_eq!(
        folder.pipe(&["--fmt", "--stdin-filename", r"sub\c.yaml"], b"a:   1\r\n").out,
        "a: 1\r\n"
    );
}

#[test]
fn a_read_only_file_is_left_as_it_was() {
    let folder = Folder::with(&[("a.yaml", "a:   1\n")]);
    let mut permissions = folder.path("a.yaml").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("a.yaml"), permissions).unwrap();
    assert_eq!(folder.run(&["--fmt"]).status, 2);
    assert_eq!(read(&folder, "a.yaml"), "a:   1\n");
}

#[test]
fn output_that_is_redirected_has_colours_only_if_they_are_forced() {
    let folder = Folder::with(&[("a.yaml", REPEATED)]);
    assert!(!folder.run(&["--check"]).out.contains('\x1b'));
    assert!(
        Output::of(folder.command(&["--check"]).env("CLICOLOR_FORCE", "1"), b"")
            .out
            .contains('\x1b')
    );
}

#[test]
fn an_editor_may_write_the_drive_in_its_own_way() {
    let pod = "apiVersion: v1\r\nkind: Pod\r\nmetadata: {name: a}\r\nspec:\r\n  serviceAccountName:   robot\r\n  containers: [{name: a, image: a}]\r\n";
    let account = "apiVersion: v1\r\nkind: ServiceAccount\r\nmetadata:\r\n  name: robot\r\n";
    let folder = Folder::with(&[("my apps/pod.yaml", pod), ("my apps/account.yaml", account)]);
    let mut client =
        Client::start(&mut folder.command(&[]), json!({"rootUri": vscode_uri(&folder, "")}));
    let [pod_uri, account_uri] =
        ["my apps/pod.yaml", "my apps/account.yaml"].map(|name| vscode_uri(&folder, name));
    client.open(&pod_uri, "yaml", pod);
    assert!(client.diagnostics(&pod_uri).is_empty());

    // The open buffer stands in for its file, under the editor's own spelling.
    client.open(&account_uri, "yaml", &format!("# moved\r\n{account}"));
    let found = client.at("textDocument/definition", &pod_uri, position(pod, "robot"));
    assert_eq!(found.as_array().unwrap().len(), 1, "{found}");
    assert_eq!(
        (&found[0]["uri"], &found[0]["range"]["start"]["line"]),
        (&json!(account_uri), &json!(4))
    );
    client.close(&account_uri);
    let found = client.at("textDocument/definition", &pod_uri, position(pod, "robot"));
    assert_eq!(found[0]["uri"], folder.uri("my%20apps/account.yaml"));

    let params =
        json!({"textDocument": {"uri": pod_uri}, "options": {"tabSize": 2, "insertSpaces": true}});
    let edits = client.request("textDocument/formatting", params);
    assert!(
        edits
            .as_array()
            .unwrap()
            .iter()
            .all(|edit| edit["range"]["start"]["line"] == edit["range"]["end"]["line"])
    );
    assert!(
        edits.as_array().unwrap().iter().any(|edit| edit["range"]["start"]["line"] == 4),
        "{edits}"
    );

    client.edit(&pod_uri, &position(pod, "spec"), 0, "kind: Job\r\n");
    assert_eq!(client.diagnostics(&pod_uri)[0]["code"], "duplicate-key");
    client.request("shutdown", json!(null));
    client.notify("exit", json!(null));
    assert_eq!(client.exit_status(), 0);
}
