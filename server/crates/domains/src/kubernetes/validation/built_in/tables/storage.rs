//! Volumes, claims and storage classes.

use crate::kubernetes::{
    decode::{Node, Type},
    syntax::Quantity,
    validation::{
        built_in::constraint::{check_count, check_unique, forbid_together, quantity},
        report::{Cause, Report},
    },
};

table! {
    "core.v1.Volume" {
        "name" => Is(&DNS_LABEL);
        "" => Custom(one_source);
    }
    "HostPathVolumeSource" {
        "type" => OneOf("DirectoryOrCreate Directory FileOrCreate File Socket CharDevice BlockDevice");
    }
    "HostPathVolumeSource LocalVolumeSource" {
        "path" => Is(&FORWARD_PATH);
    }
    "NFSVolumeSource" {
        "path" => Is(&ABSOLUTE_PATH);
    }
    "EmptyDirVolumeSource" {
        "sizeLimit" => AtLeast(0);
    }
    "SecretVolumeSource" {
        "secretName" => Required;
    }
    "SecretVolumeSource ConfigMapVolumeSource DownwardAPIVolumeSource ProjectedVolumeSource" {
        "defaultMode" => Custom(file_mode);
    }
    "KeyToPath DownwardAPIVolumeFile" {
        "mode" => Custom(file_mode);
    }
    "KeyToPath DownwardAPIVolumeFile ClusterTrustBundleProjection" {
        "path" => Is(&FILE_PATH);
    }
    "DownwardAPIVolumeFile" {
        "" => ExactlyOne("fieldRef resourceFieldRef");
        "resourceFieldRef.containerName" => Required;
    }
    "ProjectedVolumeSource" {
        "sources" => Custom(distinct_paths);
    }
    "VolumeProjection" {
        "" => AtMostOne("secret configMap downwardAPI serviceAccountToken clusterTrustBundle podCertificate");
    }
    "ServiceAccountTokenProjection" {
        "expirationSeconds" => Within(600, 4_294_967_296);
    }
    "EphemeralVolumeSource" {
        "volumeClaimTemplate" => Required;
    }
    "ImageVolumeSource" {
        "pullPolicy" => OneOf("Always IfNotPresent Never");
    }
    "CSIVolumeSource CSIPersistentVolumeSource" {
        "driver" => Is(&CSI_DRIVER);
    }
    "ISCSIVolumeSource ISCSIPersistentVolumeSource" {
        "lun" => Optional;
        "lun" => Within(0, 255);
    }
    "AzureDiskVolumeSource" {
        "cachingMode" => OneOf("None ReadOnly ReadWrite");
        "kind" => OneOf("Shared Dedicated Managed");
    }
    "PersistentVolume PersistentVolumeClaim" {
        "spec" => Required;
    }
    "PersistentVolumeSpec PersistentVolumeClaimSpec" {
        "accessModes[]" => OneOf("ReadWriteOnce ReadOnlyMany ReadWriteMany ReadWriteOncePod");
        "accessModes" => Custom(single_pod_access_is_alone);
        "volumeMode" => OneOf("Filesystem Block");
        "storageClassName" => Is(&DNS_SUBDOMAIN);
    }
    "PersistentVolumeClaimSpec" {
        "accessModes" => Required;
        "" => Custom(requests_storage);
        "resources.requests.storage" => Custom(positive);
    }
    "PersistentVolume" {
        "spec.accessModes" => Required;
        "spec.capacity" => Required;
        "spec" => Custom(one_persistent_source);
    }
    "PersistentVolumeSpec" {
        "capacity.{}" => OneOf("storage");
        "capacity.storage" => Custom(positive);
        "persistentVolumeReclaimPolicy" => OneOf("Retain Delete Recycle");
        "nodeAffinity" => Required, if "local" is "+";
        "nodeAffinity.required" => Required;
    }
    "StorageClass" {
        "provisioner" => Is(&ANNOTATION_KEY);
        "reclaimPolicy" => OneOf("Delete Retain");
        "volumeBindingMode" => OneOf("Immediate WaitForFirstConsumer");
    }
    "CSIDriver" {
        "spec" => Optional;
    }
    "CSIDriverSpec" {
        "fsGroupPolicy" => OneOf("ReadWriteOnceWithFSType File None");
        "volumeLifecycleModes[]" => OneOf("Persistent Ephemeral");
    }
    "storage.v1.TokenRequest" {
        "audience" => Optional;
    }
}

/// Every field of a volume but its name is a source. With none, the volume is an empty folder.
fn one_source(report: &mut Report, volume: Node<'_>) {
    forbid_together(report, volume.entries().filter(|(_, value)| value.ty() == Type::Mapping));
}

fn one_persistent_source(report: &mut Report, spec: Node<'_>) {
    const SOURCES: &str = "csi hostPath local nfs iscsi fc awsElasticBlockStore azureDisk azureFile \
        cephfs cinder flexVolume flocker gcePersistentDisk glusterfs photonPersistentDisk \
        portworxVolume quobyte rbd scaleIO storageos vsphereVolume";
    check_count(report, spec, SOURCES, 1, 1);
}

fn distinct_paths(report: &mut Report, sources: Node<'_>) {
    let each = sources.items().flat_map(Node::entries);
    check_unique(report, each.flat_map(|(_, source)| source.each("items")), "path");
}

fn file_mode(report: &mut Report, mode: Node<'_>) {
    if mode.integer().is_some_and(|mode| !(0..=0o777).contains(&mode)) {
        report.unexpected(
            mode,
            "a mode from 0 to 0777 in octal, with a leading 0, or to 511 in decimal",
        );
    }
}

fn single_pod_access_is_alone(report: &mut Report, modes: Node<'_>) {
    let is_single = |mode: &Node<'_>| mode.text() == "ReadWriteOncePod";
    if let Some(single) = modes.items().find(is_single)
        && modes.items().any(|mode| !is_single(&mode) && !mode.is_placeholder())
    {
        report.conflict(single, "`ReadWriteOncePod` cannot be used together with other modes");
    }
}

fn requests_storage(report: &mut Report, claim: Node<'_>) {
    if claim.get("resources.requests.storage").is_none() {
        report.add(Cause::Absence, claim, "a claim needs `resources.requests.storage`");
    }
}

fn positive(report: &mut Report, size: Node<'_>) {
    if quantity(size).is_some_and(|size| size <= Quantity::default()) {
        report.unexpected(size, "more than 0");
    }
}
