use base::{Finding, Rule, Severity, merge, rule::Example};
use semi_index::Cursor;

use super::undefined_names;
use crate::kubernetes::{
    object::Places,
    references::{CONTAINER, PROBE_PORTS},
};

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

pub(super) fn check(workload: &Places<'_>) -> Vec<Finding> {
    workload.select(CONTAINER, "").into_iter().flat_map(check_container).collect()
}

fn check_container(container: Cursor<'_>) -> Vec<Finding> {
    let mut uses = merge::select(container, PROBE_PORTS);
    uses.retain(|port| port.key_text().parse::<u32>().is_err());
    if uses.is_empty() {
        return Vec::new();
    }
    let names: Vec<_> =
        merge::select(container, "ports[].name").into_iter().map(Cursor::key_text).collect();
    let names: Vec<_> = names.iter().map(|name| &**name).collect();
    undefined_names(&RULE, "this container has no port", uses, &names)
}
