//! The schema of a custom resource, in the form that validation walks.
//!
//! Compiling copies only names and limits. Patterns and rules are compiled when an object first
//! reaches them.

use std::sync::{Arc, OnceLock};

use super::{formats, value::value_of};
use crate::kubernetes::{
    cel::{Program, Value},
    decode::{Node, Type},
    syntax::{Syntax, re2::Pattern},
    validation::MAX_DEPTH,
};

#[derive(Default)]
pub(in crate::kubernetes) struct Schema {
    /// Empty if any type will do. `Float` stands for any number.
    pub(super) types: Vec<Type>,
    /// Sorted by name.
    pub(super) properties: Vec<(Box<str>, Schema)>,
    /// For the items of a list, or for the values of keys that are not among the properties.
    pub(super) others: Option<Box<Schema>>,
    pub(super) unknown_keys: UnknownKeys,
    pub(super) keywords: Vec<Keyword>,
    pub(super) default: Option<Value>,
    pub(super) is_nullable: bool,
    /// Whether the value is a whole object, with `apiVersion`, `kind` and `metadata`.
    pub(super) is_resource: bool,
    /// Whether the API server discards the value when it creates the object, as it does a `status`.
    pub(super) is_discarded: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum UnknownKeys {
    #[default]
    Allowed,
    /// The API server drops them, or refuses them if it is asked to be strict.
    Pruned,
    Forbidden,
}

pub(super) enum Keyword {
    Required(Vec<Box<str>>),
    Enum(Vec<Value>),
    Pattern(Arc<Pattern>),
    Format(&'static str, &'static Syntax),
    Int32,
    Minimum {
        limit: f64,
        is_exclusive: bool,
    },
    Maximum {
        limit: f64,
        is_exclusive: bool,
    },
    MultipleOf(f64),
    /// Bounds on the length of a string, a list or a mapping.
    MinLen(Type, usize),
    MaxLen(Type, usize),
    /// No two items agree in all these keys; or, with no key, are equal.
    Unique(Vec<Box<str>>),
    AllOf(Vec<Schema>),
    AnyOf(Vec<Schema>),
    OneOf(Vec<Schema>),
    Not(Box<Schema>),
    Rules(Vec<Rule>),
}

/// An item of `x-kubernetes-validations`.
pub(super) struct Rule {
    pub(super) test: Expression,
    pub(super) message: Option<Box<str>>,
    pub(super) message_expression: Option<Expression>,
    pub(super) field_path: Option<Box<str>>,
}

pub(super) struct Expression {
    pub(super) source: Box<str>,
    program: OnceLock<Option<Program>>,
}

#[derive(Default)]
struct Compiler {
    /// Generated schemas repeat a few patterns hundreds of times.
    patterns: foldhash::HashMap<Box<str>, Arc<Pattern>>,
    /// Set for a definition from before the API server pruned unknown fields.
    preserves_unknown: bool,
    depth: usize,
}

impl Schema {
    /// The schema that `definition`, a CustomResourceDefinition, gives to `version`.
    pub(in crate::kubernetes) fn of_version(definition: Node<'_>, version: &str) -> Option<Schema> {
        let is_wanted =
            |entry: &Node<'_>| entry.get("name").is_some_and(|name| name.text() == version);
        let entry = definition.each("spec.versions").find(is_wanted)?;
        let is_beta =
            definition.get("apiVersion").is_some_and(|own| own.text().ends_with("v1beta1"));
        let stated = definition.get("spec.preserveUnknownFields").and_then(Node::boolean);
        let mut compiler =
            Compiler { preserves_unknown: stated.unwrap_or(is_beta), ..Compiler::default() };
        let has_status =
            [entry.get("subresources.status"), definition.get("spec.subresources.status")];
        let root = entry.get("schema.openAPIV3Schema")?;
        Some(compiler.root(root, has_status.iter().any(Option::is_some)))
    }

    /// The schema in a catalogue, which was extracted from a definition.
    pub(in crate::kubernetes) fn extracted(root: Node<'_>) -> Schema {
        Compiler::default().root(root, true)
    }

    pub(super) fn property(&self, name: &str) -> Option<&Schema> {
        let position = self.properties.binary_search_by(|(own, _)| (**own).cmp(name));
        Some(&self.properties[position.ok()?].1)
    }
}

impl Expression {
    fn new(source: Node<'_>) -> Expression {
        Expression { source: source.text().into(), program: OnceLock::new() }
    }

    pub(super) fn program(&self) -> Option<&Program> {
        self.program.get_or_init(|| Program::new(&self.source)).as_ref()
    }
}

impl Compiler {
    fn root(&mut self, node: Node<'_>, has_status_subresource: bool) -> Schema {
        let mut schema = Schema { is_resource: true, ..self.compile(node, true) };
        for (name, property) in &mut schema.properties {
            property.is_discarded = has_status_subresource && &**name == "status";
        }
        schema
    }

