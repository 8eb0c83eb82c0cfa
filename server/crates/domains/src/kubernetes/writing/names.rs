//! The names that may stand where one object refers to another, or to a part of itself.

use std::{ops::Range, path::Path};

use base::{
    Document, Files, json, merge,
    paths::{Distance, distance},
    text::is_templated,
    writing::{CompletionKind, Content, Proposal},
};
use schema::PLACEHOLDER;
use semi_index::{Cursor, Step};
use serde_json::Value;

use crate::kubernetes::{
    Identity, Object, Objects,
    object::{Places, Reference, Referent},
    references::MemberKind,
    selector::{self, Labels},
};

const MAX_NAMES: usize = 500;
const RESOURCES: [&str; 5] =
    ["cpu", "memory", "ephemeral-storage", "hugepages-2Mi", "hugepages-1Gi"];

pub(in crate::kubernetes) fn proposals(
    files: &Files,
    file: &Document,
    word: Cursor<'_>,
) -> Vec<Proposal> {
    let objects = word.document().first_child().map(Identity::all_in).unwrap_or_default();
    let Some((root, identity)) =
        objects.into_iter().rfind(|(root, _)| root.start() <= word.start())
    else {
        return Vec::new();
    };
    let path = word.path();
    let keys: Vec<_> = path
        .steps()
        .iter()
        .filter_map(|step| if let Step::Key(key) = step { Some(&**key) } else { None })
        .collect();
    if word.is_key()
        && let [.., "resources", "limits" | "requests", _] = keys[..]
    {
        let is_claim = identity.kind == "PersistentVolumeClaim"
            || keys.iter().any(|key| key.starts_with("volumeClaimTemplate"));
        let names = if is_claim { &["storage"][..] } else { &RESOURCES };
        return names.iter().map(|name| entry(name, Value::Null, "resource".to_owned())).collect();
    }
    let owner = Object::new(root, &identity);
    let touches = |range: &Range<usize>| range.contains(&word.start());
    let mut found = own_labels(root, &identity, word);
    // A selector's reference and its port's do not overlap, so at most one is here.
    let Some(reference) = owner.references.iter().find(|reference| touches(&reference.range))
    else {
        return found;
    };
    let mut ranked = Vec::new();
    let mut visit = |path: &Path, object: &Object| {
        let rank = (distance(&file.path, path), object.namespace != owner.namespace);
        ranked.extend(
            offered_by(object, &owner, reference, word)
                .into_iter()
                .map(|proposal| (rank, proposal)),
        );
    };
    match reference.to {
        Referent::Itself => visit(&file.path, &owner),
        Referent::Definition => {}
        _ => files.each_summary(|path, Objects(objects)| {
            objects.iter().for_each(|object| visit(path, object))
        }),
    }
    ranked.sort_by_key(|&(rank, _): &((Distance, bool), _)| rank);
    found.extend(
        ranked
            .into_iter()
            .map(|(_, proposal)| proposal)
            .filter(|proposal| !is_templated(&proposal.label))
            .take(MAX_NAMES),
    );
    found
}

/// What `object` has that could make `reference` lead to it.
fn offered_by(
    object: &Object,
    owner: &Object,
    reference: &Reference,
    word: Cursor<'_>,
) -> Vec<Proposal> {
    let is_in = |namespace: &Option<Box<str>>| {
        namespace.is_none() || object.namespace.is_none() || *namespace == object.namespace
    };
    match (&reference.to, &reference.member) {
        (_, Some((member_kind, _))) if reference.may_mean(owner, object) => {
            let key = word.previous_sibling().map(Cursor::key_text).unwrap_or_default();
            let members = object.members.iter().filter(|member| member.member_kind == *member_kind);
            let proposal = |name: &str| {
                let number = json::typed(name)
                    .filter(|value| value.is_number() && *member_kind != MemberKind::Key);
                // An Ingress has one key for a port's name and another for its number.
                let fits =
                    *member_kind != MemberKind::ServicePort || (key == "name") == number.is_none();
                let content = Content::Value(number.unwrap_or(name.into()));
                (fits && !name.is_empty())
                    .then(|| Proposal { content, ..Proposal::name(name, object.title()) })
            };
            members.filter_map(|member| proposal(&member.name)).collect()
        }
        (Referent::Named { kind, namespace, .. }, None)
            if *kind == object.kind && is_in(namespace) && !object.name.is_empty() =>
        {
            vec![Proposal::name(&object.name, object.title())]
        }
        (Referent::Pods { is_anywhere, .. }, None) if *is_anywhere || is_in(&owner.namespace) => {
            let is_in_labels =
                word.parent().and_then(Cursor::previous_sibling).is_some_and(|key| {
                    key.is_named("matchLabels")
                        || (key.is_named("selector") && &*owner.kind == "Service")
                });
            match &object.pod_labels {
                Some((labels, _)) if is_in_labels => from_labels(labels, word, &object.title()),
                _ => Vec::new(),
            }
        }
        _ => Vec::new(),
    }
}

/// A workload's selector and its template's labels complete each other.
fn own_labels(root: Cursor<'_>, identity: &Identity<'_>, word: Cursor<'_>) -> Vec<Proposal> {
    let Some(template) = Places::new(&identity.kind, root).template else { return Vec::new() };
    let (selector, labels) = (
        merge::select(root, "spec.selector.matchLabels").pop(),
        merge::select(template, "metadata.labels").pop(),
    );
    match word.parent() {
        parent if parent == selector => {
            from_labels(&selector::labels(labels), word, "the pod template")
        }
        parent if parent == labels => {
            from_labels(&selector::labels(selector), word, "the selector")
        }
        _ => Vec::new(),
    }
}

/// For a key, each label with its value. For a value, that of its key.
fn from_labels(labels: &Labels, word: Cursor<'_>, origin: &str) -> Vec<Proposal> {
    let own_key = word.previous_sibling().filter(|_| !word.is_key()).map(Cursor::key_text);
    let proposal = |(key, value): &(Box<str>, Box<str>)| match &own_key {
        _ if value.is_empty() || &**value == PLACEHOLDER || is_templated(value) => None,
        Some(own) => (**own == **key).then(|| Proposal::name(value, origin.to_owned())),
        None => Some(Proposal {
            label: format!("{key}: {value}"),
            ..entry(key, (**value).into(), origin.to_owned())
        }),
    };
    labels.iter().filter_map(proposal).collect()
}

fn entry(key: &str, value: Value, detail: String) -> Proposal {
    Proposal {
        label: key.to_owned(),
        kind: CompletionKind::Key,
        detail: Some(detail),
        content: Content::Entry(key.to_owned(), value),
    }
}
