//! Which object a document describes.

use std::borrow::Cow;

use semi_index::Cursor;

use super::kinds::Api;

/// An object has few top-level keys, so a huge mapping is not searched to its end.
const MAX_SEARCHED: usize = 32;

/// An object's type.
#[derive(Clone, Debug)]
pub(super) struct Identity<'a> {
    pub(super) api_version: Cow<'a, str>,
    pub(super) kind: Cow<'a, str>,
}

/// An object's name. Most checks do without it, and so it is read apart.
pub(super) struct Naming<'a> {
    /// The value of `metadata.name`.
    pub(super) node: Option<Cursor<'a>>,
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) namespace: Option<Cow<'a, str>>,
}

impl<'a> Identity<'a> {
    /// `None` unless `root` is a mapping with `apiVersion` and `kind`.
    pub(super) fn of(root: Cursor<'a>) -> Option<Identity<'a>> {
        let [api_version, kind] = fields(root, ["apiVersion", "kind"]);
        Some(Identity { api_version: scalar(api_version)?, kind: scalar(kind)? })
    }

    /// The object at `root`, or the items of the list there, each with its own root.
    pub(super) fn all_in(root: Cursor<'a>) -> Vec<(Cursor<'a>, Identity<'a>)> {
        let Some(identity) = Identity::of(root) else { return Vec::new() };
        match identity.kind.ends_with("List").then(|| root.get("items")).flatten() {
            Some(items) => {
                items.children().filter_map(|item| Some((item, Identity::of(item)?))).collect()
            }
            None => vec![(root, identity)],
        }
    }

    /// Empty for the core group.
    pub(super) fn group(&self) -> &str {
        self.api_version.rsplit_once('/').map_or("", |(group, _)| group)
    }

    /// Whether the group is one that a CustomResourceDefinition can give.
    pub(super) fn is_custom(&self) -> bool {
        self.group().contains('.') && Api::in_group(self.group()).next().is_none()
    }
}

impl<'a> Naming<'a> {
    pub(super) fn of(root: Cursor<'a>) -> Naming<'a> {
        let [metadata] = fields(root, ["metadata"]);
        let [node, namespace] =
            metadata.map_or([None; 2], |metadata| fields(metadata, ["name", "namespace"]));
        Naming { node, name: scalar(node), namespace: scalar(namespace) }
    }
}

fn fields<'a, const N: usize>(mapping: Cursor<'a>, names: [&str; N]) -> [Option<Cursor<'a>>; N] {
    let mut found = [None; N];
    for (key, value) in mapping.entries().take(MAX_SEARCHED) {
        if let Some(slot) = names.iter().position(|name| key.is_named(name)) {
            found[slot].get_or_insert(value.resolve_alias().unwrap_or(value));
            if found.iter().all(Option::is_some) {
                break;
            }
        }
    }
    found
}

fn scalar(node: Option<Cursor<'_>>) -> Option<Cow<'_, str>> {
    node?.value().filter(|value| !value.is_empty())
}
