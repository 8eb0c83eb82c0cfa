//! Help with writing manifests: skeletons, the names of other objects, and renaming.

mod custom_kinds;
mod names;
pub(super) mod rename;
mod skeletons;

use base::{
    Document, Files, merge,
    writing::{CompletionKind, Content, Proposal},
};
pub(super) use custom_kinds::CustomKinds;
pub(super) use names::proposals;
use semi_index::{Cursor, Kind};
use serde_json::Value;

use super::schemas;

/// What turns a document that has no schema yet into an object.
pub(super) fn starters(files: &Files, file: &Document, word: Cursor<'_>) -> Vec<Proposal> {
    let Some(parent) = word.parent() else { return Vec::new() };
    // Few JSON files are manifests.
    if file.language().is_json() && parent.get("apiVersion").is_none() {
        return Vec::new();
    }
    if parent.kind() == Kind::Document {
        let mut all = skeletons::built_in();
        files.each_summary(|_, CustomKinds(kinds)| {
            all.extend(kinds.iter().map(|kind| kind.skeleton.clone()))
        });
        return all.into_iter().map(skeleton).collect();
    }
    let others = || parent.entries().take(64).map(|(key, _)| key).filter(|&key| key != word);
    let is_started = others().any(|key| key.is_named("apiVersion") || key.is_named("kind"));
    let is_object_key = |key: Cursor<'_>| {
        ["apiVersion", "kind", "metadata", "spec", "data"].iter().any(|name| key.is_named(name))
    };
    let may_be_object = parent.get("apiVersion").is_some() || others().all(is_object_key);
    if parent.depth() != 1 || !parent.kind().is_mapping() || !may_be_object {
        return Vec::new();
    }
    if word.is_key() {
        let key = |name: &str| Proposal {
            label: name.to_owned(),
            kind: CompletionKind::Key,
            detail: Some("Kubernetes".to_owned()),
            content: Content::Entry(name.to_owned(), Value::Null),
        };
        let is_wanted = is_started || others().next().is_none() || parent.get("metadata").is_some();
        return ["apiVersion", "kind"].into_iter().filter(|_| is_wanted).map(key).collect();
    }
    let Some(key) = word.previous_sibling() else { return Vec::new() };
    let mut types: Vec<_> = schemas::served_types()
        .map(|(version, kind)| (version.to_owned(), kind.to_owned()))
        .collect();
    files.each_summary(|_, CustomKinds(kinds)| {
        types.extend(kinds.iter().map(|own| (own.api_version.clone(), own.kind.clone())))
    });
    let allows =
        |name, value: &str| merge::text(parent, name).is_none_or(|(_, given)| given == value);
    let mut names: Vec<_> = match &*key.key_text() {
        "kind" => types
            .into_iter()
            .filter(|(version, _)| allows("apiVersion", version))
            .map(|(_, kind)| kind)
            .collect(),
        "apiVersion" => types
            .into_iter()
            .filter(|(_, kind)| allows("kind", kind))
            .map(|(version, _)| version)
            .collect(),
        _ => Vec::new(),
    };
    // The short names are the everyday ones.
    names.sort_by(|a, b| (a.contains('.'), a).cmp(&(b.contains('.'), b)));
    names.dedup();
    names
        .iter()
        .map(|name| Proposal { kind: CompletionKind::Value, ..Proposal::name(name, None) })
        .collect()
}

fn skeleton(template: Value) -> Proposal {
    let text = |key| template[key].as_str().unwrap_or_default().to_owned();
    let (label, detail) = (text("kind"), Some(text("apiVersion")));
    Proposal { label, kind: CompletionKind::Snippet, detail, content: Content::Template(template) }
}
