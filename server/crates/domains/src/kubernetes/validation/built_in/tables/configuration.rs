//! ConfigMaps, Secrets, quotas and limits.

use base::text::code;

use crate::kubernetes::{
    decode::{Node, Type},
    validation::{built_in::constraint::quantity, report::Report},
};

table! {
    "ConfigMap" {
        "data|binaryData.{}" => Is(&DATA_KEY);
        "" => Custom(keys_are_in_one_place);
        "" => Custom(data_fits);
    }
    "Secret" {
        "data|stringData.{}" => Is(&DATA_KEY);
        "" => Custom(has_keys_of_its_type);
        "stringData" => Custom(docker_configuration), if "type" is "kubernetes.io/dockerconfigjson";
        "" => Custom(data_fits);
    }
    "ResourceQuotaSpec" {
        "hard.{}" => Is(&QUOTA_RESOURCE);
        "hard.*" => AtLeast(0);
        "scopes[]" => OneOf(SCOPES);
    }
    "ScopedResourceSelectorRequirement" {
        "scopeName" => OneOf(SCOPES);
        "operator" => OneOf("In NotIn Exists DoesNotExist");
        "operator" => OneOf("Exists"),
            if "scopeName" is "Terminating NotTerminating BestEffort NotBestEffort CrossNamespacePodAffinity";
    }
    "LimitRangeSpec" {
        "limits" => Optional;
        "limits" => Unique("type");
    }
    "LimitRangeItem" {
        "type" => Custom(limited_type);
        "min|max|default|defaultRequest.{}" => Is(&CONTAINER_RESOURCE), if "type" is "Pod Container";
        "default|defaultRequest" => Forbidden, if "type" is "Pod";
        "" => Custom(limits_in_order);
    }
    "LeaseSpec" {
        "leaseDurationSeconds" => AtLeast(1);
        "leaseTransitions" => AtLeast(0);
    }
}

const SCOPES: &str = "Terminating NotTerminating BestEffort NotBestEffort PriorityClass \
    CrossNamespacePodAffinity VolumeAttributesClass";
const MAX_DATA_BYTES: usize = 1 << 20;
/// How many resources of a limit range are compared with each other.
const MAX_RESOURCES: usize = 100;

/// For each type of Secret, the keys that it needs. Of those joined by `|`, one will do.
const SECRET_KEYS: [(&str, &str); 5] = [
    ("kubernetes.io/tls", "tls.crt tls.key"),
    ("kubernetes.io/dockerconfigjson", ".dockerconfigjson"),
    ("kubernetes.io/dockercfg", ".dockercfg"),
    ("kubernetes.io/basic-auth", "username|password"),
    ("kubernetes.io/ssh-auth", "ssh-privatekey"),
];

fn entries<'a>(object: Node<'a>, field: &str) -> impl Iterator<Item = (Node<'a>, Node<'a>)> {
    object.get(field).into_iter().flat_map(Node::entries)
}

fn keys_are_in_one_place(report: &mut Report, map: Node<'_>) {
    let binary: foldhash::HashSet<_> =
        entries(map, "binaryData").map(|(key, _)| key.text()).collect();
    for (key, _) in entries(map, "data").filter(|(key, _)| binary.contains(&key.text())) {
        report.conflict(key, "`binaryData` has this key too; expected it once");
    }
}

fn data_fits(report: &mut Report, object: Node<'_>) {
    let is_secret = object.string_or("kind", "").is_some_and(|kind| kind == "Secret");
    let (plain, encoded) = if is_secret { ("stringData", "data") } else { ("data", "binaryData") };
    let plain = entries(object, plain).map(|(_, value)| value.text().len());
    let encoded = entries(object, encoded).map(|(_, value)| {
        value.text().bytes().filter(|byte| !b"=\r\n".contains(byte)).count() * 3 / 4
    });
    if object.raw().len() > MAX_DATA_BYTES && plain.chain(encoded).sum::<usize>() > MAX_DATA_BYTES {
        report.conflict(object, "the data is too large; expected at most 1 MiB");
    }
}

fn has_keys_of_its_type(report: &mut Report, secret: Node<'_>) {
    let Some(ty) = secret.get("type") else { return };
    if ty.text() == "kubernetes.io/service-account-token" {
        let key = "kubernetes.io/service-account.name";
        let annotations = secret.get("metadata.annotations");
        if annotations.is_none_or(|all| !all.has_placeholder() && all.entry(key).is_none()) {
            report.absence(ty, format!("a Secret of this type needs the annotation `{key}`"));
        }
    }
    let Some((_, needed)) = SECRET_KEYS.iter().find(|(known, _)| *known == ty.text()) else {
        return;
    };
    let maps = ["data", "stringData"].map(|field| secret.get(field));
    let may_have = |name: &str| {
        maps.iter().flatten().any(|map| {
            map.ty() != Type::Mapping
                || map.entries().any(|(key, _)| key.is_placeholder() || key.text() == name)
        })
    };
    for names in needed.split(' ').filter(|names| !names.split('|').any(may_have)) {
        let names = names.replace('|', "` or `");
        report.absence(ty, format!("a Secret of this type needs the key `{names}`"));
    }
}

/// The message does not quote the value, which is a secret.
fn docker_configuration(report: &mut Report, data: Node<'_>) {
    let is_object = |text: &str| serde_json::from_str::<serde_json::Map<_, _>>(text).is_ok();
    if let Some(value) = data.entry(".dockerconfigjson")
        && value.string().is_some_and(|text| !is_object(&text))
    {
        report.invalid(value, "expected a JSON object in this string");
    }
}

/// A name with a prefix is a type that an extension defines.
fn limited_type(report: &mut Report, ty: Node<'_>) {
    let known = ["Container", "Pod", "PersistentVolumeClaim"];
    if ty.string().is_some_and(|name| !name.contains('/') && !known.contains(&&*name)) {
        report.not_among(ty, known.into_iter());
    }
}

fn limits_in_order(report: &mut Report, item: Node<'_>) {
    const ASCENDING: [&str; 4] = ["min", "defaultRequest", "default", "max"];
    for (position, field) in ASCENDING.iter().enumerate() {
        for (key, value) in entries(item, field).take(MAX_RESOURCES) {
            let is_below = |later: &&&str| {
                let bound = item.get(later).and_then(|bounds| quantity(bounds.entry(&key.text())?));
                bound.is_some_and(|bound| quantity(value) > Some(bound))
            };
            if let Some(later) = ASCENDING[position + 1..].iter().find(is_below) {
                report.conflict(
                    value,
                    format!("this is above the `{later}` for {}", code(key.text())),
                );
            }
        }
    }
}
