//! Which release serves which built-in kind, under which `apiVersion`.

use std::fmt;

/// A release of Kubernetes 1, by its minor number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Release(u16);

/// The life of some kinds under one `apiVersion`.
pub(super) struct Api {
    pub(super) version: &'static str,
    kinds: &'static str,
    pub(super) since: Release,
    pub(super) deprecated: Option<Release>,
    /// The first release that does not serve it.
    pub(super) removed: Option<Release>,
}

macro_rules! apis {
    ($($version:literal since $since:literal $(deprecated $deprecated:literal)?
        $(removed $removed:literal)?: $kinds:literal;)*) => {
        &[$(Api {
            version: $version,
            kinds: $kinds,
            since: Release($since),
            deprecated: apis!(@release $($deprecated)?),
            removed: apis!(@release $($removed)?),
        }),*]
    };
    (@release) => { None };
    (@release $minor:literal) => { Some(Release($minor)) };
}

/// The versions of a kind are in the order of preference, and the usual kinds come first.
static APIS: &[Api] = apis! {
    "apps/v1" since 9: "Deployment StatefulSet DaemonSet ReplicaSet ControllerRevision";
    "v1" since 0: "Service ConfigMap Secret ServiceAccount Pod Namespace PersistentVolumeClaim \
        PersistentVolume Endpoints LimitRange ResourceQuota ReplicationController PodTemplate Node \
        Event Binding ComponentStatus";
    "rbac.authorization.k8s.io/v1" since 8: "Role RoleBinding ClusterRole ClusterRoleBinding";
    "batch/v1" since 2: "Job";
    "batch/v1" since 21: "CronJob";
    "networking.k8s.io/v1" since 7: "NetworkPolicy";
    "networking.k8s.io/v1" since 19: "Ingress IngressClass";
    "networking.k8s.io/v1" since 33: "IPAddress ServiceCIDR";
    "apiextensions.k8s.io/v1" since 16: "CustomResourceDefinition ConversionReview";
    "autoscaling/v2" since 23: "HorizontalPodAutoscaler";
    "autoscaling/v1" since 2: "HorizontalPodAutoscaler Scale";
    "policy/v1" since 21: "PodDisruptionBudget Eviction";
    "admissionregistration.k8s.io/v1" since 16: "MutatingWebhookConfiguration ValidatingWebhookConfiguration";
    "admissionregistration.k8s.io/v1" since 30: "ValidatingAdmissionPolicy ValidatingAdmissionPolicyBinding";
    "admissionregistration.k8s.io/v1" since 36: "MutatingAdmissionPolicy MutatingAdmissionPolicyBinding";
    "apiregistration.k8s.io/v1" since 10: "APIService";
    "authentication.k8s.io/v1" since 6: "TokenReview TokenRequest";
    "authentication.k8s.io/v1" since 28: "SelfSubjectReview";
    "authorization.k8s.io/v1" since 6:
        "SubjectAccessReview LocalSubjectAccessReview SelfSubjectAccessReview SelfSubjectRulesReview";
    "certificates.k8s.io/v1" since 19: "CertificateSigningRequest";
    "certificates.k8s.io/v1" since 37: "ClusterTrustBundle PodCertificateRequest";
    "coordination.k8s.io/v1" since 14: "Lease";
    "discovery.k8s.io/v1" since 21: "EndpointSlice";
    "events.k8s.io/v1" since 19: "Event";
    "flowcontrol.apiserver.k8s.io/v1" since 29: "FlowSchema PriorityLevelConfiguration";
    "node.k8s.io/v1" since 20: "RuntimeClass";
    "resource.k8s.io/v1" since 34: "DeviceClass ResourceClaim ResourceClaimTemplate ResourceSlice";
    "resource.k8s.io/v1" since 37: "DeviceTaintRule";
    "scheduling.k8s.io/v1" since 14: "PriorityClass";
    "storage.k8s.io/v1" since 6: "StorageClass";
    "storage.k8s.io/v1" since 13: "VolumeAttachment";
    "storage.k8s.io/v1" since 17: "CSINode";
    "storage.k8s.io/v1" since 18: "CSIDriver";
    "storage.k8s.io/v1" since 24: "CSIStorageCapacity";
    "storage.k8s.io/v1" since 34: "VolumeAttributesClass";
    "storagemigration.k8s.io/v1" since 37: "StorageVersionMigration";

    "admissionregistration.k8s.io/v1beta1" since 9 deprecated 16 removed 22:
        "MutatingWebhookConfiguration ValidatingWebhookConfiguration";
    "admissionregistration.k8s.io/v1beta1" since 28 deprecated 31 removed 34:
        "ValidatingAdmissionPolicy ValidatingAdmissionPolicyBinding";
    "admissionregistration.k8s.io/v1alpha1" since 26 removed 32: "ValidatingAdmissionPolicy ValidatingAdmissionPolicyBinding";
    "admissionregistration.k8s.io/v1beta1" since 34: "MutatingAdmissionPolicy MutatingAdmissionPolicyBinding";
    "admissionregistration.k8s.io/v1alpha1" since 32: "MutatingAdmissionPolicy MutatingAdmissionPolicyBinding";
    "apiextensions.k8s.io/v1beta1" since 7 deprecated 16 removed 22: "CustomResourceDefinition";
    "apiregistration.k8s.io/v1beta1" since 7 deprecated 19 removed 22: "APIService";
    "apps/v1beta2" since 8 deprecated 9 removed 16: "Deployment StatefulSet DaemonSet ReplicaSet ControllerRevision";
    "apps/v1beta1" since 5 deprecated 9 removed 16: "Deployment StatefulSet ControllerRevision";
    "authentication.k8s.io/v1beta1" since 4 deprecated 19 removed 22: "TokenReview";
    "authorization.k8s.io/v1beta1" since 2 deprecated 19 removed 22:
        "SubjectAccessReview LocalSubjectAccessReview SelfSubjectAccessReview SelfSubjectRulesReview";
    "autoscaling/v2beta2" since 12 deprecated 23 removed 26: "HorizontalPodAutoscaler";
    "autoscaling/v2beta1" since 8 deprecated 22 removed 25: "HorizontalPodAutoscaler";
    "autoscaling/v2alpha1" since 6 removed 8: "HorizontalPodAutoscaler";
    "batch/v1beta1" since 8 deprecated 21 removed 25: "CronJob";
    "batch/v2alpha1" since 5 removed 21: "CronJob";
    "certificates.k8s.io/v1beta1" since 6 deprecated 19 removed 22: "CertificateSigningRequest";
    "certificates.k8s.io/v1beta1" since 33: "ClusterTrustBundle";
    "certificates.k8s.io/v1beta1" since 35: "PodCertificateRequest";
    "certificates.k8s.io/v1alpha1" since 27 removed 37: "ClusterTrustBundle";
    "certificates.k8s.io/v1alpha1" since 34 removed 35: "PodCertificateRequest";
    "coordination.k8s.io/v1beta1" since 12 deprecated 19 removed 22: "Lease";
    "coordination.k8s.io/v1beta1" since 33: "LeaseCandidate";
    "coordination.k8s.io/v1alpha2" since 32: "LeaseCandidate";
    "discovery.k8s.io/v1beta1" since 17 deprecated 21 removed 25: "EndpointSlice";
    "events.k8s.io/v1beta1" since 8 deprecated 22 removed 25: "Event";
    "flowcontrol.apiserver.k8s.io/v1beta3" since 26 deprecated 29 removed 32: "FlowSchema PriorityLevelConfiguration";
    "flowcontrol.apiserver.k8s.io/v1beta2" since 23 deprecated 26 removed 29: "FlowSchema PriorityLevelConfiguration";
    "flowcontrol.apiserver.k8s.io/v1beta1" since 20 deprecated 23 removed 26: "FlowSchema PriorityLevelConfiguration";
    "flowcontrol.apiserver.k8s.io/v1alpha1" since 18 removed 21: "FlowSchema PriorityLevelConfiguration";
    "networking.k8s.io/v1beta1" since 14 deprecated 19 removed 22: "Ingress";
    "networking.k8s.io/v1beta1" since 18 deprecated 19 removed 22: "IngressClass";
    "networking.k8s.io/v1beta1" since 31 deprecated 34 removed 37: "IPAddress ServiceCIDR";
    "node.k8s.io/v1beta1" since 14 deprecated 22 removed 25: "RuntimeClass";
    "policy/v1beta1" since 5 deprecated 21 removed 25: "PodDisruptionBudget Eviction";
    "policy/v1beta1" since 10 deprecated 21 removed 25: "PodSecurityPolicy";
    "rbac.authorization.k8s.io/v1beta1" since 6 deprecated 17 removed 22: "Role RoleBinding ClusterRole ClusterRoleBinding";
    "rbac.authorization.k8s.io/v1alpha1" since 3 deprecated 17 removed 22: "Role RoleBinding ClusterRole ClusterRoleBinding";
    "resource.k8s.io/v1beta2" since 33 deprecated 36: "DeviceClass ResourceClaim ResourceClaimTemplate ResourceSlice";
    "resource.k8s.io/v1beta2" since 36: "DeviceTaintRule";
    "resource.k8s.io/v1beta1" since 32 deprecated 35: "DeviceClass ResourceClaim ResourceClaimTemplate ResourceSlice";
    "resource.k8s.io/v1alpha3" since 31 removed 34: "DeviceClass ResourceClaim ResourceClaimTemplate ResourceSlice";
    "resource.k8s.io/v1alpha3" since 33: "DeviceTaintRule";
    "resource.k8s.io/v1alpha2" since 27 removed 31: "ResourceClass ResourceClaim ResourceClaimTemplate";
    "scheduling.k8s.io/v1beta1" since 11 deprecated 14 removed 22: "PriorityClass";
    "scheduling.k8s.io/v1alpha1" since 8 deprecated 14 removed 23: "PriorityClass";
    "scheduling.k8s.io/v1beta1" since 37: "Workload PodGroup";
    "settings.k8s.io/v1alpha1" since 6 removed 20: "PodPreset";
    "storage.k8s.io/v1beta1" since 4 deprecated 19 removed 22: "StorageClass VolumeAttachment";
    "storage.k8s.io/v1beta1" since 14 deprecated 19 removed 22: "CSIDriver CSINode";
    "storage.k8s.io/v1beta1" since 21 deprecated 24 removed 27: "CSIStorageCapacity";
    "storage.k8s.io/v1beta1" since 31 deprecated 34 removed 37: "VolumeAttributesClass";
    "storage.k8s.io/v1alpha1" since 29 removed 35: "VolumeAttributesClass";
    "storagemigration.k8s.io/v1beta1" since 35: "StorageVersionMigration";
    "storagemigration.k8s.io/v1alpha1" since 30 removed 35: "StorageVersionMigration";
    "extensions/v1beta1" since 1 deprecated 14 removed 22: "Ingress";
    "extensions/v1beta1" since 1 deprecated 9 removed 16: "Deployment DaemonSet ReplicaSet NetworkPolicy";
    "extensions/v1beta1" since 2 deprecated 11 removed 16: "PodSecurityPolicy";
    "extensions/v1beta1" since 1 removed 6: "Job HorizontalPodAutoscaler";
};

