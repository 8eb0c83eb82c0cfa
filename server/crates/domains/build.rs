//! Writes out the schemas of Kubernetes' built-in kinds, so that the binary holds their text and
//! none of the code that makes them.
//!
//! Each line is a name, a tab and a JSON Schema. The name is that of a definition, or
//! `apiVersion kind`.

#![expect(clippy::disallowed_methods, reason = "a build script writes its output to disk")]

use std::{error::Error, fmt::Write, path::PathBuf};

use k8s_openapi::{
    Resource, api, apiextensions_apiserver::pkg::apis::apiextensions,
    kube_aggregator::pkg::apis::apiregistration,
};

macro_rules! kinds {
    ($($($module:ident)::+: $($kind:ident)+;)*) => {{
        let mut generator = schemars::SchemaGenerator::default();
        let mut lines = String::new();
        $({
            use $($module)::+ as group;
            $(
                let schema = serde_json::to_string(&generator.subschema_for::<group::$kind>())?;
                writeln!(lines, "{} {}\t{schema}", group::$kind::API_VERSION, group::$kind::KIND)?;
            )+
        })*
        for (name, schema) in generator.definitions() {
            writeln!(lines, "{name}\t{schema}")?;
        }
        lines
    }};
}

fn main() -> Result<(), Box<dyn Error>> {
    // The stable kinds that people write. Alpha and beta ones change from release to release.
    let lines = kinds! {
        api::admissionregistration::v1: MutatingAdmissionPolicy MutatingAdmissionPolicyBinding
            MutatingWebhookConfiguration ValidatingAdmissionPolicy ValidatingAdmissionPolicyBinding
            ValidatingWebhookConfiguration;
        api::apps::v1: ControllerRevision DaemonSet Deployment ReplicaSet StatefulSet;
        api::authentication::v1: TokenRequest TokenReview;
        api::authorization::v1: LocalSubjectAccessReview SelfSubjectAccessReview
            SelfSubjectRulesReview SubjectAccessReview;
        api::autoscaling::v1: HorizontalPodAutoscaler;
        api::autoscaling::v2: HorizontalPodAutoscaler;
        api::batch::v1: CronJob Job;
        api::certificates::v1: CertificateSigningRequest ClusterTrustBundle PodCertificateRequest;
        api::coordination::v1: Lease;
        api::core::v1: Binding ConfigMap Endpoints Event LimitRange Namespace Node PersistentVolume
            PersistentVolumeClaim Pod PodTemplate ReplicationController ResourceQuota Secret Service
            ServiceAccount;
        api::discovery::v1: EndpointSlice;
        api::events::v1: Event;
        api::flowcontrol::v1: FlowSchema PriorityLevelConfiguration;
        api::networking::v1: IPAddress Ingress IngressClass NetworkPolicy ServiceCIDR;
        api::node::v1: RuntimeClass;
        api::policy::v1: Eviction PodDisruptionBudget;
        api::rbac::v1: ClusterRole ClusterRoleBinding Role RoleBinding;
        api::resource::v1: DeviceClass DeviceTaintRule ResourceClaim ResourceClaimTemplate
            ResourceSlice;
        api::scheduling::v1: PriorityClass;
        api::storage::v1: CSIDriver CSINode CSIStorageCapacity StorageClass VolumeAttachment
            VolumeAttributesClass;
        api::storagemigration::v1: StorageVersionMigration;
        apiextensions::v1: CustomResourceDefinition;
        apiregistration::v1: APIService;
    };
    std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("kubernetes.tsv"), lines)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
