//! What the Kubernetes API means by a manifest.

mod cel;
mod decode;
mod identity;
mod kinds;
mod links;
mod object;
mod references;
mod resource;
mod rules;
mod schemas;
mod selector;
pub mod settings;
mod syntax;
mod validation;
mod writing;

use std::ops::Range;

use base::{
    Document, Files, Rule,
    domain::{Domain, ListNaming, ObjectName, Target, WorkspaceSymbol},
    files::{Setting, SummaryKind},
    writing::{FileEdit, Proposal, Refusal},
};
use identity::{Identity, Naming};
use object::{Object, Objects};
pub use resource::{Coverage, Resource};
use semi_index::Cursor;

pub(crate) struct Kubernetes;

impl Domain for Kubernetes {
    fn name(&self) -> &'static str {
        "Kubernetes"
    }

    fn rules(&self) -> &'static [&'static Rule] {
        rules::ALL
    }

    fn settings(&self) -> &'static [&'static Setting] {
        settings::IN_CONFIGURATION
    }

    fn summaries(&self) -> &'static [SummaryKind] {
        const {
            &[
                SummaryKind::of::<Objects>(),
                SummaryKind::of::<schemas::Definitions>(),
                SummaryKind::of::<writing::CustomKinds>(),
            ]
        }
    }

    fn object_name<'a>(&self, root: Cursor<'a>) -> Option<ObjectName<'a>> {
        let (Identity { kind, .. }, naming) = (Identity::of(root)?, Naming::of(root));
        let (title, node) = match naming.name.zip(naming.node) {
            Some((name, node)) => (format!("{kind}/{name}"), node),
            None => (kind.into_owned(), root.get("kind")?),
        };
        Some(ObjectName { title, detail: naming.namespace, node })
    }

    fn rejects_repeated_keys(&self, root: Cursor<'_>) -> bool {
        Identity::of(root).is_some()
    }

    fn list_naming(&self, key: &str, is_top_level: bool) -> Option<ListNaming> {
        match key {
            "items" if is_top_level => Some(ListNaming::Objects),
            "containers"
            | "initContainers"
            | "ephemeralContainers"
            | "env"
            | "volumes"
            | "volumeMounts"
            | "ports" => Some(ListNaming::ByName),
            _ => None,
        }
    }

    fn each_symbol(&self, files: &Files, visit: &mut dyn FnMut(WorkspaceSymbol)) {
        files.each_summary(|path, Objects(objects)| {
            for object in objects.iter().filter(|object| !object.name.is_empty()) {
                let (range, title) = (object.range.clone(), object.title());
                let target = Target { path: path.clone(), range, title };
                visit(WorkspaceSymbol { target, container: object.namespace.clone() });
            }
        });
    }

    fn definitions(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        links::definitions(files, file, offset)
    }

    fn references(&self, files: &Files, file: &Document, offset: usize) -> Option<Vec<Target>> {
        links::references(files, file, offset)
    }

    fn proposals(
        &self,
        files: &Files,
        file: &Document,
        word: Cursor<'_>,
        _: &str,
    ) -> Vec<Proposal> {
        writing::proposals(files, file, word)
    }

    fn prepare_rename(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
    ) -> Option<Result<Range<usize>, Refusal>> {
        writing::rename::prepare(files, file, offset)
    }

    fn rename(
        &self,
        files: &Files,
        file: &Document,
        offset: usize,
        new_name: &str,
    ) -> Result<Vec<FileEdit>, Refusal> {
        writing::rename::edits(files, file, offset, new_name)
    }
}
