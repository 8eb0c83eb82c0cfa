//! What the editor shows for one file follows the other files that it depends on.

use semi_ls_tests::Folder;
use serde_json::json;

use crate::support::{await_findings, check_link, items, server, server_with};

const DEPLOYMENT: &str = "\
apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec:
  selector: {matchLabels: {app: web}}
  template:
    metadata: {labels: {app: web}}
    spec:
      containers:
        - {name: web, image: web, volumeMounts: [{name: data, mountPath: /data}]}
";
const MISSING_VOLUME: &[&str] = &["10:57 k8s-missing-volume"];
const AS_PATCH: &str = "patches:\n  - path: web.yaml\n";

#[test]
fn an_edit_to_an_open_kustomization_changes_the_findings_of_its_patch() {
    let folder = Folder::with(&[("web.yaml", DEPLOYMENT), ("kustomization.yaml", "")]);
    let (mut client, uri) = (server(&folder), folder.uri("web.yaml"));
    client.open(&uri, "yaml", DEPLOYMENT);
    await_findings(&mut client, &uri, MISSING_VOLUME);

    client.open(&folder.uri("kustomization.yaml"), "yaml", "");
    client.change(&folder.uri("kustomization.yaml"), json!([{"text": AS_PATCH}]));
    await_findings(&mut client, &uri, &[]);

    client.close(&folder.uri("kustomization.yaml"));
    await_findings(&mut client, &uri, MISSING_VOLUME);
}

/// Such a client accepts the watchers, and then reports only what it saves itself.
#[test]
fn changes_on_disk_are_seen_when_the_client_reports_none() {
    let folder = Folder::with(&[("web.yaml", DEPLOYMENT)]);
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = server_with(&folder, json!({"capabilities": watching}));
    let uri = folder.uri("web.yaml");
    client.open(&uri, "yaml", DEPLOYMENT);
    await_findings(&mut client, &uri, MISSING_VOLUME);

    folder.write("kustomization.yaml", AS_PATCH);
    await_findings(&mut client, &uri, &[]);

    std::fs::remove_file(folder.path("kustomization.yaml")).unwrap();
    await_findings(&mut client, &uri, MISSING_VOLUME);
}

#[test]
fn the_watchers_have_no_star_in_braces_and_may_be_refused() {
    let folder = Folder::with(&[("web.yaml", DEPLOYMENT)]);
    let watching = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = server_with(&folder, json!({"capabilities": watching}));
    client.refuses_requests = true;
    let request = client.wait_for(|message| message["method"] == "client/registerCapability");
    let watchers = items(&request["params"]["registrations"][0]["registerOptions"]["watchers"]);
    assert!(!watchers.is_empty());
    for watcher in watchers {
        let glob = watcher["globPattern"].as_str().unwrap();
        let mut in_braces = glob.split(['{', '}']).skip(1).step_by(2);
        assert!(!in_braces.any(|choices| choices.contains('*')), "{glob}");
    }

    let uri = folder.uri("web.yaml");
    client.open(&uri, "yaml", DEPLOYMENT);
    await_findings(&mut client, &uri, MISSING_VOLUME);
    folder.write("kustomization.yaml", AS_PATCH);
    await_findings(&mut client, &uri, &[]);
}

#[test]
fn a_closed_file_has_the_language_that_the_configuration_gives_it() {
    let folder = Folder::with(&[
        ("semi-ls.toml", "[languages]\n'*.conf' = 'jsonc'\n"),
        ("a.conf", r#"{"item": {"$ref": "b.conf#/size"}}"#),
        ("b.conf", "// A comment, which only JSONC allows.\n{\"size\": {}}"),
    ]);
    check_link(&mut server(&folder), &folder, ("a.conf", "\"b.conf#"), ("b.conf", "\"size\""));
}
