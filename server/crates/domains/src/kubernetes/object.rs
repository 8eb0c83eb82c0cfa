//! The summary of each object in a workspace: its members, and what it refers to.

use std::{ops::Range, path::Path, sync::Arc};

use base::{Document, files::Summary, merge, text::contains};
use semi_index::Cursor;

use super::{
    Identity, Naming,
    references::{
        CONTAINER, CONTAINERS, Link, MEMBERS, MemberKind, POD, REFERENCES, WORKLOADS, is_among,
    },
    selector::{self, Labels, Selector},
};

/// The objects in one file.
pub(super) struct Objects(pub(super) Vec<Object>);

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Object {
    pub(super) kind: Box<str>,
    pub(super) name: Box<str>,
    pub(super) namespace: Option<Box<str>>,
    /// The range of its name; or of its kind, if it has no name.
    pub(super) range: Range<usize>,
    /// The labels of its pods and where they are, if it is a workload.
    pub(super) pod_labels: Option<(Labels, Range<usize>)>,
    pub(super) members: Vec<Member>,
    pub(super) references: Vec<Reference>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Member {
    pub(super) member_kind: MemberKind,
    pub(super) name: Box<str>,
    pub(super) range: Range<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Reference {
    pub(super) range: Range<usize>,
    pub(super) to: Referent,
    /// The member of that object which is meant, by kind and name.
    pub(super) member: Option<(MemberKind, Box<str>)>,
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
    /// A CustomResourceDefinition. The member names the kind.
    Definition,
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

    /// The object's members: all, or `only` those of one kind.
    pub(super) fn members(&self, only: Option<MemberKind>) -> Vec<Member> {
        let mut members = Vec::new();
        for &(kinds, path, member_kind) in
            MEMBERS.iter().filter(|row| only.is_none_or(|only| only == row.2))
        {
            for node in self.select(kinds, path) {
                let names =
                    node.entries().map(|(key, _)| key).chain(node.kind().is_leaf().then_some(node));
                members.extend(names.map(|name| Member {
                    member_kind,
                    name: name.key_text().into(),
                    range: name.content_range(),
                }));
            }
        }
        members
    }
}

impl Summary for Objects {
    fn may_be_in(text: &[u8], _: &Path) -> bool {
        contains(text, "apiVersion")
    }

    fn extract(file: &Document) -> Option<Objects> {
        let roots = file.index.documents().filter_map(Cursor::first_child);
        let found = roots.flat_map(Identity::all_in);
        let objects: Vec<_> = found.map(|(root, identity)| Object::new(root, &identity)).collect();
        (!objects.is_empty()).then_some(Objects(objects))
    }
}

impl Object {
    /// `Kind/name`.
    pub(super) fn title(&self) -> String {
        if self.name.is_empty() {
            self.kind.to_string()
        } else {
            format!("{}/{}", self.kind, self.name)
        }
    }

    pub(super) fn new(root: Cursor<'_>, identity: &Identity<'_>) -> Object {
        let naming = Naming::of(root);
        let range_at = |path| merge::text(root, path).map(|(node, _)| node.content_range());
        let kind_range = range_at("kind").unwrap_or_default();
        let mut object = Object {
            kind: identity.kind.as_ref().into(),
            name: naming.name.as_deref().unwrap_or_default().into(),
            namespace: naming.namespace.as_deref().map(Into::into),
            range: range_at("metadata.name").unwrap_or(kind_range.clone()),
            ..Object::default()
        };
        if identity.group().contains('.') {
            let member = Some((
                MemberKind::CustomKind,
                format!("{}/{}", identity.group(), identity.kind).into(),
            ));
            object.references.push(Reference {
                range: kind_range,
                to: Referent::Definition,
                member,
            });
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
        for member in
            self.members.iter_mut().filter(|member| member.member_kind == MemberKind::CustomKind)
        {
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
                .for_each(|place| self.add_references(place, to).unwrap_or_default());
        }
        self.references.shrink_to_fit();
        self
    }

    /// Adds the references that `place` makes.
    fn add_references(&mut self, place: Cursor<'_>, to: Link) -> Option<()> {
        let own = |path| merge::text(place, path).map(|(_, value)| Box::<str>::from(value));
        let (range, referent) = match to {
            Link::Named(kind, name) | Link::NamedMember(kind, name, ..) => {
                let (node, name) = merge::text(place, name)?;
                let (kind, namespace) = (
                    own("kind").unwrap_or(kind.into()),
                    own("namespace").or(self.namespace.clone()),
                );
                (Some(node.content_range()), Referent::Named { kind, name: name.into(), namespace })
            }
            Link::Pods(path) | Link::PodPorts(path, _) => {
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
            Link::Own(_) => (None, Referent::Itself),
        };
        self.references.extend(range.map(|range| Reference {
            range,
            to: referent.clone(),
            member: None,
        }));
        let (member_kind, path) = match to {
            Link::NamedMember(.., member_kind, path) => (member_kind, path),
            Link::PodPorts(_, path) => (MemberKind::ContainerPort, path),
            Link::Own(member_kind) => (member_kind, ""),
            _ => return None,
        };
        for node in merge::select(place, path) {
            let member = node.value().map(|name| (member_kind, name.into()));
            self.references.extend(member.map(|member| Reference {
                range: node.content_range(),
                to: referent.clone(),
                member: Some(member),
            }));
        }
        Some(())
    }
}

/// From a key to the end of its value; or the key alone, if the value is elsewhere by an alias.
fn entry_range(key: Cursor<'_>, value: Cursor<'_>) -> Range<usize> {
    key.start()..value.range().end.max(key.range().end)
}
