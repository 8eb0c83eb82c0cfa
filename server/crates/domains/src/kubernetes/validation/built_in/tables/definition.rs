//! CustomResourceDefinitions, and the structural schemas in them.

use crate::kubernetes::{
    decode::{Node, Type},
    validation::{
        MAX_DEPTH,
        report::{Cause, Report},
    },
};

table! {
    "CustomResourceDefinition" {
        "" => Custom(named_after_its_plural);
        "" => Custom(reserved_group_is_approved);
    }
    "CustomResourceDefinitionSpec" {
        "group" => Is(&DOMAIN);
        "scope" => OneOf("Namespaced Cluster");
        "versions" => Required;
        "versions" => Unique("name");
        "versions" => Custom(one_storage_version);
        "preserveUnknownFields" => Forbidden;
    }
    "CustomResourceDefinitionNames" {
        "plural|singular" => Is(&IDENTIFIER);
        "shortNames|categories[]" => Is(&IDENTIFIER);
        "kind|listKind" => Is(&KIND);
    }
    "CustomResourceDefinitionVersion" {
        "name" => Is(&IDENTIFIER);
        "served|storage" => Optional;
        "schema" => Required;
        "deprecationWarning" => Forbidden, if "deprecated" is "- false";
    }
    "CustomResourceValidation" {
        "openAPIV3Schema" => Required;
        "openAPIV3Schema.type" => OneOf("object");
        "openAPIV3Schema" => Custom(structural_schema);
    }
    "CustomResourceColumnDefinition" {
        "type" => OneOf("string integer number boolean date");
        "format" => OneOf("int32 int64 float double byte date date-time password");
        "jsonPath" => Is(&JSON_PATH);
    }
    "CustomResourceSubresourceScale" {
        "specReplicasPath|statusReplicasPath|labelSelectorPath" => Is(&JSON_PATH);
    }
    "CustomResourceConversion" {
        "strategy" => OneOf("None Webhook");
        "webhook" => Required, if "strategy" is "Webhook";
        "webhook.clientConfig" => Required, if "strategy" is "Webhook";
        "webhook" => Forbidden, if "strategy" is "None";
    }
    "JSONSchemaProps" {
        "type" => OneOf("object array string integer number boolean");
        "pattern" => Is(&GO_PATTERN);
        "$ref|id|definitions|dependencies|patternProperties|additionalItems|uniqueItems" => Forbidden;
        "" => Custom(only_allows_more), if "additionalProperties" is "+";
        "" => Custom(default_has_its_type), if "default" is "+";
        "" => Custom(map_keys_are_always_set), if "x-kubernetes-list-type" is "map";
        "x-kubernetes-list-type" => OneOf("atomic set map");
        "x-kubernetes-map-type" => OneOf("granular atomic");
        "x-kubernetes-list-map-keys" => Required, if "x-kubernetes-list-type" is "map";
        "x-kubernetes-list-map-keys" => Forbidden, if "x-kubernetes-list-type" is "- atomic set";
    }
    "ValidationRule" {
        "reason" => OneOf("FieldValueInvalid FieldValueForbidden FieldValueRequired FieldValueDuplicate");
    }
}

/// How many keys of a list of the type `map` are looked at.
const MAX_MAP_KEYS: usize = 20;

fn named_after_its_plural(report: &mut Report, definition: Node<'_>) {
    super::metadata::check_derived_name(report, definition, ["spec.names.plural", "spec.group"]);
}

fn reserved_group_is_approved(report: &mut Report, definition: Node<'_>) {
    const KEY: &str = "api-approved.kubernetes.io";
    let is_reserved = |group: &str| {
        [".k8s.io", ".kubernetes.io"].iter().any(|end| format!(".{group}").ends_with(end))
    };
    let annotations = definition.get("metadata.annotations");
    if let Some(group) = definition.get("spec.group").filter(|group| is_reserved(&group.text()))
        && annotations.is_none_or(|all| !all.has_placeholder() && all.entry(KEY).is_none())
    {
        report.absence(group, format!("a group of Kubernetes' own needs the annotation `{KEY}`"));
    }
}

fn one_storage_version(report: &mut Report, versions: Node<'_>) {
    let flags = versions.items().filter_map(|version| version.get("storage"));
    let mut stored = flags.clone().filter(|flag| flag.boolean() == Some(true));
    match (stored.next(), stored.next()) {
        (_, Some(second)) => {
            report.conflict(second, "an earlier version is stored; expected only one")
        }
        (None, _)
            if versions.ty() == Type::List
                && flags.clone().all(|flag| flag.ty() == Type::Boolean) =>
        {
            report.absence(versions, "no version has `storage: true`; expected one");
        }
        _ => {}
    }
}

fn only_allows_more(report: &mut Report, schema: Node<'_>) {
    if schema.get("properties").is_some_and(|properties| properties.entries().next().is_some())
        && let Some(additional) = schema.get("additionalProperties")
        && additional.boolean() != Some(true)
    {
        report.conflict(additional, "only `true` is allowed beside `properties`");
    }
}

fn default_has_its_type(report: &mut Report, schema: Node<'_>) {
    let (Some(default), Some(ty)) = (schema.get("default"), schema.string_or("type", "")) else {
        return;
    };
    let is_other = match &*ty {
        _ if schema.is_true("x-kubernetes-int-or-string") => false,
        "string" => default.ty() != Type::String,
        "boolean" => default.ty() != Type::Boolean,
        "integer" => default.ty() != Type::Integer,
        "number" => default.number().is_none(),
        "array" => default.ty() != Type::List,
        "object" => default.ty() != Type::Mapping,
        _ => false,
    };
    if is_other {
        report.wrong_type(default, &format!("a value of the type `{ty}`"), ty == "string");
    }
}

fn map_keys_are_always_set(report: &mut Report, list: Node<'_>) {
    let Some(item) = list.get("items").filter(|item| item.ty() == Type::Mapping) else { return };
    for key in list.each("x-kubernetes-list-map-keys").take(MAX_MAP_KEYS) {
        let name = key.text();
        let property = item.get("properties").and_then(|all| all.entry(&name));
        let has_default = property.is_some_and(|own| own.entry("default").is_some());
        if !has_default && !item.each("required").any(|required| required.text() == name) {
            report.absence(key, "each key must be required in the items, or have a default");
        }
    }
}

/// Each field has a type, and each list says what its items are.
fn structural_schema(report: &mut Report, root: Node<'_>) {
    let mut pending = vec![(root, 0)];
    while let Some((schema, depth)) = pending.pop() {
        if schema.ty() != Type::Mapping || depth > MAX_DEPTH {
            continue;
        }
        let (mut ty, mut has_items, mut takes_any_type) = (None, false, false);
        for (key, value) in schema.entries().filter(|(_, value)| !value.is_empty()) {
            match &*key.text() {
                "type" => ty = Some(value),
                "properties" => {
                    pending.extend(value.entries().map(|(_, field)| (field, depth + 1)))
                }
                "items" | "additionalProperties" => {
                    has_items |= key.text() == "items";
                    pending.push((value, depth + 1));
                }
                "x-kubernetes-int-or-string" | "x-kubernetes-preserve-unknown-fields" | "$ref" => {
                    takes_any_type |= value.boolean() != Some(false);
                }
                _ => {}
            }
        }
        match ty {
            None if !takes_any_type => report.missing(Cause::Absence, schema, &["type"]),
            Some(ty) if !has_items && ty.text() == "array" => {
                report.missing(Cause::Absence, schema, &["items"]);
            }
            _ => {}
        }
    }
}
