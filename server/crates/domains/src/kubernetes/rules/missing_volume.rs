use base::{Finding, Rule, Severity, rule::Example};

use super::workload::{Workload, all_at, undefined_names};
use crate::kubernetes::references::MOUNTS;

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

pub(super) fn check(workload: &Workload<'_>) -> Vec<Finding> {
    let mounts = workload.in_containers(MOUNTS);
    if mounts.is_empty() {
        return Vec::new();
    }
    let mut volumes = all_at(workload.pod, "volumes[].name");
    volumes.extend(all_at(workload.root, "spec.volumeClaimTemplates[].metadata.name"));
    // A placeholder in place of a list or a volume may bring any name.
    let lists = [workload.pod.get("volumes"), workload.root.get("spec.volumeClaimTemplates")];
    let parts = lists.into_iter().flatten().flat_map(|list| list.items().chain([list]));
    volumes.extend(parts.filter(|part| part.is_placeholder()));
    undefined_names(&RULE, "this pod has no volume", &mounts, &volumes)
}
