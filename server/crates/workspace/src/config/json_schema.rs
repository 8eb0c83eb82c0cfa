//! The keys of `semi-ls.toml`, as a JSON Schema. The parser takes its top-level keys from here too.

use base::{LanguageName, Rule};
use format::Setting;
use serde_json::{Map, Value, json};

use super::{
    FILE_NAME,
    parse::{SEVERITIES, VERSION},
};

/// A top-level key, its description, and the schema of its value.
type Key = (&'static str, &'static str, fn() -> Value);

pub(super) const KEYS: &[Key] = &[
    ("version", "The version of this format.", || json!({"const": VERSION})),
    (
        "exclude",
        "Patterns as in `.gitignore`. These files get no findings and are not formatted.",
        strings,
    ),
    ("rules", "For each rule a severity, or a table of its `level` and its options.", || {
        table(lint::rules::all().map(|own| (own.name, rule(own))))
    }),
    ("languages", "A language for each glob.", || {
        any_keys(json!({"enum": Vec::from_iter(LanguageName::names())}))
    }),
    ("schemas", "Globs for each schema, which is a path or a URL.", || any_keys(strings())),
    ("tables", "The layout of the tables that each glob matches.", || any_keys(table_layout())),
    ("grammars", "For each glob an Invisible XML grammar: a path, `ini` or `env`.", || {
        any_keys(json!({"type": "string"}))
    }),
    ("format", "The formatter's options.", formatter),
    (
        "yamllint",
        "`true` for the style rules of the configuration that yamllint would find, or the path of one.",
        || json!({"type": ["boolean", "string"]}),
    ),
];

pub fn json_schema() -> Value {
    let own =
        KEYS.iter().map(|&(key, description, schema)| (key, described(description, schema())));
    let of_domains = domains::ALL.iter().flat_map(|domain| domain.settings());
    let of_domains = of_domains
        .map(|setting| (setting.key, described(setting.description, json!({"type": "string"}))));
    let head = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": FILE_NAME,
        "definitions": {"severity": {"enum": SEVERITIES}},
    });
    joined(head, table(own.chain(of_domains)))
}

fn rule(rule: &Rule) -> Value {
    let severity = json!({"$ref": "#/definitions/severity"});
    let options = rule.options.iter().map(|option| (option.name, option.schema()));
    let with_options = table([("level", severity.clone())].into_iter().chain(options));
    described(rule.explanation, json!({"anyOf": [severity, with_options]}))
}

fn table_layout() -> Value {
    let delimiter =
        json!({"type": "string", "pattern": r"^[\x00-\x09\x0b\x0c\x0e-\x21\x23-\x7f]$"});
    let header = json!({"type": ["boolean", "integer"], "minimum": 1});
    table([
        (
            "delimiter",
            described("One ASCII character other than a quote or a line break.", delimiter),
        ),
        (
            "header",
            described("The header's line; `true` to find it, or `false` if there is none.", header),
        ),
    ])
}

fn formatter() -> Value {
    table(Setting::schemas().chain([
        (
            "exclude",
            described("Patterns as in `.gitignore`. These files are still checked.", strings()),
        ),
        (
            "overrides",
            described("Other options for each glob.", any_keys(table(Setting::schemas()))),
        ),
    ]))
}

/// One string stands for a list of one.
fn strings() -> Value {
    json!({"type": ["string", "array"], "items": {"type": "string"}})
}

fn table(keys: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let properties: Map<_, _> =
        keys.into_iter().map(|(key, schema)| (key.to_owned(), schema)).collect();
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

fn any_keys(value: Value) -> Value {
    json!({"type": "object", "additionalProperties": value})
}

fn described(description: &str, schema: Value) -> Value {
    joined(json!({"description": description}), schema)
}

fn joined(first: Value, second: Value) -> Value {
    let keywords = [first, second].into_iter().filter_map(|schema| match schema {
        Value::Object(keywords) => Some(keywords),
        _ => None,
    });
    keywords.flatten().collect()
}
