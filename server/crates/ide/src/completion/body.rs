//! What a completion inserts, as a tree whose leaves are snippets.

use base::{json, writing::escape_snippet};
use schema::Shape;
use semi_index::Step;
use serde_json::Value;

use super::snippet;

/// A schema may require itself.
const MAX_DEPTH: usize = 6;
const MAX_STOPS: usize = 40;
/// A longer list of values is not written into a tab stop.
const MAX_CHOICES: usize = 20;

#[derive(Debug)]
pub(super) enum Body {
    Scalar(String),
    Mapping(Vec<(String, Body)>),
    Sequence(Vec<Body>),
    /// A mapping with only a tab stop in it.
    Unfilled(String),
}

/// Builds the bodies for one completion, and numbers their tab stops.
pub(super) struct Builder {
    is_json: bool,
    /// Whether optional keys that have a default come along.
    adds_defaults: bool,
    pub(super) stops: usize,
    /// Whether there is something to choose from at the first tab stop.
    pub(super) opens_list: bool,
}

impl Builder {
    pub(super) fn new(is_json: bool) -> Builder {
        Builder { is_json, adds_defaults: false, stops: 0, opens_list: false }
    }

    pub(super) fn with_defaults(self) -> Builder {
        Builder { adds_defaults: true, ..self }
    }

    /// A key, in `quote` if the user has begun with one.
    pub(super) fn key(&self, name: &str, quote: Option<char>) -> String {
        // YAML 1.1 reads `on` as a boolean, but the tools that have such a key expect it bare.
        if name == "on" && !self.is_json && quote.is_none() {
            return name.to_owned();
        }
        escape_snippet(&self.scalar(&name.into(), quote))
    }

    pub(super) fn literal(&self, value: &Value, quote: Option<char>) -> Body {
        self.map_scalars(value, &|name| self.key(name, None), &|value| {
            escape_snippet(&self.scalar(value, quote))
        })
    }

    /// The `body` of one of a schema's `defaultSnippets`.
    pub(super) fn template(&self, value: &Value) -> Body {
        let string = |text: &str| {
            let plain = snippet::to_plain(text);
            // What the user types at a tab stop decides the type.
            let sample = if plain == text { plain.clone() } else { format!("x{plain}x") };
            let starts_well =
                !text.starts_with(|c: char| c.is_ascii_punctuation() && !"$_/.".contains(c));
            match text.strip_prefix('^') {
                Some(raw) => raw.to_owned(),
                None if !self.is_json
                    && starts_well
                    && json::to_yaml_scalar(&sample.as_str().into()) == sample =>
                {
                    text.to_owned()
                }
                None => format!(
                    "\"{}\"",
                    text.replace('"', "\\\"").replace('\n', "\\n").replace('\t', "\\t")
                ),
            }
        };
        self.map_scalars(value, &string, &|value| {
            value.as_str().map_or_else(|| value.to_string(), string)
        })
    }

    /// A value to start from for a key with this shape.
    pub(super) fn value(&mut self, shape: &Shape<'_>, depth: usize) -> Body {
        let snippets: Vec<_> =
            shape.keyword("defaultSnippets").filter_map(Value::as_array).flatten().collect();
        if let ([only], 0) = (&snippets[..], depth)
            && let Some(body) = only.get("body")
        {
            return self.template(body);
        }
        let default = shape.keyword("default").find(|default| !is_empty(default));
        let mut types = shape.types();
        types.retain(|&name| name != "null");
        let options = options(shape, &types, default);
        let is_shallow = depth < MAX_DEPTH && self.stops < MAX_STOPS;
        match (&options[..], default, &types[..]) {
            ([only], ..) if shape.is_closed() => self.literal(only, None),
            ([_, _, ..], ..) => self.one_of(&options, default, depth),
            (_, Some(default), _) if !default.is_object() || shape.required().is_empty() => {
                self.default(default)
            }
            (.., ["object"]) if is_shallow && (depth > 0 || snippets.is_empty()) => {
                self.mapping(shape, depth)
            }
            (.., ["array"]) if is_shallow && (depth > 0 || snippets.is_empty()) => {
                self.sequence(shape, depth)
            }
            _ => {
                let has_examples = shape.keyword("examples").next().is_some();
                let has_more = has_examples
                    || !options.is_empty()
                    || !snippets.is_empty()
                    || !shape.properties().is_empty();
                self.blank(types.first().copied(), has_more)
            }
        }
    }

    pub(super) fn mapping(&mut self, shape: &Shape<'_>, depth: usize) -> Body {
        let mut names = shape.required();
        if self.adds_defaults && depth == 0 {
            names.extend(optional_defaults(shape));
        }
        if names.is_empty() {
            return Body::Unfilled(self.stop(!shape.properties().is_empty()));
        }
        Body::Mapping(self.entries(shape, &names, depth + 1))
    }

