//! Writes out the types of Kubernetes' built-in kinds, so that the binary holds none of the code that
//! describes them, and reads no schema to validate an object.
//!
//! - `types.rs` has the tables that validation walks.
//! - `kubernetes.tsv` has the descriptions for hover and completion. Each line is a name, a tab and a
//!   JSON Schema. The name is that of a definition, or `apiVersion kind`.

#![expect(clippy::disallowed_methods, reason = "a build script writes its output to disk")]

use std::{error::Error, fmt::Write, path::PathBuf};

use k8s_openapi::{
    Resource, api, apiextensions_apiserver::pkg::apis::apiextensions,
    kube_aggregator::pkg::apis::apiregistration,
};
use serde_json::{Map, Value};

/// JSON Schemas by name.
type Schemas = Map<String, Value>;

macro_rules! kinds {
    ($($($module:ident)::+: $($kind:ident)+;)*) => {{
        let mut generator = schemars::SchemaGenerator::default();
        let mut kinds = Schemas::new();
        $({
            use $($module)::+ as group;
            $(kinds.insert(
                format!("{} {}", group::$kind::API_VERSION, group::$kind::KIND),
                generator.subschema_for::<group::$kind>().to_value(),
            );)+
        })*
        (kinds, generator.definitions().clone())
    }};
}

fn main() -> Result<(), Box<dyn Error>> {
    // The stable kinds that people write. Alpha and beta ones change from release to release.
    let (kinds, definitions) = kinds! {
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
    let folder = PathBuf::from(std::env::var("OUT_DIR")?);
    let mut lines = String::new();
    for (name, schema) in kinds.iter().chain(&definitions) {
        writeln!(lines, "{name}\t{schema}")?;
    }
    std::fs::write(folder.join("kubernetes.tsv"), lines)?;
    std::fs::write(folder.join("types.rs"), tables(&kinds, &definitions)?)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}

/// The source of the tables that `validation/built_in/types.rs` declares.
fn tables(kinds: &Schemas, definitions: &Schemas) -> Result<String, std::fmt::Error> {
    let is_struct = |(_, schema): &(&String, &Value)| schema["properties"].is_object();
    let structs: Vec<_> = definitions.iter().filter(is_struct).collect();
    let names: Vec<_> = structs.iter().map(|(name, _)| name.as_str()).collect();
    let shape_of = |schema| shape(schema, definitions, &names);

    let mut code = format!("pub(super) static STRUCTS: [Struct; {}] = [\n", structs.len());
    for (name, schema) in &structs {
        let required = schema["required"].as_array().map_or(&[][..], Vec::as_slice);
        let properties = schema["properties"].as_object().into_iter().flatten();
        let (mut fields, mut mask) = (String::new(), 0u64);
        for (position, (field, schema)) in properties.enumerate() {
            assert!(position < 64, "the fields of {name} do not fit a mask");
            mask |= u64::from(required.iter().any(|required| required == field)) << position;
            write!(fields, "({field:?}, {}), ", shape_of(schema))?;
        }
        writeln!(code, "Struct {{ name: {name:?}, required: {mask}, fields: &[{fields}] }},")?;
    }
    code += "];\nstatic KINDS: &[(&str, &str, Shape)] = &[\n";
    let mut sorted: Vec<_> =
        kinds.iter().filter_map(|(name, schema)| Some((name.split_once(' ')?, schema))).collect();
    sorted.sort_by_key(|&((api_version, kind), _)| (kind, api_version));
    for ((api_version, kind), schema) in sorted {
        writeln!(code, "({kind:?}, {api_version:?}, {}),", shape_of(schema))?;
    }
    let metadata = serde_json::json!({"$ref": "io.k8s.apimachinery.pkg.apis.meta.v1.ObjectMeta"});
    writeln!(
        code,
        "];\npub(super) const METADATA: Shape = {};",
        shape(&metadata, definitions, &names)
    )?;
    Ok(code)
}

/// The source of the `Shape` for `schema`. A struct is its position among `structs`.
fn shape(schema: &Value, definitions: &Schemas, structs: &[&str]) -> String {
    let inner = |schema| shape(schema, definitions, structs);
    if let Some(name) = schema["$ref"].as_str().and_then(|target| target.rsplit('/').next()) {
        return match (name.rsplit('.').next(), structs.iter().position(|known| *known == name)) {
            (_, Some(position)) => format!("Shape::Struct({position})"),
            (Some("Quantity"), _) => "Shape::Quantity".into(),
            (Some("JSON" | "RawExtension"), _) => "Shape::Any".into(),
            _ => inner(&definitions[name]),
        };
    }
    if let Some([first, second]) = schema["oneOf"].as_array().map(Vec::as_slice) {
        return format!("Shape::Either(&{}, &{})", inner(first), inner(second));
    }
    match (schema["type"].as_str(), schema["format"].as_str()) {
        _ if schema["x-kubernetes-int-or-string"] == true => "Shape::IntOrString".into(),
        (Some("array"), _) => format!("Shape::List(&{})", inner(&schema["items"])),
        (Some("object"), _) => format!("Shape::Map(&{})", inner(&schema["additionalProperties"])),
        (Some("string"), Some("byte")) => "Shape::Bytes".into(),
        (Some("string"), Some("date-time")) => "Shape::Time".into(),
        (Some("string"), _) => "Shape::String".into(),
        (Some("integer"), Some("int32")) => "Shape::Int32".into(),
        (Some("integer"), _) => "Shape::Int64".into(),
        (Some("number"), _) => "Shape::Number".into(),
        (Some("boolean"), _) => "Shape::Boolean".into(),
        _ => "Shape::Any".into(),
    }
}
