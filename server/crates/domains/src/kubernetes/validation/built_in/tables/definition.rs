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
        "additionalProperties" => Custom(only_allows_more), if "properties" is "+";
        "x-kubernetes-list-type" => OneOf("atomic set map");
        "x-kubernetes-map-type" => OneOf("granular atomic");
        "x-kubernetes-list-map-keys" => Required, if "x-kubernetes-list-type" is "map";
        "x-kubernetes-list-map-keys" => Forbidden, if "x-kubernetes-list-type" is "- atomic set";
    }
    "ValidationRule" {
        "reason" => OneOf("FieldValueInvalid FieldValueForbidden FieldValueRequired FieldValueDuplicate");
    }
}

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

fn only_allows_more(report: &mut Report, additional: Node<'_>) {
    if additional.ty() == Type::Mapping || additional.boolean() == Some(false) {
        report.conflict(additional, "`additionalProperties` may only be `true`");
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
