//! Every way in which one object names another, as data. Paths are those of [`merge::select`].
//!
//! [`merge::select`]: crate::analysis::merge::select

use To::*;

/// What an object offers to be named, besides itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Key,
    ServicePort,
    ContainerPort,
    Volume,
    CustomKind,
}

/// What is named at a place. Its paths start from that place.
#[derive(Clone, Copy, Debug)]
pub(super) enum To {
    /// An object of a kind, with its name at a path. A `kind` or `namespace` at the place wins; an
    /// empty kind must be given there.
    Named(&'static str, &'static str),
    /// The same, and a part of that object at a second path.
    NamedPart(&'static str, &'static str, Part, &'static str),
    /// The workloads that the selector at a path matches.
    Pods(&'static str),
    /// The same, and their container ports at a second path.
    PodPorts(&'static str, &'static str),
    /// A part of the same object.
    Own(Part),
    /// A file, or a folder with a kustomization.
    File,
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

/// Kinds, the path of a part's name, and what that part is. A mapping there offers its keys.
pub(super) const PARTS: &[(&str, &str, Part)] = &[
    ("ConfigMap|Secret", "data|binaryData|stringData", Part::Key),
    ("Service", "spec.ports[].name|port", Part::ServicePort),
    (CONTAINER, "ports[].name|containerPort", Part::ContainerPort),
    (POD, "volumes[].name", Part::Volume),
    ("StatefulSet", "spec.volumeClaimTemplates[].metadata.name", Part::Volume),
    ("CustomResourceDefinition", "spec.names.kind", Part::CustomKind),
];

/// Kinds, the path of a place, and what is named there.
pub(super) const REFERENCES: &[(&str, &str, To)] = &[
    (
        CONTAINER,
        "env[].valueFrom.configMapKeyRef",
        NamedPart("ConfigMap", "name", Part::Key, "key"),
    ),
    (CONTAINER, "env[].valueFrom.secretKeyRef", NamedPart("Secret", "name", Part::Key, "key")),
    (CONTAINER, "envFrom[].configMapRef", Named("ConfigMap", "name")),
    (CONTAINER, "envFrom[].secretRef", Named("Secret", "name")),
    (CONTAINER, MOUNTS, Own(Part::Volume)),
    (CONTAINER, PROBE_PORTS, Own(Part::ContainerPort)),
    (POD, "volumes[].configMap", NamedPart("ConfigMap", "name", Part::Key, "items[].key")),
    (POD, "volumes[].secret", NamedPart("Secret", "secretName", Part::Key, "items[].key")),
    (
        POD,
        "volumes[].projected.sources[].configMap",
        NamedPart("ConfigMap", "name", Part::Key, "items[].key"),
    ),
    (
        POD,
        "volumes[].projected.sources[].secret",
        NamedPart("Secret", "name", Part::Key, "items[].key"),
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
        NamedPart("Service", "name", Part::ServicePort, "port.name|number"),
    ),
    (
        "Ingress",
        "spec.rules[].http.paths[].backend.service",
        NamedPart("Service", "name", Part::ServicePort, "port.name|number"),
    ),
    ("Ingress", "spec.tls[]", Named("Secret", "secretName")),
    ("Ingress", "spec", Named("IngressClass", "ingressClassName")),
    (
        "HTTPRoute|GRPCRoute|TLSRoute|TCPRoute|UDPRoute",
        "spec.rules[].backendRefs[]",
        NamedPart("Service", "name", Part::ServicePort, "port"),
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
    (
        "Kustomization|Component",
        "resources|components|bases|crds|configurations|generators|transformers[]",
        File,
    ),
    ("Kustomization|Component", "patchesStrategicMerge[]", File),
    ("Kustomization|Component", "patches|patchesJson6902|replacements[].path", File),
    ("Kustomization|Component", "configMapGenerator|secretGenerator[].files|envs[]", File),
];

/// Whether `kind` is among `kinds`, which `|` parts.
pub(super) fn is_among(kind: &str, kinds: &str) -> bool {
    kinds.split('|').any(|candidate| candidate == kind)
}
