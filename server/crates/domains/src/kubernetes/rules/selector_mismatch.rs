use base::{Finding, Rule, Severity, rule::Example, text::clip};

use super::workload::Workload;
use crate::kubernetes::{
    decode::{Node, Type},
    selector::{self, Selector},
};

/// How many labels of a selector are compared without a table.
const FEW_LABELS: usize = 16;

pub(super) static RULE: Rule = Rule {
    name: "k8s-selector-mismatch",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Error),
    explanation: "\
        A workload's selector does not match its own pod template, so the API server rejects it.",
    example: Example::yaml(
        "
apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec:
  selector: {matchLabels: {app: web}}
  template:
    metadata: {labels: {app: www}}
    spec: {containers: [{name: app, image: app}]}
",
        "
apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec:
  selector: {matchLabels: {app: web}}
  template:
    metadata: {labels: {app: web}}
    spec: {containers: [{name: app, image: app}]}
",
    ),
    checks: &[&super::OBJECTS],
    ..Rule::DEFAULT
};

pub(super) fn check(workload: &Workload<'_>) -> Vec<Finding> {
    mismatch(workload).into_iter().collect()
}

fn mismatch(workload: &Workload<'_>) -> Option<Finding> {
    let is_pod = workload.root.range() == workload.template.range();
    let selector = workload.root.get("spec.selector").filter(|_| !is_pod)?;
    let labels =
        workload.template.get("metadata.labels").filter(|labels| labels.ty() == Type::Mapping)?;
    if is_plainly_met(selector, labels) || selector.has_placeholder() || labels.has_placeholder() {
        return None;
    }
    let (selector, labels) = (Selector::of(selector.cursor()?), labels.cursor()?);
    let unmet = selector.first_unmet(&selector::labels(Some(labels)))?;
    let message = format!(
        "the selector does not match its own pod template, whose label `{}` is missing or differs",
        clip(&unmet.key, 80)
    );
    let finding = Finding::new(&RULE, unmet.range.clone(), message);
    Some(finding.with_related(labels.content_range(), "the template's labels"))
}

/// The usual case: the selector has a few labels and no expression, and the template has them all.
fn is_plainly_met(selector: Node<'_>, labels: Node<'_>) -> bool {
    let wanted = selector.get("matchLabels").unwrap_or(selector).entries();
    let is_there = |(key, value): (Node<'_>, Node<'_>)| {
        labels.entry(&key.text()).is_some_and(|own| own.text() == value.text())
    };
    selector.get("matchExpressions").is_none()
        && wanted.enumerate().all(|(position, label)| position < FEW_LABELS && is_there(label))
}