    /// `is_structural` is false within `allOf` and its like, which add conditions but declare no
    /// fields.
    fn compile(&mut self, node: Node<'_>, is_structural: bool) -> Schema {
        let mut schema = Schema::default();
        if self.depth > MAX_DEPTH {
            return schema;
        }
        self.depth += 1;
        let (mut is_open, mut is_int_or_string) = (self.preserves_unknown || !is_structural, false);
        let mut default = None;
        for (key, value) in node.entries() {
            let is_true = value.boolean() == Some(true);
            match &*key.text() {
                "description" => {}
                "type" => schema.types.extend(value.items().chain([value]).filter_map(type_named)),
                "properties" => {
                    let property = |(name, node): (Node<'_>, _)| {
                        (name.key_text().into(), self.compile(node, is_structural))
                    };
                    schema.properties = value.entries().map(property).collect();
                    schema.properties.sort_by(|(a, _), (b, _)| a.cmp(b));
                }
                "additionalProperties" if value.boolean() == Some(false) => {
                    schema.unknown_keys = UnknownKeys::Forbidden;
                }
                "items" | "additionalProperties" => {
                    schema.others = Some(self.compile(value, is_structural).into());
                }
                "default" => default = Some(value),
                "nullable" => schema.is_nullable = is_true,
                "x-kubernetes-embedded-resource" => schema.is_resource = is_true,
                "x-kubernetes-int-or-string" => is_int_or_string = is_true,
                "x-kubernetes-preserve-unknown-fields" | "patternProperties" => {
                    is_open |= value.boolean() != Some(false);
                }
                name => schema.keywords.extend(self.keyword(name, value, node)),
            }
        }
        self.depth -= 1;
        if is_int_or_string {
            schema.types = vec![Type::Integer, Type::String];
            schema.keywords.retain(|keyword| !matches!(keyword, Keyword::AnyOf(_)));
        }
        // Without declared fields, anything may be pruned but nothing is known to be misspelt.
        if schema.unknown_keys == UnknownKeys::Allowed && !is_open && !schema.properties.is_empty()
        {
            schema.unknown_keys = UnknownKeys::Pruned;
        }
        // A rule is evaluated only for a value that meets the other keywords.
        schema.keywords.sort_by_key(|keyword| matches!(keyword, Keyword::Rules(_)));
        schema.default = default.map(|default| value_of(default, &schema));
        schema
    }

    fn keyword(&mut self, name: &str, value: Node<'_>, schema: Node<'_>) -> Option<Keyword> {
        let names = |list: Node<'_>| list.items().map(|name| name.key_text().into()).collect();
        let count = || usize::try_from(value.integer()?).ok();
        let mut branches = || value.items().map(|branch| self.compile(branch, false)).collect();
        Some(match name {
            "required" => Keyword::Required(names(value)),
            "enum" if !value.is_empty() => Keyword::Enum(
                value.items().map(|item| value_of(item, &Schema::default())).collect(),
            ),
            "pattern" if value.ty() == Type::String => {
                let known = self.patterns.entry(value.text().into());
                Keyword::Pattern(
                    known.or_insert_with_key(|source| Pattern::new(source).into()).clone(),
                )
            }
            "format" if value.text() == "int32" => Keyword::Int32,
            "format" => {
                formats::named(&value.text()).map(|(name, syntax)| Keyword::Format(name, syntax))?
            }
            "minimum" => Keyword::Minimum {
                limit: value.number()?,
                is_exclusive: schema.is_true("exclusiveMinimum"),
            },
            "maximum" => Keyword::Maximum {
                limit: value.number()?,
                is_exclusive: schema.is_true("exclusiveMaximum"),
            },
            "multipleOf" => Keyword::MultipleOf(value.number().filter(|&factor| factor > 0.0)?),
            "minLength" => Keyword::MinLen(Type::String, count()?),
            "maxLength" => Keyword::MaxLen(Type::String, count()?),
            "minItems" => Keyword::MinLen(Type::List, count()?),
            "maxItems" => Keyword::MaxLen(Type::List, count()?),
            "minProperties" => Keyword::MinLen(Type::Mapping, count()?),
            "maxProperties" => Keyword::MaxLen(Type::Mapping, count()?),
            "uniqueItems" if value.boolean() == Some(true) => Keyword::Unique(Vec::new()),
            "x-kubernetes-list-type" => match &*value.text() {
                "set" => Keyword::Unique(Vec::new()),
                "map" => Keyword::Unique(names(schema.get("x-kubernetes-list-map-keys")?)),
                _ => return None,
            },
            "allOf" => Keyword::AllOf(branches()),
            "anyOf" if !value.is_empty() => Keyword::AnyOf(branches()),
            "oneOf" if !value.is_empty() => Keyword::OneOf(branches()),
            "not" if value.ty() == Type::Mapping => Keyword::Not(self.compile(value, false).into()),
            "x-kubernetes-validations" => Keyword::Rules(value.items().filter_map(rule).collect()),
            _ => return None,
        })
    }
}

fn rule(node: Node<'_>) -> Option<Rule> {
    let text = |field| node.get(field).map(|value| value.text().trim().into());
    Some(Rule {
        test: Expression::new(node.get("rule")?),
        message: text("message"),
        message_expression: node.get("messageExpression").map(Expression::new),
        field_path: text("fieldPath"),
    })
}

fn type_named(name: Node<'_>) -> Option<Type> {
    Some(match &*name.is_leaf().then(|| name.text())? {
        "object" => Type::Mapping,
        "array" => Type::List,
        "string" => Type::String,
        "integer" => Type::Integer,
        "number" => Type::Float,
        "boolean" => Type::Boolean,
        _ => return None,
    })
}
