//! From a reference to the objects that it may mean, and back. One test decides both ways.

use std::{ops::Range, path::Path};

use super::{
    Object, kustomize,
    object::{Reference, Referent},
    references::Part,
};
use crate::analysis::{
    Document,
    navigation::{Files, Target, distance},
};

pub(in crate::analysis) fn definitions(
    files: &Files<'_>,
    document: &Document,
    offset: usize,
) -> Option<Vec<Target>> {
    let (owner, reference) =
        references_in(document).find(|(_, reference)| holds(&reference.range, offset))?;
    if let Referent::File(name) = &reference.to {
        let path = kustomize::file(&document.path, name)?;
        return Some(vec![Target { title: name.to_string(), path: path.into(), range: 0..0 }]);
    }
    let mut found = Vec::new();
    files.each_summary(document, &mut |path, summary| {
        for object in &summary.objects {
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

pub(in crate::analysis) fn references(
    files: &Files<'_>,
    document: &Document,
    offset: usize,
) -> Option<Vec<Target>> {
    // What is at the offset: an object, the place in it that references lead to, and whether only
    // selectors are meant.
    let place = document.summary().objects.iter().find_map(|object| {
        let on_labels = object
            .pod_labels
            .as_ref()
            .is_some_and(|(_, range)| !range.is_empty() && holds(range, offset));
        let mut ranges =
            std::iter::once(&object.range).chain(object.members.iter().map(|member| &member.range));
        let range = ranges
            .find(|range| !range.is_empty() && holds(range, offset))
            .or(on_labels.then_some(&object.range))?;
        Some((object, range, on_labels))
    });
    let (object, range, on_labels) = place?;
    Some(find(files, document, |_, owner, reference| {
        let is_wanted = !on_labels || matches!(reference.to, Referent::Pods { .. });
        is_wanted && reference.places_in(owner, object).any(|place| place == *range)
    }))
}

/// The kustomizations that list the document's file.
pub(in crate::analysis) fn references_to_file(
    files: &Files<'_>,
    document: &Document,
) -> Vec<Target> {
    find(
        files,
        document,
        |path, _, reference| matches!(&reference.to, Referent::File(name) if kustomize::lists(path, name, &document.path)),
    )
}

fn find(
    files: &Files<'_>,
    document: &Document,
    test: impl Fn(&Path, &Object, &Reference) -> bool,
) -> Vec<Target> {
    let mut found = Vec::new();
    files.each_summary(document, &mut |path, summary| {
        for owner in &summary.objects {
            for reference in
                owner.references.iter().filter(|reference| test(path, owner, reference))
            {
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

fn references_in(document: &Document) -> impl Iterator<Item = (&Object, &Reference)> {
    document
        .summary()
        .objects
        .iter()
        .flat_map(|owner| owner.references.iter().map(move |reference| (owner, reference)))
}

impl Reference {
    /// What this reference of `owner` means in `object`.
    fn places_in<'a>(
        &'a self,
        owner: &Object,
        object: &'a Object,
    ) -> impl Iterator<Item = Range<usize>> + use<'a> {
        // Where either has no namespace, one is given at deployment, or the kind has none.
        let is_in = |namespace: &Option<Box<str>>| {
            namespace.is_none() || object.namespace.is_none() || *namespace == object.namespace
        };
        let is_meant = match &self.to {
            Referent::Named { kind, name, namespace } => {
                *name == object.name && *kind == object.kind && is_in(namespace)
            }
            Referent::Pods { selector, is_anywhere } => {
                let has_labels = object
                    .pod_labels
                    .as_ref()
                    .is_some_and(|(labels, _)| selector.first_miss(labels).is_none());
                has_labels && (*is_anywhere || is_in(&owner.namespace))
            }
            Referent::Itself => std::ptr::eq(owner, object),
            Referent::Definition => true,
            Referent::File(_) => false,
        };
        let members = object.members.iter().take_while(move |_| is_meant);
        let members = members.filter(|member| {
            self.part
                .as_ref()
                .is_some_and(|(part, name)| member.part == *part && member.name == *name)
        });
        members
            .map(|member| member.range.clone())
            .chain((is_meant && self.part.is_none()).then(|| object.range.clone()))
    }
}

fn title(object: &Object, reference: &Reference) -> String {
    let part = match &reference.part {
        Some((Part::Key, name)) => format!("key {name} of "),
        Some((Part::ServicePort | Part::ContainerPort, name)) => format!("port {name} of "),
        Some((Part::Volume, name)) => format!("volume {name} of "),
        _ => String::new(),
    };
    let namespace = object.namespace.as_ref().map(|namespace| format!(" in namespace {namespace}"));
    format!("{part}{}{}", object.title(), namespace.unwrap_or_default())
}

fn holds(range: &Range<usize>, offset: usize) -> bool {
    range.start <= offset && offset <= range.end
}