    pub(super) fn sequence(&mut self, shape: &Shape<'_>, depth: usize) -> Body {
        let item = shape.step(&Step::Item(0), None);
        let is_mapping = item.types() == ["object"];
        Body::Sequence(vec![if is_mapping && !(self.is_json && item.required().is_empty()) {
            self.mapping(&item, depth + 1)
        } else {
            Body::Scalar(self.stop(!item.values().is_empty() || !item.properties().is_empty()))
        }])
    }

    pub(super) fn entries(
        &mut self,
        shape: &Shape<'_>,
        names: &[&str],
        depth: usize,
    ) -> Vec<(String, Body)> {
        let entry = |&name: &&str| {
            (
                self.key(name, None),
                self.value(&shape.step(&Step::Key(name.to_owned()), None), depth),
            )
        };
        names.iter().map(entry).collect()
    }

    /// An empty tab stop.
    pub(super) fn stop(&mut self, has_list: bool) -> String {
        self.opens_list |= has_list && self.stops == 0;
        format!("${}", self.next_number())
    }

    fn next_number(&mut self) -> usize {
        self.stops += 1;
        self.stops
    }

    /// JSON has no empty value, so there a stand-in keeps the text well formed.
    pub(super) fn blank(&mut self, type_name: Option<&str>, has_list: bool) -> Body {
        match type_name {
            _ if !self.is_json => Body::Scalar(self.stop(has_list)),
            Some("string") => Body::Scalar(format!("\"{}\"", self.stop(has_list))),
            Some("object") => Body::Unfilled(self.stop(has_list)),
            Some("array") => Body::Sequence(vec![Body::Scalar(self.stop(has_list))]),
            Some("integer" | "number") => self.default(&0.into()),
            _ => self.default(&Value::Null),
        }
    }

    fn default(&mut self, value: &Value) -> Body {
        let written = self.scalar(value, None);
        match written.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')) {
            _ if value.is_object() || value.is_array() => self.literal(value, None),
            Some(inner) => {
                Body::Scalar(format!("\"{}\"", snippet::placeholder(self.next_number(), inner)))
            }
            None => Body::Scalar(snippet::placeholder(self.next_number(), &written)),
        }
    }

    /// The key that was accepted opens the editor's list. Those that come along have a choice.
    fn one_of(&mut self, options: &[&Value], default: Option<&Value>, depth: usize) -> Body {
        let are_strings = options.iter().all(|option| option.is_string());
        if (depth == 0 && (!self.is_json || are_strings))
            || (options.len() > MAX_CHOICES && default.is_none())
        {
            return self.blank(are_strings.then_some("string"), true);
        }
        if options.len() > MAX_CHOICES {
            return self.default(options[0]);
        }
        let written: Vec<_> = options.iter().map(|option| self.scalar(option, None)).collect();
        Body::Scalar(snippet::choice(self.next_number(), &written))
    }

    fn scalar(&self, value: &Value, quote: Option<char>) -> String {
        match (quote, value) {
            _ if self.is_json => value.to_string(),
            (Some('\''), Value::String(text)) if !text.contains(char::is_control) => {
                format!("'{}'", text.replace('\'', "''"))
            }
            (Some(_), _) => value.to_string(),
            (None, _) => json::to_yaml_scalar(value),
        }
    }

    fn map_scalars(
        &self,
        value: &Value,
        key: &dyn Fn(&str) -> String,
        scalar: &dyn Fn(&Value) -> String,
    ) -> Body {
        let inner = |value| self.map_scalars(value, key, scalar);
        match value {
            Value::Object(entries) => Body::Mapping(
                entries.iter().map(|(name, value)| (key(name), inner(value))).collect(),
            ),
            Value::Array(items) => Body::Sequence(items.iter().map(inner).collect()),
            _ => Body::Scalar(scalar(value)),
        }
    }
}

/// The keys that a mapping may leave out, and that have a default.
pub(super) fn optional_defaults<'s>(shape: &Shape<'s>) -> Vec<&'s str> {
    let has_default = |&name: &&str| {
        let value = shape.step(&Step::Key(name.to_owned()), None);
        value.keyword("default").any(|default| !is_empty(default))
            && value.deprecation().is_none()
            && !value.is_hidden()
    };
    let optional = shape.properties().into_iter().filter(|property| !property.is_required);
    optional.map(|property| property.name).filter(has_default).collect()
}

/// The values to choose from, with the default first.
fn options<'s>(shape: &Shape<'s>, types: &[&str], default: Option<&Value>) -> Vec<&'s Value> {
    let listed =
        shape.values().into_iter().filter(|allowed| !allowed.is_hidden && !allowed.is_deprecated);
    let mut options: Vec<_> = listed.map(|allowed| allowed.value).collect();
    if options.is_empty() && types.contains(&"boolean") {
        options = vec![&Value::Bool(true), &Value::Bool(false)];
    }
    options.sort_by_key(|&option| Some(option) != default);
    options
}

/// Returns true for a default that only says that there is nothing.
pub(super) fn is_empty(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::String(text) => text.is_empty(),
        Value::Array(items) => items.is_empty(),
        Value::Object(entries) => entries.is_empty(),
        _ => false,
    }
}
