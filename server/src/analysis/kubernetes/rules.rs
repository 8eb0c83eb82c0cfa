//! The `k8s-…` rules: mistakes that one object proves by itself.

use std::collections::{HashMap, HashSet};

use semi_index::Cursor;

use super::{
    Identity,
    object::Places,
    references::{CONTAINER, MOUNTS, POD, PROBE_PORTS, Part},
    selector::{self, Selector},
};
use crate::analysis::{
    findings::{Finding, Related, Rule},
    merge,
    text::{clip, is_templated, suggest},
};

pub(crate) const RULES: [Rule; 4] =
    [Rule::MissingVolume, Rule::SelectorMismatch, Rule::DuplicateName, Rule::UnknownPort];
/// How many names a suggestion is sought among.
const MAX_SUGGESTED: usize = 100;

/// The caller drops the findings if the object is a patch.
pub(in crate::analysis) fn check(root: Cursor<'_>, identity: &Identity<'_>) -> Vec<Finding> {
    let places = Places::new(&identity.kind, root);
    let containers = places.select(CONTAINER, "");
    // An operator may add to the pods of its own kinds, and a container without an image is a part
    // of one that is defined elsewhere.
    let is_whole = !containers.is_empty()
        && containers.iter().all(|&container| merge::field(container, "image").is_some());
    if identity.group().contains('.') || !is_whole {
        return Vec::new();
    }
    let selector = merge::select(root, "spec.selector").pop().filter(|_| identity.kind != "Pod");
    if selector.is_none() && identity.group() == "apps" {
        return Vec::new();
    }
    let mut findings = missing_volumes(&places);
    findings.extend(selector.and_then(|selector| selector_mismatch(&places, selector)));
    findings.extend(duplicate_names(&places));
    findings.extend(containers.into_iter().flat_map(unknown_ports));
    findings
}

fn missing_volumes(places: &Places<'_>) -> Vec<Finding> {
    let mounts = places.select(CONTAINER, MOUNTS);
    let members = if mounts.is_empty() { Vec::new() } else { places.members(Some(Part::Volume)) };
    let volumes: Vec<_> = members.iter().map(|member| &*member.name).collect();
    undefined(mounts, &volumes, Rule::MissingVolume, "this pod has no volume")
}

fn unknown_ports(container: Cursor<'_>) -> Vec<Finding> {
    let mut uses = merge::select(container, PROBE_PORTS);
    uses.retain(|port| port.key_text().parse::<u32>().is_err());
    if uses.is_empty() {
        return Vec::new();
    }
    let names: Vec<_> =
        merge::select(container, "ports[].name").into_iter().map(Cursor::key_text).collect();
    undefined(
        uses,
        &names.iter().map(|name| &**name).collect::<Vec<_>>(),
        Rule::UnknownPort,
        "this container has no port",
    )
}

/// A finding for each of `uses` that is not among `names`.
fn undefined(uses: Vec<Cursor<'_>>, names: &[&str], rule: Rule, lead: &str) -> Vec<Finding> {
    if names.iter().any(|name| is_templated(name)) {
        return Vec::new();
    }
    let known: HashSet<_> = names.iter().copied().collect();
    let check = |node: Cursor<'_>| {
        let name = node
            .value()
            .filter(|name| !name.is_empty() && !is_templated(name) && !known.contains(&**name))?;
        let suggestion = suggest(&name, names.iter().copied().take(MAX_SUGGESTED));
        Some(Finding::new(
            rule,
            node.content_range(),
            format!("{lead} named `{}`{suggestion}", clip(&name, 80)),
        ))
    };
    uses.into_iter().filter_map(check).collect()
}

fn selector_mismatch(places: &Places<'_>, selector: Cursor<'_>) -> Option<Finding> {
    // With no labels at all, a kustomization may be meant to add them.
    let written = merge::select(places.template?, "metadata.labels")
        .pop()
        .filter(|labels| labels.kind().is_mapping())?;
    if [selector, written]
        .iter()
        .any(|node| is_templated(&String::from_utf8_lossy(&node.raw_value())))
    {
        return None;
    }
    let selector = Selector::of(selector);
    let miss = selector.first_miss(&selector::labels(Some(written)))?;
    let message = format!(
        "the selector does not match its own pod template, whose label `{}` is missing or differs",
        clip(&miss.key, 80)
    );
    let related = Related::at(written.content_range(), "the template's labels");
    Some(Finding { related, ..Finding::new(Rule::SelectorMismatch, miss.range.clone(), message) })
}

fn duplicate_names(places: &Places<'_>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (what, names) in [
        ("container", places.select(CONTAINER, "name")),
        ("volume", places.select(POD, "volumes[].name")),
    ] {
        let mut seen = HashMap::new();
        for (node, name) in names
            .into_iter()
            .filter_map(|node| Some((node, node.value().filter(|name| !is_templated(name))?)))
        {
            if let Some(first) = seen.get(&name).cloned() {
                let message = format!(
                    "this pod has another {what} named `{}`; expected each name once",
                    clip(&name, 80)
                );
                findings.push(Finding {
                    related: Related::at(first, "first given here"),
                    ..Finding::new(Rule::DuplicateName, node.content_range(), message)
                });
            }
            seen.entry(name).or_insert(node.content_range());
        }
    }
    findings
}
