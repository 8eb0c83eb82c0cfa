//! Gives each object the schema of its `apiVersion` and `kind`. The JSON Schemas here are for hover
//! and completion; [`validation`] has tables of its own.

mod built_in;
pub(super) mod catalog;
mod convert;
mod custom;

use std::path::Path;

use base::{
    Document, Files,
    rule::{DocumentContext, Violation},
    text::contains,
    writing::Proposal,
};
pub(super) use built_in::served_types;
pub(super) use custom::{Definitions, Found};
use schema::{Choice, SchemaSource, Store};
use semi_index::Cursor;

use super::{Identity, Kubernetes, validation, writing};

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
        if has_several_types(file, root) {
            return Vec::new();
        }
        let choice = |(root, identity): (Cursor<'d>, Identity<'d>)| {
            let key = format!("{} {}", identity.api_version, identity.kind);
            let schema = if built_in::is_built_in(&key) {
                store.built(&key, 0, || built_in::load(&key))?
            } else if !identity.is_custom() {
                return None;
            } else if let Some(found) = Found::new(files, file, &identity) {
                found.described(store, files)?
            } else {
                catalog::find(store, files, &file.path, &identity)?.described()?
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

    fn validate(
        &self,
        store: &Store,
        context: &DocumentContext<'_>,
        root: Cursor<'_>,
    ) -> Option<Vec<Violation>> {
        if has_several_types(context.file, root) {
            return None;
        }
        validation::validate(store, context, root)
    }

    fn proposals_without_schema(
        &self,
        files: &Files,
        file: &Document,
        word: Cursor<'_>,
    ) -> Vec<Proposal> {
        writing::starters(files, file, word)
    }
}

/// Whether the branches of a template give `apiVersion` or `kind` more than once.
pub(super) fn has_several_types(file: &Document, root: Cursor<'_>) -> bool {
    file.is_template()
        && root
            .entries()
            .filter(|(key, _)| key.is_named("apiVersion") || key.is_named("kind"))
            .count()
            > 2
}
