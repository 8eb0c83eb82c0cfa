use base::{Finding, Rule, Severity, rule::Example};

use super::undefined_names;
use crate::kubernetes::{
    object::Places,
    references::{CONTAINER, MOUNTS, MemberKind},
};

pub(super) static RULE: Rule = Rule {
    name: "k8s-missing-volume",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Error),
    explanation: "\
        A container mounts a volume that its pod does not have. Like all the `k8s-…` rules, it \
        needs only the one object, and passes over [patches and templated \
        names](kubernetes.md#findings).",
    example: Example::yaml(
        "
apiVersion: v1
kind: Pod
metadata: {name: web}
spec:
  containers:
    - {name: app, image: app, volumeMounts: [{name: cahce, mountPath: /c}]}
  volumes: [{name: cache, emptyDir: {}}]
",
        "
apiVersion: v1
kind: Pod
metadata: {name: web}
spec:
  containers:
    - {name: app, image: app, volumeMounts: [{name: cache, mountPath: /c}]}
  volumes: [{name: cache, emptyDir: {}}]
",
    ),
    checks: &[&super::OBJECTS],
    ..Rule::DEFAULT
};

pub(super) fn check(workload: &Places<'_>) -> Vec<Finding> {
    let mounts = workload.select(CONTAINER, MOUNTS);
    if mounts.is_empty() {
        return Vec::new();
    }
    let volumes = workload.members(Some(MemberKind::Volume));
    let names: Vec<_> = volumes.iter().map(|volume| &*volume.name).collect();
    undefined_names(&RULE, "this pod has no volume", mounts, &names)
}
