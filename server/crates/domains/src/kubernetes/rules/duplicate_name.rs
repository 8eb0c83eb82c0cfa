use std::collections::HashMap;

use base::{
    Finding, Rule, Severity,
    rule::Example,
    text::{clip, is_templated},
};
use semi_index::Cursor;

use crate::kubernetes::{
    object::Places,
    references::{CONTAINER, POD},
};

pub(super) static RULE: Rule = Rule {
    name: "k8s-duplicate-name",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Error),
    explanation: "\
        Two containers, or two volumes, of one pod have the same name.",
    example: Example::yaml(
        "
apiVersion: v1
kind: Pod
metadata: {name: web}
spec:
  initContainers: [{name: app, image: setup}]
  containers: [{name: app, image: app}]
",
        "
apiVersion: v1
kind: Pod
metadata: {name: web}
spec:
  initContainers: [{name: setup, image: setup}]
  containers: [{name: app, image: app}]
",
    ),
    checks: &[&super::OBJECTS],
    ..Rule::DEFAULT
};

pub(super) fn check(workload: &Places<'_>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (noun, nodes) in [
        ("container", workload.select(CONTAINER, "name")),
        ("volume", workload.select(POD, "volumes[].name")),
    ] {
        let mut first_by_name: HashMap<_, Cursor<'_>> = HashMap::new();
        for node in nodes {
            let Some(name) = node.value().filter(|name| !is_templated(name)) else { continue };
            if let Some(first) = first_by_name.get(&name).copied() {
                let name = clip(&name, 80);
                let message =
                    format!("this pod has another {noun} named `{name}`; expected each name once");
                let finding = Finding::new(&RULE, node.content_range(), message);
                findings.push(finding.with_related(first.content_range(), "first given here"));
            } else {
                first_by_name.insert(name, node);
            }
        }
    }
    findings
}
