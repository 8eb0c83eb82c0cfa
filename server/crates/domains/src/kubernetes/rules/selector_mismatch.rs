use base::{
    Finding, Rule, Severity, merge,
    rule::Example,
    text::{clip, is_templated},
};

use crate::kubernetes::{
    object::Places,
    selector::{self, Selector},
};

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

pub(super) fn check(workload: &Places<'_>) -> Vec<Finding> {
    mismatch(workload).into_iter().collect()
}

fn mismatch(workload: &Places<'_>) -> Option<Finding> {
    let selector =
        merge::select(workload.root, "spec.selector").pop().filter(|_| workload.kind != "Pod")?;
    // With no labels at all, a kustomization may be meant to add them.
    let labels = merge::select(workload.template?, "metadata.labels")
        .pop()
        .filter(|labels| labels.kind().is_mapping())?;
    if [selector, labels]
        .iter()
        .any(|node| is_templated(&String::from_utf8_lossy(&node.raw_value())))
    {
        return None;
    }
    let selector = Selector::of(selector);
    let unmet = selector.first_unmet(&selector::labels(Some(labels)))?;
    let message = format!(
        "the selector does not match its own pod template, whose label `{}` is missing or differs",
        clip(&unmet.key, 80)
    );
    let finding = Finding::new(&RULE, unmet.range.clone(), message);
    Some(finding.with_related(labels.content_range(), "the template's labels"))
}
