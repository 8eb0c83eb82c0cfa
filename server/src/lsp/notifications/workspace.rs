//! `initialized`, and changes to the workspace's files and folders.

use serde_json::{Value, json};

use crate::{
    files::uri,
    lsp::{from_proto, scan::Order, state::State},
};

pub(super) fn initialized(state: &mut State) {
    super::settings::apply(state, &Value::Null);
    if state.session.is_told_of_changes() {
        // A folder that goes is reported by its own name only.
        let (created_or_deleted, changed) = (5, 2);
        let watchers = json!([
            {"globPattern": "**/*", "kind": created_or_deleted},
            {"globPattern": "**/{*.yaml,*.yml,*.json,*.YAML,*.YML,*.JSON,Kustomization,.gitignore}", "kind": changed},
        ]);
        let registration = json!({
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": {"watchers": watchers},
        });
        state
            .session
            .client
            .request("client/registerCapability", Some(json!({"registrations": [registration]})));
    }
    state.scan(Order::Roots(state.roots.clone()));
}

pub(super) fn files_changed(state: &mut State, params: &Value) {
    let changes = params["changes"].as_array().into_iter().flatten();
    changed(state, changes.filter_map(|change| change["uri"].as_str()));
}

pub(super) fn changed<'a>(state: &mut State, uris: impl IntoIterator<Item = &'a str>) {
    // A file that is in no known language, such as a build's output, needs no walk.
    let may_matter = |path: &std::path::PathBuf| {
        path.extension().is_none() || !path.is_file() || crate::files::detect(path).is_some()
    };
    let paths: Vec<_> = uris
        .into_iter()
        .filter_map(uri::to_path)
        .filter(|path| !path.iter().any(|name| name == ".git") && may_matter(path))
        .collect();
    if !paths.is_empty() {
        state.scan(Order::Changed(paths));
    }
    state.poll();
}

pub(super) fn folders_changed(state: &mut State, params: &Value) {
    let removed = from_proto::folders(&params["event"]["removed"]);
    state.roots.retain(|root| !removed.contains(root));
    state.roots.extend(from_proto::folders(&params["event"]["added"]));
    state.scan(Order::Roots(state.roots.clone()));
}
