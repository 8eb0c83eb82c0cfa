use base::{
    Finding, Rule, Severity, Suggestion, merge,
    rule::{DocumentContext, Evidence, Example},
};
use semi_index::Cursor;

use crate::kubernetes::{kinds::Api, settings};

pub(super) static RULE: Rule = Rule {
    name: "k8s-api-version",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Warning),
    explanation: "\
        The `apiVersion` of a built-in kind is deprecated or removed. With \
        [`kubernetes-version`](kubernetes.md#kinds-and-versions), a version that this release does \
        not serve is an error.",
    example: Example::yaml(
        "
apiVersion: policy/v1beta1
kind: PodDisruptionBudget
metadata: {name: web}
",
        "
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: web}
",
    ),
    checks: &[&super::OBJECTS],
    evidence: Evidence::OwnTextAndApi,
    ..Rule::DEFAULT
};

/// `api` is that of the object at `root`.
pub(super) fn check(
    context: &DocumentContext<'_>,
    root: Cursor<'_>,
    kind: &str,
    api: &Api,
) -> Option<Finding> {
    let release = settings::release(context.files, &context.file.path);
    let has_come = |own: &_| release.is_none_or(|release| *own <= release);
    let state = match (api.deprecated.filter(has_come), api.removed) {
        _ if !has_come(&api.since) => format!("is new in Kubernetes {}", api.since),
        (_, Some(removed)) if has_come(&removed) => format!("was removed in Kubernetes {removed}"),
        (Some(since), Some(removed)) => {
            format!("is deprecated since Kubernetes {since}, and is removed in {removed}")
        }
        (Some(since), None) => format!("is deprecated since Kubernetes {since}"),
        (None, _) => return None,
    };
    let replacement =
        Api::of_kind(kind).find(|other| other.is_served(release) && other.version != api.version);
    let advice = match replacement {
        Some(other) => format!("; use `{}`", other.version),
        None if kind == "PodSecurityPolicy" => "; use Pod Security Admission".to_owned(),
        None => String::new(),
    };
    let (node, _) = merge::text(root, "apiVersion")?;
    let unserved = release.filter(|_| !api.is_served(release));
    let consequence =
        unserved.map(|release| format!(", so {release} does not serve it")).unwrap_or_default();
    let message = format!("{kind} in `{}` {state}{consequence}{advice}", api.version);
    let severity = if unserved.is_some() { Severity::Error } else { Severity::Warning };
    let finding = Finding { severity, ..Finding::new(&RULE, node.content_range(), message) };
    Some(finding.with_suggestion(replacement.map(|other| Suggestion::respell(node, other.version))))
}
