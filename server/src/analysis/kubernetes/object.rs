//! The little that is kept of each object in a workspace: what it offers, and what it names.

use std::{ops::Range, sync::Arc};

use semi_index::Cursor;

use super::{
    Identity, kustomize,
    references::{CONTAINER, CONTAINERS, PARTS, POD, Part, REFERENCES, To, WORKLOADS, is_among},
    selector::{self, Labels, Selector},
};
use crate::analysis::{Document, merge};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Object {
    pub(crate) kind: Box<str>,
    pub(crate) name: Box<str>,
    pub(crate) namespace: Option<Box<str>>,
    /// Of its name; or of its kind, if it has none.
    pub(crate) range: Range<usize>,
    /// The labels of its pods and where they are, if it is a workload.
    pub(super) pod_labels: Option<(Labels, Range<usize>)>,
    pub(super) members: Vec<Member>,
    pub(super) references: Vec<Reference>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Member {
    pub(super) part: Part,
    pub(super) name: Box<str>,
    pub(super) range: Range<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Reference {
    pub(super) range: Range<usize>,
    pub(super) to: Referent,
    /// The part of that object which is meant.
    pub(super) part: Option<(Part, Box<str>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Referent {
    Named {
        kind: Box<str>,
        name: Box<str>,
        namespace: Option<Box<str>>,
    },
    /// `is_anywhere`: in any namespace.
    Pods {
        selector: Arc<Selector>,
        is_anywhere: bool,
    },
    Itself,
    /// A CustomResourceDefinition. The part names the kind.
    Definition,
    File(Box<str>),
}

/// An object's root, its pod spec and its containers: where the paths of the tables start.
pub(super) struct Places<'a> {
    pub(super) kind: String,
    pub(super) root: Cursor<'a>,
    pub(super) template: Option<Cursor<'a>>,
    pod: Vec<Cursor<'a>>,
    containers: Vec<Cursor<'a>>,
}

impl<'a> Places<'a> {
    pub(super) fn new(kind: &str, root: Cursor<'a>) -> Places<'a> {
        let workload = WORKLOADS.iter().find(|(kinds, _)| is_among(kind, kinds));
        let template = workload.and_then(|(_, path)| merge::select(root, path).pop());
        let pod: Vec<_> =
            template.and_then(|template| merge::field(template, "spec")).into_iter().collect();
        let containers = pod.iter().flat_map(|&pod| merge::select(pod, CONTAINERS)).collect();
        Places { kind: kind.to_owned(), root, template, pod, containers }
    }

    /// The nodes at `path`, if a row of the tables for `kinds` applies.
    pub(super) fn select(&self, kinds: &str, path: &str) -> Vec<Cursor<'a>> {
        let starts = match kinds {
            POD => &self.pod[..],
            CONTAINER => &self.containers[..],
            _ if is_among(&self.kind, kinds) => std::slice::from_ref(&self.root),
            _ => &[],
        };
        starts.iter().flat_map(|&start| merge::select(start, path)).collect()
    }

    /// What the object offers: all, or `only` one kind of part.
    pub(super) fn members(&self, only: Option<Part>) -> Vec<Member> {
        let mut members = Vec::new();
        for &(kinds, path, part) in PARTS.iter().filter(|row| only.is_none_or(|only| only == row.2))
        {
            for node in self.select(kinds, path) {
                let names =
                    node.entries().map(|(key, _)| key).chain(node.kind().is_leaf().then_some(node));
                members.extend(names.map(|name| Member {
                    part,
                    name: name.key_text().into(),
                    range: name.content_range(),
                }));
            }
        }
        members
    }
}

impl Object {
    pub(crate) fn all_in(document: &Document) -> Vec<Object> {
        let roots = document.index.documents().filter_map(Cursor::first_child);
        let mut objects = Vec::new();
        for root in roots {
            let found = Identity::all_in(root);
            if found.is_empty() && kustomize::is_kustomization(&document.path) {
                objects.push(
                    Object { kind: "Kustomization".into(), ..Object::default() }
                        .with_contents(root),
                );
            }
            objects.extend(found.into_iter().map(|(root, identity)| Object::new(root, &identity)));
        }
        objects
    }

    /// `Kind/name`.
    pub(crate) fn title(&self) -> String {
        if self.name.is_empty() {
            self.kind.to_string()
        } else {
            format!("{}/{}", self.kind, self.name)
        }
    }

    /// Whether it is the CustomResourceDefinition of `kind` in `group`.
    pub(crate) fn defines(&self, group: &str, kind: &str) -> bool {
        let is_kind = |member: &Member| {
            member.part == Part::CustomKind && member.name.split_once('/') == Some((group, kind))
        };
        &*self.kind == "CustomResourceDefinition" && self.members.iter().any(is_kind)
    }

    fn new(root: Cursor<'_>, identity: &Identity<'_>) -> Object {
        let range_at = |path| merge::text(root, path).map(|(node, _)| node.content_range());
        let kind_range = range_at("kind").unwrap_or_default();
        let mut object = Object {
            kind: identity.kind.as_ref().into(),
            name: identity.name.as_deref().unwrap_or_default().into(),
            namespace: identity.namespace.as_deref().map(Into::into),
            range: range_at("metadata.name").unwrap_or(kind_range.clone()),
            ..Object::default()
        };
        if identity.group().contains('.') {
            let part =
                Some((Part::CustomKind, format!("{}/{}", identity.group(), identity.kind).into()));
            object.references.push(Reference { range: kind_range, to: Referent::Definition, part });
        }
        object.with_contents(root)
    }

    fn with_contents(mut self, root: Cursor<'_>) -> Object {
        let places = Places::new(&self.kind, root);
        self.pod_labels = places.template.map(|template| {
            let labels = merge::field(template, "metadata")
                .and_then(|metadata| merge::entry(metadata, "labels"));
            (
                selector::labels(labels.map(|(_, labels)| labels)),
                labels.map_or(0..0, |(key, labels)| entry_range(key, labels)),
            )
        });
        self.members = places.members(None);
        for member in self.members.iter_mut().filter(|member| member.part == Part::CustomKind) {
            member.name = format!(
                "{}/{}",
                merge::text(root, "spec.group").map(|(_, group)| group).unwrap_or_default(),
                member.name
            )
            .into();
        }
        for &(kinds, path, to) in REFERENCES {
            places
                .select(kinds, path)
                .into_iter()
                .for_each(|place| self.refer(place, to).unwrap_or_default());
        }
        self.references.shrink_to_fit();
        self
    }

    fn refer(&mut self, place: Cursor<'_>, to: To) -> Option<()> {
        let own = |path| merge::text(place, path).map(|(_, value)| Box::<str>::from(value));
        let (range, referent) = match to {
            To::Named(kind, name) | To::NamedPart(kind, name, ..) => {
                let (node, name) = merge::text(place, name)?;
                let (kind, namespace) = (
                    own("kind").unwrap_or(kind.into()),
                    own("namespace").or(self.namespace.clone()),
                );
                (Some(node.content_range()), Referent::Named { kind, name: name.into(), namespace })
            }
            To::Pods(path) | To::PodPorts(path, _) => {
                let (key, node) =
                    merge::entry(place, path).filter(|(_, node)| node.kind().is_mapping())?;
                // An empty selector means every pod; but in a Service, none.
                let selector = Some(Selector::of(node))
                    .filter(|selector| !selector.0.is_empty() || &*self.kind != "Service")?;
                let is_anywhere = merge::field(place, "namespaceSelector").is_some();
                (
                    Some(entry_range(key, node)),
                    Referent::Pods { selector: selector.into(), is_anywhere },
                )
            }
            To::Own(_) => (None, Referent::Itself),
            To::File => {
                (Some(place.content_range()), Referent::File(own("")?.rsplit('=').next()?.into()))
            }
        };
        self.references.extend(range.map(|range| Reference {
            range,
            to: referent.clone(),
            part: None,
        }));
        let (part, path) = match to {
            To::NamedPart(.., part, path) => (part, path),
            To::PodPorts(_, path) => (Part::ContainerPort, path),
            To::Own(part) => (part, ""),
            _ => return None,
        };
        for node in merge::select(place, path) {
            let part = node.value().map(|name| (part, name.into()));
            self.references.extend(part.map(|part| Reference {
                range: node.content_range(),
                to: referent.clone(),
                part: Some(part),
            }));
        }
        Some(())
    }
}

/// From a key to the end of its value; or the key alone, if the value is elsewhere by an alias.
fn entry_range(key: Cursor<'_>, value: Cursor<'_>) -> Range<usize> {
    key.start()..value.range().end.max(key.range().end)
}
