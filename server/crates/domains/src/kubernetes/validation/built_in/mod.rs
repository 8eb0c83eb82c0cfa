//! Validates an object of a built-in kind, in one pass over its fields.
//!
//! [`types`] gives each field its type, and [`tables`] what else the API server demands of it.

mod constraint;
mod tables;
#[cfg(test)]
mod tests;
mod types;

use base::{Fix, Suggestion};
pub(in crate::kubernetes) use tables::allowed_values;
pub(in crate::kubernetes) use types::Shape;
use types::{METADATA, STRUCTS};

use super::{
    MAX_DEPTH,
    report::{Cause, Report},
};
use crate::kubernetes::{
    decode::{Node, Type},
    syntax::{self, Quantity},
};

/// Where a value is within its object.
#[derive(Clone, Copy, Default)]
struct Place {
    depth: usize,
    /// The API server discards a new object's `status` once it has decoded it.
    is_in_status: bool,
}

pub(super) fn check_object(report: &mut Report, object: Node<'_>, kind: &str, shape: Shape) {
    check(report, object, shape, Place::default());
    tables::check_identity(report, object, Some(kind));
}

/// Checks the `metadata` of a custom resource, or of an object that is embedded in one.
pub(super) fn check_metadata(report: &mut Report, metadata: Node<'_>) {
    check(report, metadata, METADATA, Place::default());
}

/// Checks the name and namespace of a custom resource.
pub(super) fn check_custom_identity(report: &mut Report, object: Node<'_>) {
    tables::check_identity(report, object, None);
}

fn check(report: &mut Report, node: Node<'_>, shape: Shape, place: Place) {
    let inner = Place { depth: place.depth + 1, ..place };
    match (shape, node.ty()) {
        // Null means that the field is not set.
        (Shape::Any, _)
        | (_, Type::Null | Type::Opaque)
        | (Shape::String | Shape::IntOrString, Type::String)
        | (Shape::Boolean, Type::Boolean)
        | (Shape::Number | Shape::Quantity, Type::Integer | Type::Float) => {}
        (Shape::Struct(number), Type::Mapping) => check_struct(report, node, number, place),
        (Shape::List(item), Type::List) => {
            node.items().for_each(|node| check(report, node, *item, inner));
        }
        (Shape::Map(value), Type::Mapping) => {
            for (_, node) in node.entries().filter(|(key, _)| !key.is_patch_directive()) {
                check(report, node, *value, inner);
            }
        }
        (Shape::Either(first, _), Type::Mapping) => check(report, node, *first, place),
        (Shape::Either(_, second), _) => check(report, node, *second, place),
        (Shape::Int32 | Shape::IntOrString, Type::Integer) => check_width(report, node, 32),
        (Shape::Int64, Type::Integer) => check_width(report, node, 64),
        (Shape::Quantity, Type::String) => check_quantity(report, node),
        (Shape::Bytes, Type::String) => check_base64(report, node),
        (Shape::Time, Type::String) => constraint::check_syntax(report, node, &syntax::DATE_TIME),
        _ => {
            let wants_string = matches!(shape, Shape::String | Shape::Bytes);
            report.wrong_type(node, describe(shape), wants_string);
        }
    }
}

fn check_struct(report: &mut Report, mapping: Node<'_>, number: usize, place: Place) {
    if place.depth > MAX_DEPTH {
        return;
    }
    let own = &STRUCTS[number];
    // A bit for each field that has a value, and for each that an unknown key was meant to be.
    let (mut present, mut misspelt) = (0u64, 0u64);
    let mut is_patch = false;
    for (key, value) in mapping.entries() {
        let Some(position) = own.position(key.raw()).or_else(|| own.position(&key.key_text()))
        else {
            is_patch |= key.is_patch_directive();
            let meant = report.unknown_key(key, own.names(u64::MAX));
            misspelt |=
                meant.and_then(|meant| own.position(meant)).map_or(0, |position| 1 << position);
            continue;
        };
        let (name, shape) = own.fields[position];
        let is_status = name == "status" && matches!(shape, Shape::Struct(_));
        let inner = Place { depth: place.depth + 1, is_in_status: place.is_in_status || is_status };
        check(report, value, shape, inner);
        present |= u64::from(value.ty() == Type::List || !value.is_empty()) << position;
    }
    if place.is_in_status || is_patch {
        return;
    }
    let constraints = tables::of_struct(number);
    let missing = constraints.required & !present & !misspelt;
    if missing != 0 {
        own.names(missing).for_each(|name| report.missing(Cause::MissingKey, mapping, &[name]));
    }
    for &(needed, row) in &constraints.rows {
        if needed == 0 || needed & present != 0 {
            row.check(report, mapping);
        }
    }
}

fn check_width(report: &mut Report, node: Node<'_>, bits: u32) {
    let limit = 1 << (bits - 1);
    if node.integer().is_some_and(|integer| !(-limit..limit).contains(&integer)) {
        report.unexpected(node, &format!("an integer of {bits} bits"));
    }
}

fn check_quantity(report: &mut Report, node: Node<'_>) {
    let text = node.text();
    if Quantity::parse(text.trim()).is_none()
        && let Some(problem) = report.unexpected(node, describe(Shape::Quantity))
        && let Some(meant) = Quantity::respelt(&text)
    {
        problem.message += &format!("; did you mean `{meant}`?");
        let fix = Fix { title: format!("Change to `{meant}`"), range: node.range(), text: meant };
        problem.suggestion = Some(Suggestion { fix, is_certain: false });
    }
}

/// The message does not quote the value, which may be a secret.
fn check_base64(report: &mut Report, node: Node<'_>) {
    if !(syntax::BASE64.accepts)(&node.text())
        && let Some(problem) = report.unexpected(node, syntax::BASE64.expected)
    {
        problem.message = "this is not base64; encode it, with its `=` padding".to_owned();
    }
}

fn describe(shape: Shape) -> &'static str {
    match shape {
        Shape::Any => "a value",
        Shape::Boolean => "a boolean",
        Shape::Int32 | Shape::Int64 => "an integer",
        Shape::Number => "a number",
        Shape::String | Shape::Bytes | Shape::Time => "a string",
        Shape::Quantity => "a quantity such as `500m` or `128Mi`",
        Shape::IntOrString => "an integer or a string",
        Shape::List(_) => "a list",
        Shape::Map(_) | Shape::Struct(_) | Shape::Either(..) => "a mapping",
    }
}
