//! Names, labels, annotations and selectors.

use crate::kubernetes::{
    decode::{Node, Type},
    syntax,
    validation::{
        built_in::constraint::check_syntax,
        report::{Cause, Report},
    },
};

table! {
    "ObjectMeta" {
        "labels.{}" => Is(&QUALIFIED_NAME);
        "labels.*" => Is(&LABEL_VALUE);
        "annotations.{}" => Is(&ANNOTATION_KEY);
        "annotations" => Custom(annotations_fit);
        "finalizers[]" => Is(&QUALIFIED_NAME);
        "ownerReferences" => Custom(one_controller);
    }
    "LabelSelector" {
        "matchLabels.{}" => Is(&QUALIFIED_NAME);
        "matchLabels.*" => Is(&LABEL_VALUE);
    }
    "LabelSelectorRequirement" {
        "operator" => OneOf("In NotIn Exists DoesNotExist");
        "values[]" => Is(&LABEL_VALUE);
    }
    "NodeSelectorRequirement" {
        "operator" => OneOf("In NotIn Exists DoesNotExist Gt Lt");
        "values" => Required, if "operator" is "Gt Lt";
        "values" => MaxItems(1), if "operator" is "Gt Lt";
    }
    "LabelSelectorRequirement NodeSelectorRequirement" {
        "key" => Is(&QUALIFIED_NAME);
    }
    "LabelSelectorRequirement NodeSelectorRequirement ScopedResourceSelectorRequirement" {
        "values" => Required, if "operator" is "In NotIn";
        "values" => Forbidden, if "operator" is "Exists DoesNotExist";
    }
    "LocalObjectReference" {
        "name" => Optional;
    }
    "LocalSubjectAccessReview SelfSubjectAccessReview SelfSubjectRulesReview SubjectAccessReview \
     authentication.v1.TokenRequest TokenReview" {
        "metadata" => Optional;
    }
}

const MAX_ANNOTATION_BYTES: usize = 256 << 10;

/// Checks the name and namespace of a whole object. `kind` is `None` for a custom resource.
pub(in crate::kubernetes::validation) fn check_identity(
    report: &mut Report,
    object: Node<'_>,
    kind: Option<&str>,
) {
    // These are questions to the API server, which stores nothing.
    if kind.is_some_and(|kind| kind.ends_with("Review") || kind == "TokenRequest") {
        return;
    }
    // The type of a built-in kind requires the key. A custom kind without it is a tool's own file.
    let Some(metadata) = object.get("metadata") else { return };
    let syntax = match kind.unwrap_or_default() {
        "Namespace" | "Service" | "StatefulSet" => &syntax::DNS_LABEL,
        "CronJob" => &syntax::CRON_JOB_NAME,
        "CSIDriver" => &syntax::CSI_DRIVER,
        "Role" | "ClusterRole" | "RoleBinding" | "ClusterRoleBinding" => &syntax::PATH_SEGMENT,
        "PodDisruptionBudget" | "APIService" | "IPAddress" | "Event" => &syntax::PATH_SEGMENT,
        "CertificateSigningRequest" | "ClusterTrustBundle" => &syntax::PATH_SEGMENT,
        _ => &syntax::DNS_SUBDOMAIN,
    };
    let known = report.problems.len();
    match (metadata.get("name"), metadata.get("generateName")) {
        (Some(name), _) => check_syntax(report, name, syntax),
        (None, Some(prefix)) => {
            // The API server cuts a long prefix short, and adds five characters.
            let name = prefix.text().chars().take(47).chain("aaaaa".chars()).collect::<String>();
            if !(syntax.accepts)(&name) {
                check_syntax(report, prefix, syntax);
            }
        }
        (None, None) if metadata.ty() == Type::Mapping => {
            report.missing(Cause::Absence, metadata, &["name"]);
        }
        (None, None) => {}
    }
    if let Some(namespace) = metadata.get("namespace") {
        check_syntax(report, namespace, &syntax::DNS_LABEL);
    }
    // A patch that has a target carries a name that is never read.
    for problem in &mut report.problems[known..] {
        problem.cause = problem.cause.max(Cause::Identity);
    }
}

fn annotations_fit(report: &mut Report, annotations: Node<'_>) {
    let size = |(key, value): (Node<'_>, Node<'_>)| key.text().len() + value.text().len();
    if annotations.raw().len() > MAX_ANNOTATION_BYTES / 2
        && annotations.entries().map(size).sum::<usize>() > MAX_ANNOTATION_BYTES
    {
        report.conflict(annotations, "the annotations are too large; expected at most 256 KiB");
    }
}

fn one_controller(report: &mut Report, owners: Node<'_>) {
    if let Some(second) = owners.items().filter(|owner| owner.is_true("controller")).nth(1) {
        report.conflict(second, "an earlier owner is the controller; expected at most one");
    }
}

/// Checks that the object's name is the values at two paths, joined by a dot.
pub(super) fn check_derived_name(report: &mut Report, object: Node<'_>, paths: [&str; 2]) {
    if let [Some(first), Some(second)] = paths.map(|path| object.get(path)?.string())
        && let Some(name) = object.get("metadata.name")
        && name.string().is_some_and(|name| name != format!("{first}.{second}"))
    {
        let (expected, [one, other]) = (base::text::code(format!("{first}.{second}")), paths);
        report.conflict(name, format!("expected the name {expected}, from `{one}` and `{other}`"));
    }
}
