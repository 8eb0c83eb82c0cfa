use base::{Finding, Rule, Severity, rule::Example};

use super::workload::{Workload, all_at, undefined_names};
use crate::kubernetes::{decode::Node, references::PROBE_PORTS};

pub(super) static RULE: Rule = Rule {
    name: "k8s-unknown-port",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Warning),
    explanation: "\
        A probe names a port that its container does not have. The API server accepts the pod, \
        and the probe never succeeds.",
    example: Example::yaml(
        "
apiVersion: v1
kind: Pod
metadata: {name: web}
spec:
  containers:
    - name: app
      image: app
      ports: [{name: web, containerPort: 80}]
      readinessProbe: {httpGet: {port: http}}
",
        "
apiVersion: v1
kind: Pod
metadata: {name: web}
spec:
  containers:
    - name: app
      image: app
      ports: [{name: web, containerPort: 80}]
      readinessProbe: {httpGet: {port: web}}
",
    ),
    checks: &[&super::OBJECTS],
    ..Rule::DEFAULT
};

pub(super) fn check(workload: &Workload<'_>) -> Vec<Finding> {
    workload.containers.iter().copied().flat_map(check_container).collect()
}

fn check_container(container: Node<'_>) -> Vec<Finding> {
    let mut uses = all_at(container, PROBE_PORTS);
    uses.retain(|port| port.text().parse::<u32>().is_err());
    if uses.is_empty() {
        return Vec::new();
    }
    undefined_names(&RULE, "this container has no port", &uses, &all_at(container, "ports[].name"))
}
