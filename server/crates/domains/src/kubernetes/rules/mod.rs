//! The `k8s-…` rules: mistakes that one object proves by itself.
//!
//! Each rule about workloads is a file with a `RULE` and a `check` function, and a line in the list below. All
//! rules share one [`Check`], so that each object and its pod spec are found only once.

mod api_version;
mod unknown_kind;
mod workload;

use base::{
    Finding, Rule,
    rule::{Check, DocumentCheck, DocumentContext},
    text::contains,
};
use semi_index::Cursor;
use workload::Workload;

use super::{Identity, decode::Tree, kinds::Api, schemas::has_several_types};
use crate::kustomize::{self, Supplied};

macro_rules! rules {
    ($($rule:ident,)*) => {
        $(mod $rule;)*
        pub(super) static ALL: &[&Rule] = &[&unknown_kind::RULE, &api_version::RULE, $(&$rule::RULE),*];
        const CHECKS: &[fn(&Workload<'_>) -> Vec<Finding>] = &[$($rule::check),*];
    };
}

rules! {
    missing_volume,
    selector_mismatch,
    duplicate_name,
    unknown_port,
}

static OBJECTS: Check = Check::Document(DocumentCheck {
    check: check_document,
    may_apply: |text, _, _, _| contains(text, "apiVersion"),
    // The API server takes no more than 3 MB.
    max_bytes: 4 << 20,
    too_large: |_| None,
});

fn check_document(context: &DocumentContext<'_>) -> Vec<Finding> {
    let DocumentContext { file, document, files, .. } = *context;
    let mut objects = document.first_child().map(Identity::all_in).unwrap_or_default();
    objects.retain(|&(root, _)| !has_several_types(file, root));
    let check_type = |(root, identity): &(Cursor<'_>, Identity<'_>)| match Api::find(
        &identity.api_version,
        &identity.kind,
    ) {
        Some(api) => api_version::check(context, *root, &identity.kind, api),
        None => unknown_kind::check(*root, identity),
    };
    let mut findings: Vec<_> = objects.iter().filter_map(check_type).collect();

    objects.retain(|(_, identity)| Workload::template_path(identity).is_some());
    let extent = || document.start()..document.next_sibling().map_or(usize::MAX, Cursor::start);
    if objects.is_empty()
        || context.branches.is_some_and(|branches| !branches.has_fixed_shape(extent()))
    {
        return findings;
    }
    let Ok(mut tree) = Tree::new(file, document) else { return findings };
    if let Some(branches) = context.branches {
        tree.hide_uncertain(branches);
    }
    let node_of = tree.objects();
    for (root, identity) in objects {
        let Some(workload) = node_of(root).and_then(|own| Workload::whole(own, &identity)) else {
            continue;
        };
        let found: Vec<_> = CHECKS.iter().flat_map(|check| check(&workload)).collect();
        if !found.is_empty() && !kustomize::is_patch(files, &file.path, root) {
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
