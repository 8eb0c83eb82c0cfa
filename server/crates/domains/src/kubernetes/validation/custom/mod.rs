//! Validates a custom resource against the schema of its definition, as the API server does: nulls
//! are dropped and defaults filled in before anything is required.

mod formats;
mod keywords;
mod rules;
mod schema;
mod value;

pub(in crate::kubernetes) use schema::Schema;
use schema::{Keyword, UnknownKeys};

use super::{
    built_in,
    report::{Cause, Report},
};
use crate::kubernetes::{
    cel::Budget,
    decode::{Node, Type},
};

/// What it takes from the budget to check one node against one branch of `anyOf` or its like.
const BRANCH_COST: usize = 4;

struct Validator<'a> {
    report: &'a mut Report,
    budget: &'a mut Budget,
    /// False within a value that the API server discards, where only unknown keys matter.
    is_stored: bool,
}

pub(super) fn check_object(report: &mut Report, object: Node<'_>, schema: &Schema) {
    Validator { report, budget: &mut Budget::default(), is_stored: true }
        .check(object, schema, schema);
    built_in::check_custom_identity(report, object);
}

impl Validator<'_> {
    /// `declared` is the schema that declares the node's fields and their defaults. It differs from
    /// `schema` within `allOf` and its like.
    fn check(&mut self, node: Node<'_>, schema: &Schema, declared: &Schema) {
        if matches!(node.ty(), Type::Null | Type::Opaque) || self.report.is_full() {
            return;
        }
        // Branches read a value again and again, and aliases can make millions of them.
        if !std::ptr::eq(schema, declared) && self.budget.spend(BRANCH_COST).is_err() {
            return;
        }
        let was_stored = self.is_stored;
        self.is_stored &= !schema.is_discarded;
        let is_number = node.ty() == Type::Integer && schema.types.contains(&Type::Float);
        if schema.types.is_empty() || schema.types.contains(&node.ty()) || is_number {
            self.check_contents(node, schema, declared);
        } else if self.is_stored {
            self.report.wrong_type(node, &describe(&schema.types), schema.types == [Type::String]);
        }
        self.is_stored = was_stored;
    }

    fn check_contents(&mut self, node: Node<'_>, schema: &Schema, declared: &Schema) {
        let known = self.report.problems.len();
        let misspelt = self.check_entries(node, schema, declared);
        if let Some(own) = &schema.others {
            let declared = declared.others.as_ref().unwrap_or(own);
            for item in node.items() {
                // Unlike a field, an item that is null is not dropped.
                let is_kept =
                    declared.is_nullable || declared.default.is_some() || own.types.is_empty();
                if item.ty() == Type::Null && !is_kept && self.is_stored {
                    self.report.unexpected(item, &describe(&own.types));
                }
                self.check(item, own, declared);
            }
        }
        if !std::ptr::eq(schema, declared) && node.ty() == Type::Mapping {
            self.check_defaults(node, schema, declared);
        }
        for keyword in &schema.keywords {
            match keyword {
                _ if !self.is_stored => {}
                Keyword::Required(names) => self.check_required(node, names, declared, &misspelt),
                Keyword::Rules(_) if self.report.problems.len() > known => {}
                Keyword::Rules(all) => rules::check(self.report, node, all, declared, self.budget),
                _ => self.check_keyword(node, keyword, declared),
            }
        }
    }

    /// Returns the properties that unknown keys were likely meant to be.
    fn check_entries<'s>(
        &mut self,
        node: Node<'_>,
        schema: &'s Schema,
        declared: &Schema,
    ) -> Vec<&'s str> {
        let mut misspelt = Vec::new();
        for (key, value) in node.entries().filter(|(key, _)| key.ty() != Type::Opaque) {
            let name = key.key_text();
            let own = schema.property(&name);
            if schema.is_resource && matches!(&*name, "apiVersion" | "kind" | "metadata") {
                if name == "metadata" {
                    built_in::check_metadata(self.report, value);
                    // A schema can restrict nothing in the metadata but the name.
                    let name = own.and_then(|own| own.property("name")).zip(value.get("name"));
                    name.into_iter().for_each(|(own, name)| self.check(name, own, own));
                }
            } else if let Some(own) = own.or(schema.others.as_deref()) {
                let declared = declared.property(&name).or(declared.others.as_deref());
                self.check(value, own, declared.unwrap_or(own));
            } else if schema.unknown_keys != UnknownKeys::Allowed {
                let first = self.report.problems.len();
                let standard =
                    ["apiVersion", "kind", "metadata"].into_iter().filter(|_| schema.is_resource);
                let known = schema.properties.iter().map(|(name, _)| &**name).chain(standard);
                misspelt.extend(self.report.unknown_key(key, known));
                if schema.unknown_keys == UnknownKeys::Forbidden {
                    self.report.problems[first..]
                        .iter_mut()
                        .for_each(|problem| problem.cause = Cause::Value);
                }
            }
        }
        misspelt
    }

    fn check_required(
        &mut self,
        node: Node<'_>,
        names: &[Box<str>],
        declared: &Schema,
        misspelt: &[&str],
    ) {
        for name in names.iter().filter(|_| node.ty() == Type::Mapping) {
            let own = declared.property(name);
            let is_nullable = own.is_none_or(|own| own.is_nullable);
            let is_given =
                node.entry(name).is_some_and(|value| is_nullable || value.ty() != Type::Null);
            let is_supplied = own.is_some_and(|own| own.default.is_some() || own.is_discarded);
            if !is_given && !is_supplied && !misspelt.contains(&&**name) {
                self.report.missing(Cause::MissingKey, node, &[name]);
            }
        }
    }
}

fn describe(types: &[Type]) -> String {
    let name = |ty: &Type| match ty {
        Type::Boolean => "a boolean",
        Type::Integer => "an integer",
        Type::Float => "a number",
        Type::String => "a string",
        Type::List => "a list",
        Type::Mapping | Type::Null | Type::Opaque => "a mapping",
    };
    base::text::either(&types.iter().map(|ty| name(ty).to_owned()).collect::<Vec<_>>())
}
