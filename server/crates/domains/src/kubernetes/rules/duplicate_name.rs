use base::{Finding, Rule, Severity, rule::Example, text::clip};

use super::workload::{Workload, all_at};
use crate::kubernetes::decode::Node;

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

pub(super) fn check(workload: &Workload<'_>) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (noun, nodes) in [
        ("container", workload.in_containers("name")),
        ("volume", all_at(workload.pod, "volumes[].name")),
    ] {
        if nodes.len() < 2 {
            continue;
        }
        let mut first_by_name = foldhash::HashMap::<_, Node<'_>>::default();
        for node in nodes {
            let Some(name) = node.string() else { continue };
            if let Some(first) = first_by_name.get(&name).copied() {
                let name = clip(&name, 80);
                let message =
                    format!("this pod has another {noun} named `{name}`; expected each name once");
                let finding = Finding::new(&RULE, node.range(), message);
                findings.push(finding.with_related(first.range(), "first given here"));
            } else {
                first_by_name.insert(name, node);
            }
        }
    }
    findings
}
