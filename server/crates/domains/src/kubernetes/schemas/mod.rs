//! Gives each object the schema of its `apiVersion` and `kind`.

mod built_in;
mod convert;
mod custom;
mod dialect;

use std::path::Path;

use base::{Document, Files, text::contains};
pub(super) use custom::Definitions;
use schema::{Choice, SchemaSource, Store};
use semi_index::{Cursor, Language};

use super::{Identity, Kubernetes};

impl SchemaSource for Kubernetes {
    fn keyword(&self) -> Option<&'static str> {
        Some("kubernetes")
    }

    fn may_apply(&self, text: &[u8], _: &Path) -> bool {
        contains(text, "apiVersion")
    }

    fn stated_type(&self, root: Cursor<'_>) -> Option<String> {
        Identity::of(root).map(|identity| format!("{} {}", identity.api_version, identity.kind))
    }

    fn choices<'d>(
        &self,
        store: &Store,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
    ) -> Vec<Choice<'d>> {
        if file.language() == Language::Helm && has_several_types(root) {
            return Vec::new();
        }
        let choice = |(root, identity): (Cursor<'d>, Identity<'d>)| {
            // SOPS has replaced the values, and takes its own key out before the cluster sees it.
            if root.get("sops").is_some() {
                return None;
            }
            let key = format!("{} {}", identity.api_version, identity.kind);
            let schema = if built_in::is_built_in(&key) {
                store.built(&key, 0, || built_in::load(&key))?
            } else {
                custom::load(store, files, file, &identity)?
            };
            Some(Choice {
                root,
                schema,
                name: format!("of {}", identity.kind),
                reason: "`apiVersion` and `kind`",
                origin: root.get("kind").map_or(root.start()..root.start(), Cursor::range),
                is_guess: false,
            })
        };
        Identity::all_in(root).into_iter().filter_map(choice).collect()
    }

    fn values_without_schema(&self, value: Cursor<'_>) -> Option<Vec<&'static str>> {
        Some(built_in::type_names(value)?.into_iter().collect())
    }
}

/// Whether the branches of a template give `apiVersion` or `kind` more than once.
fn has_several_types(root: Cursor<'_>) -> bool {
    root.entries().filter(|(key, _)| key.is_named("apiVersion") || key.is_named("kind")).count() > 2
}
