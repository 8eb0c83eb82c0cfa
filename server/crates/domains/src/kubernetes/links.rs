//! From a reference to the objects that it may mean, and back. Both directions use
//! [`Reference::places_in`].

use std::ops::Range;

use base::{Document, Files, domain::Target, paths::distance};

use super::{
    Object, Objects,
    object::{Reference, Referent},
    references::MemberKind,
};
use crate::touches;

pub(super) fn definitions(
    files: &Files,
    document: &Document,
    offset: usize,
) -> Option<Vec<Target>> {
    let own = document.summary::<Objects>()?;
    let (owner, reference) = own.0.iter().find_map(|owner| {
        Some((owner, owner.references.iter().find(|reference| touches(&reference.range, offset))?))
    })?;
    let mut found = Vec::new();
    files.each_summary(|path, Objects(objects)| {
        for object in objects {
            let rank = || (distance(&document.path, path), object.namespace != owner.namespace);
            let title = || title(object, reference);
            found.extend(
                reference
                    .places_in(owner, object)
                    .map(|range| (rank(), Target { path: path.clone(), range, title: title() })),
            );
        }
    });
    Some(Target::ranked(found))
}

pub(super) fn references(files: &Files, document: &Document, offset: usize) -> Option<Vec<Target>> {
    // What is at the offset: an object, the place in it that references lead to, and whether only
    // selectors are meant.
    let own = document.summary::<Objects>()?;
    let place = own.0.iter().find_map(|object| {
        let on_labels = object
            .pod_labels
            .as_ref()
            .is_some_and(|(_, range)| !range.is_empty() && touches(range, offset));
        let mut ranges =
            std::iter::once(&object.range).chain(object.members.iter().map(|member| &member.range));
        let range = ranges
            .find(|range| !range.is_empty() && touches(range, offset))
            .or(on_labels.then_some(&object.range))?;
        Some((object, range, on_labels))
    });
    let (object, range, on_labels) = place?;
    Some(find(files, document, |owner, reference| {
        let is_wanted = !on_labels || matches!(reference.to, Referent::Pods { .. });
        is_wanted && reference.places_in(owner, object).any(|place| place == *range)
    }))
}

fn find(
    files: &Files,
    document: &Document,
    test: impl Fn(&Object, &Reference) -> bool,
) -> Vec<Target> {
    let mut found = Vec::new();
    files.each_summary(|path, Objects(objects)| {
        for owner in objects {
            for reference in owner.references.iter().filter(|reference| test(owner, reference)) {
                found.push((
                    distance(&document.path, path),
                    Target {
                        path: path.clone(),
                        range: reference.range.clone(),
                        title: owner.title(),
                    },
                ));
            }
        }
    });
    Target::ranked(found)
}

impl Reference {
    /// Returns true if this reference of `owner` leads to `object`, or to a member of it.
    pub(super) fn may_mean(&self, owner: &Object, object: &Object) -> bool {
        // Where either has no namespace, one is given at deployment, or the kind has none.
        let is_in = |namespace: &Option<Box<str>>| {
            namespace.is_none() || object.namespace.is_none() || *namespace == object.namespace
        };
        match &self.to {
            Referent::Named { kind, name, namespace } => {
                *name == object.name && *kind == object.kind && is_in(namespace)
            }
            Referent::Pods { selector, is_anywhere } => {
                let has_labels = object
                    .pod_labels
                    .as_ref()
                    .is_some_and(|(labels, _)| selector.first_unmet(labels).is_none());
                has_labels && (*is_anywhere || is_in(&owner.namespace))
            }
            Referent::Itself => std::ptr::eq(owner, object),
            Referent::Definition => true,
        }
    }

    /// The places in `object` that this reference of `owner` leads to.
    pub(super) fn places_in<'a>(
        &'a self,
        owner: &Object,
        object: &'a Object,
    ) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let is_meant = self.may_mean(owner, object);
        let members = object.members.iter().take_while(move |_| is_meant);
        let members = members.filter(|member| {
            self.member
                .as_ref()
                .is_some_and(|(kind, name)| member.member_kind == *kind && member.name == *name)
        });
        members
            .map(|member| member.range.clone())
            .chain((is_meant && self.member.is_none()).then(|| object.range.clone()))
    }
}

fn title(object: &Object, reference: &Reference) -> String {
    let member = match &reference.member {
        Some((MemberKind::Key, name)) => format!("key {name} of "),
        Some((MemberKind::ServicePort | MemberKind::ContainerPort, name)) => {
            format!("port {name} of ")
        }
        Some((MemberKind::Volume, name)) => format!("volume {name} of "),
        _ => String::new(),
    };
    let namespace = object.namespace.as_ref().map(|namespace| format!(" in namespace {namespace}"));
    format!("{member}{}{}", object.title(), namespace.unwrap_or_default())
}
