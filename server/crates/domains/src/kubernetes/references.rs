//! Every way in which one object names another, as data. Paths are those of [`merge::select`].
//!
//! [`merge::select`]: base::merge::select

use Link::*;

/// A thing within an object that other objects can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MemberKind {
    Key,
    ServicePort,
    ContainerPort,
    Volume,
    CustomKind,
}

/// What a place in an object refers to. The paths here start from that place.
#[derive(Clone, Copy, Debug)]
pub(super) enum Link {
    /// An object of a kind, with its name at a path. A `kind` or `namespace` at the place wins; an
    /// empty kind must be given there.
    Named(&'static str, &'static str),
    /// The same, and a member of that object at a second path.
    NamedMember(&'static str, &'static str, MemberKind, &'static str),
    /// The workloads that the selector at a path matches.
    Pods(&'static str),
    /// The same, and their container ports at a second path.
    PodPorts(&'static str, &'static str),
    /// A member of the same object.
    Own(MemberKind),
}

/// Stands for the pod spec of any workload, and starts paths there.
pub(super) const POD: &str = "pod spec";

/// Each workload, and the path of its pod template.
pub(super) const WORKLOADS: &[(&str, &str)] = &[
    ("Pod", ""),
    ("PodTemplate", "template"),
    (
        "Deployment|StatefulSet|DaemonSet|ReplicaSet|ReplicationController|Job|Rollout|DeploymentConfig",
        "spec.template",
    ),
    ("CronJob", "spec.jobTemplate.spec.template"),
];

/// Stands for each container of a pod spec, and starts paths there.
pub(super) const CONTAINER: &str = "container";
pub(super) const CONTAINERS: &str = "containers|initContainers|ephemeralContainers[]";
pub(super) const MOUNTS: &str = "volumeMounts|volumeDevices[].name";
pub(super) const PROBE_PORTS: &str =
    "livenessProbe|readinessProbe|startupProbe.httpGet|tcpSocket.port";

/// Object kinds, the path of a member's name, and the kind of member. If the path leads to a
/// mapping, each of its keys is a member.
pub(super) const MEMBERS: &[(&str, &str, MemberKind)] = &[
    ("ConfigMap|Secret", "data|binaryData|stringData", MemberKind::Key),
    ("Service", "spec.ports[].name|port", MemberKind::ServicePort),
    (CONTAINER, "ports[].name|containerPort", MemberKind::ContainerPort),
    (POD, "volumes[].name", MemberKind::Volume),
    ("StatefulSet", "spec.volumeClaimTemplates[].metadata.name", MemberKind::Volume),
    ("CustomResourceDefinition", "spec.names.kind", MemberKind::CustomKind),
];

/// Object kinds, the path of a place, and what that place refers to.
pub(super) const REFERENCES: &[(&str, &str, Link)] = &[
    (
        CONTAINER,
        "env[].valueFrom.configMapKeyRef",
        NamedMember("ConfigMap", "name", MemberKind::Key, "key"),
    ),
    (
        CONTAINER,
        "env[].valueFrom.secretKeyRef",
        NamedMember("Secret", "name", MemberKind::Key, "key"),
    ),
    (CONTAINER, "envFrom[].configMapRef", Named("ConfigMap", "name")),
    (CONTAINER, "envFrom[].secretRef", Named("Secret", "name")),
    (CONTAINER, MOUNTS, Own(MemberKind::Volume)),
    (CONTAINER, PROBE_PORTS, Own(MemberKind::ContainerPort)),
    (POD, "volumes[].configMap", NamedMember("ConfigMap", "name", MemberKind::Key, "items[].key")),
    (POD, "volumes[].secret", NamedMember("Secret", "secretName", MemberKind::Key, "items[].key")),
    (
        POD,
        "volumes[].projected.sources[].configMap",
        NamedMember("ConfigMap", "name", MemberKind::Key, "items[].key"),
    ),
    (
        POD,
        "volumes[].projected.sources[].secret",
        NamedMember("Secret", "name", MemberKind::Key, "items[].key"),
    ),
    (POD, "volumes[].csi.nodePublishSecretRef", Named("Secret", "name")),
    (POD, "volumes[].persistentVolumeClaim", Named("PersistentVolumeClaim", "claimName")),
    (POD, "imagePullSecrets[]", Named("Secret", "name")),
    (POD, "", Named("ServiceAccount", "serviceAccountName|serviceAccount")),
    (POD, "", Named("PriorityClass", "priorityClassName")),
    (POD, "", Named("RuntimeClass", "runtimeClassName")),
    ("ServiceAccount", "secrets|imagePullSecrets[]", Named("Secret", "name")),
    ("StatefulSet", "spec", Named("Service", "serviceName")),
    ("Service", "spec", PodPorts("selector", "ports[].targetPort")),
    ("PodDisruptionBudget", "spec", Pods("selector")),
    ("NetworkPolicy", "spec", Pods("podSelector")),
    ("NetworkPolicy", "spec.ingress|egress[].from|to[]", Pods("podSelector")),
    (
        "Ingress",
        "spec.defaultBackend.service",
        NamedMember("Service", "name", MemberKind::ServicePort, "port.name|number"),
    ),
    (
        "Ingress",
        "spec.rules[].http.paths[].backend.service",
        NamedMember("Service", "name", MemberKind::ServicePort, "port.name|number"),
    ),
    ("Ingress", "spec.tls[]", Named("Secret", "secretName")),
    ("Ingress", "spec", Named("IngressClass", "ingressClassName")),
    (
        "HTTPRoute|GRPCRoute|TLSRoute|TCPRoute|UDPRoute",
        "spec.rules[].backendRefs[]",
        NamedMember("Service", "name", MemberKind::ServicePort, "port"),
    ),
    (
        "HTTPRoute|GRPCRoute|TLSRoute|TCPRoute|UDPRoute",
        "spec.parentRefs[]",
        Named("Gateway", "name"),
    ),
    ("Gateway", "spec.listeners[].tls.certificateRefs[]", Named("Secret", "name")),
    ("RoleBinding|ClusterRoleBinding", "roleRef", Named("", "name")),
    ("RoleBinding|ClusterRoleBinding", "subjects[]", Named("", "name")),
    ("HorizontalPodAutoscaler|ScaledObject", "spec.scaleTargetRef", Named("Deployment", "name")),
    ("VerticalPodAutoscaler", "spec.targetRef", Named("", "name")),
    ("PersistentVolumeClaim", "spec", Named("StorageClass", "storageClassName")),
    ("PersistentVolumeClaim", "spec", Named("PersistentVolume", "volumeName")),
];

/// Whether `kind` is among `kinds`, which are separated by `|`.
pub(super) fn is_among(kind: &str, kinds: &str) -> bool {
    kinds.split('|').any(|candidate| candidate == kind)
}
