//! `$ref` and GitLab's `!reference`.

use semi_ls_tests::Folder;

use crate::support::{check_link, server};

#[test]
fn refs_lead_within_a_file_and_to_others() {
    let api = "paths:\n  /a~b/{id}:\n    get: {$ref: './models/tea.json#/$defs/Tea'}\n  /c: {$ref: '#/paths/~1a~0b~1%7Bid%7D'}\n  /d: {$ref: models/tea.json#leaf}\n";
    let tea =
        "{\"$defs\": {\"Tea\": {\"$ref\": \"#/$defs/Leaf\"}, \"Leaf\": {\"$anchor\": \"leaf\"}}}";
    let folder = Folder::with(&[("api.yaml", api), ("models/tea.json", tea)]);
    let mut client = server(&folder);
    check_link(&mut client, &folder, ("api.yaml", "'./models"), ("models/tea.json", "\"Tea\""));
    check_link(&mut client, &folder, ("api.yaml", "'#/paths"), ("api.yaml", "/a~b"));
    check_link(
        &mut client,
        &folder,
        ("api.yaml", "models/tea.json#leaf"),
        ("models/tea.json", "\"Leaf\""),
    );
    check_link(
        &mut client,
        &folder,
        ("models/tea.json", "\"#/$defs/Leaf"),
        ("models/tea.json", "\"Leaf\""),
    );
}

#[test]
fn gitlab_references_lead_to_jobs_and_their_keys() {
    let pipeline = "include: [{local: /ci/all.yml}]\n.prep:\n  script: [one]\nbuild:\n  script: !reference [.prep, script]\n  rules: !reference [.shared, rules]\n";
    let folder = Folder::with(&[
        (".gitlab-ci.yml", pipeline),
        ("ci/all.yml", "include: 'ci/s*.yml'\n"),
        ("ci/shared.yml", ".shared:\n  rules: []\n"),
    ]);
    let mut client = server(&folder);
    check_link(&mut client, &folder, (".gitlab-ci.yml", "[$0.prep"), (".gitlab-ci.yml", ".prep:"));
    check_link(
        &mut client,
        &folder,
        (".gitlab-ci.yml", "script]"),
        (".gitlab-ci.yml", "script: [one"),
    );
    check_link(&mut client, &folder, (".gitlab-ci.yml", "rules]"), ("ci/shared.yml", "rules"));
}
