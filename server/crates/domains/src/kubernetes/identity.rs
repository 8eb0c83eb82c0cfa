//! Which object a document describes.

use std::borrow::Cow;

use semi_index::Cursor;

use super::kinds::Api;

/// An object has few top-level keys, so a huge mapping is not searched to its end.
const MAX_SEARCHED: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Identity<'a> {
    pub(super) api_version: Cow<'a, str>,
    pub(super) kind: Cow<'a, str>,
    pub(super) name: Option<Cow<'a, str>>,
    pub(super) namespace: Option<Cow<'a, str>>,
}

impl<'a> Identity<'a> {
    /// `None` unless `root` is a mapping with `apiVersion` and `kind`.
    pub(super) fn of(root: Cursor<'a>) -> Option<Identity<'a>> {
        let [api_version, kind, metadata] = fields(root, ["apiVersion", "kind", "metadata"]);
        let (api_version, kind) = (scalar(api_version)?, scalar(kind)?);
        let [name, namespace] =
            metadata.map_or([None; 2], |metadata| fields(metadata, ["name", "namespace"]));
        Some(Identity { api_version, kind, name: scalar(name), namespace: scalar(namespace) })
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

    /// `Kind/name`.
    pub(super) fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("{}/{name}", self.kind),
            None => self.kind.to_string(),
        }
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
