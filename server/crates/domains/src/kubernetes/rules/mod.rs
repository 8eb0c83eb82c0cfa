//! The `k8s-…` rules: mistakes that one object proves by itself.
//!
//! Each rule about workloads is a file with a `RULE` and a `check` function, and a line in the list below. All
//! rules share one [`Check`], so that each object and its pod spec are found only once.

mod api_version;
mod unknown_kind;

use std::collections::HashSet;

use base::{
    Finding, Rule, Suggestion, merge,
    rule::{Check, DocumentCheck, DocumentContext},
    text::{clip, contains, is_templated, nearest, suggest},
};
use semi_index::Cursor;

use super::{
    Identity, kinds::Api, object::Places, references::CONTAINER, schemas::has_several_types,
};
use crate::kustomize::{self, Supplied};

macro_rules! rules {
    ($($rule:ident,)*) => {
        $(mod $rule;)*
        pub(super) static ALL: &[&Rule] = &[&unknown_kind::RULE, &api_version::RULE, $(&$rule::RULE),*];
        const CHECKS: &[fn(&Places<'_>) -> Vec<Finding>] = &[$($rule::check),*];
    };
}

rules! {
    missing_volume,
    selector_mismatch,
    duplicate_name,
    unknown_port,
}

/// How many names are compared in search of a suggestion.
const MAX_SUGGESTED: usize = 100;

static OBJECTS: Check = Check::Document(DocumentCheck {
    check: check_document,
    may_apply: |text, _, _, _| contains(text, "apiVersion"),
    // The API server takes no more than 3 MB.
    max_bytes: 4 << 20,
    too_large: |_| None,
});

fn check_document(context: &DocumentContext<'_>) -> Vec<Finding> {
    let document = context.document;
    let extent = || document.start()..document.next_sibling().map_or(usize::MAX, Cursor::start);
    let has_fixed_shape =
        context.branches.is_none_or(|branches| branches.has_fixed_shape(extent()));
    let mut findings = Vec::new();
    for (root, identity) in document.first_child().into_iter().flat_map(Identity::all_in) {
        if has_several_types(context.file, root) {
            continue;
        }
        findings.extend(match Api::find(&identity.api_version, &identity.kind) {
            Some(api) => api_version::check(context, root, &identity.kind, api),
            None => unknown_kind::check(root, &identity),
        });
        if !has_fixed_shape {
            continue;
        }
        let Some(workload) = whole_workload(root, &identity) else { continue };
        let found: Vec<_> = CHECKS.iter().flat_map(|check| check(&workload)).collect();
        if !found.is_empty() && !kustomize::is_patch(context.files, &context.file.path, root) {
            findings
                .extend(found.into_iter().filter_map(|found| unless_kustomized(context, found)));
        }
    }
    findings
}

/// Drops or lowers a finding about a volume or a label that Kustomize may add.
fn unless_kustomized(context: &DocumentContext<'_>, finding: Finding) -> Option<Finding> {
    let section = match finding.rule {
        rule if rule == &missing_volume::RULE => "volumes",
        // As in `labels` and `commonLabels`.
        rule if rule == &selector_mismatch::RULE => "abels",
        _ => return Some(finding),
    };
    let node = context.file.index.locate_offset(finding.span.range.start);
    let name = node.map(Cursor::key_text).unwrap_or_default();
    match kustomize::supplies(context.files, &context.file.path, &[section, &name]) {
        Supplied::No => Some(finding),
        Supplied::Perhaps => Some(finding.into_warning()),
        Supplied::Yes => None,
    }
}

/// `None` unless the object is a workload that nothing else will add to.
fn whole_workload<'a>(root: Cursor<'a>, identity: &Identity<'_>) -> Option<Places<'a>> {
    // An operator may add to the pods of its own kinds.
    if identity.group().contains('.') {
        return None;
    }
    let places = Places::new(&identity.kind, root);
    let containers = places.select(CONTAINER, "");
    // A container without an image adds to one that is defined elsewhere.
    let is_whole = !containers.is_empty()
        && containers.iter().all(|&container| merge::field(container, "image").is_some())
        && (identity.group() != "apps" || !merge::select(root, "spec.selector").is_empty());
    is_whole.then_some(places)
}

/// A finding for each of `uses` that is not among `names`. `lead` starts its message.
fn undefined_names(
    rule: &'static Rule,
    lead: &str,
    uses: Vec<Cursor<'_>>,
    names: &[&str],
) -> Vec<Finding> {
    if names.iter().any(|name| is_templated(name)) {
        return Vec::new();
    }
    let known: HashSet<_> = names.iter().copied().collect();
    let check = |node: Cursor<'_>| {
        let name = node
            .value()
            .filter(|name| !name.is_empty() && !is_templated(name) && !known.contains(&**name))?;
        let suggestion = suggest(&name, names.iter().copied().take(MAX_SUGGESTED));
        let message = format!("{lead} named `{}`{suggestion}", clip(&name, 80));
        let meant = nearest(&name, names.iter().copied().take(MAX_SUGGESTED));
        Some(
            Finding::new(rule, node.content_range(), message)
                .with_suggestion(meant.map(|meant| Suggestion::respell(node, meant))),
        )
    };
    uses.into_iter().filter_map(check).collect()
}