impl Release {
    /// Reads `1.30`, `1.30.2`, `v1.30` or `v1.30.2-eks-1`.
    pub(super) fn parse(text: &str) -> Option<Release> {
        let numbers = text.strip_prefix('v').unwrap_or(text).split(['-', '+']).next()?;
        let numbers: Vec<u16> =
            numbers.split('.').map(|number| number.parse().ok()).collect::<Option<_>>()?;
        match numbers[..] {
            [1, minor] | [1, minor, _] => Some(Release(minor)),
            _ => None,
        }
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "1.{}", self.0)
    }
}

impl Api {
    pub(super) fn find(api_version: &str, kind: &str) -> Option<&'static Api> {
        APIS.iter().find(|api| api.version == api_version && api.has(kind))
    }

    /// The versions of `kind`, best first.
    pub(super) fn of_kind(kind: &str) -> impl Iterator<Item = &'static Api> {
        APIS.iter().filter(move |api| api.has(kind))
    }

    /// All versions of `group`, which is empty for the core group.
    pub(super) fn in_group(group: &str) -> impl Iterator<Item = &'static Api> + Clone {
        APIS.iter().filter(move |api| api.version.starts_with(group) && api.group() == group)
    }

    pub(super) fn all() -> impl Iterator<Item = &'static Api> {
        APIS.iter()
    }

    pub(super) fn group(&self) -> &'static str {
        self.version.split_once('/').map_or("", |(group, _)| group)
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.kinds.split(' ')
    }

    /// Without a `release`, whether the newest one serves it.
    pub(super) fn is_served(&self, release: Option<Release>) -> bool {
        match release {
            Some(release) => self.since <= release && self.removed.is_none_or(|end| release < end),
            None => self.removed.is_none(),
        }
    }

    fn has(&self, kind: &str) -> bool {
        self.kinds.as_bytes().split(|&byte| byte == b' ').any(|own| own == kind.as_bytes())
    }
}
