//! The options of a rule: what it accepts, and the values that a configuration gave.

use fancy_regex::{Regex, RegexBuilder};
use serde_json::{Map, Value, json};

use super::Rule;
use crate::text::{code, either, suggest};

/// A pattern that backtracks more often than this on one text does not match it.
const MAX_BACKTRACKS: usize = 5000;

pub struct RuleOption {
    pub name: &'static str,
    pub default: Literal,
    pub accepts: &'static [Accepts],
}

#[derive(Clone, Copy, Debug)]
pub enum Literal {
    Bool(bool),
    Number(i64),
    Word(&'static str),
    List(&'static [&'static str]),
}

#[derive(Clone, Copy, Debug)]
pub enum Accepts {
    Bool,
    Number,
    Word(&'static str),
    Text,
    /// A list of regular expressions.
    Patterns,
    /// A list of some of these words.
    Words(&'static [&'static str]),
}

/// A value for each option of one rule. Asking for an option that the rule lacks is a bug.
#[derive(Clone, Debug, Default)]
pub struct Options {
    values: Map<String, Value>,
    patterns: Vec<(&'static str, Vec<Regex>)>,
}

impl RuleOption {
    pub const fn flag(name: &'static str, default: bool) -> RuleOption {
        RuleOption { name, default: Literal::Bool(default), accepts: &[Accepts::Bool] }
    }

    pub const fn number(name: &'static str, default: i64) -> RuleOption {
        RuleOption { name, default: Literal::Number(default), accepts: &[Accepts::Number] }
    }

    pub const fn patterns(name: &'static str) -> RuleOption {
        RuleOption { name, default: Literal::List(&[]), accepts: &[Accepts::Patterns] }
    }

    pub fn default_value(&self) -> Value {
        match self.default {
            Literal::Bool(value) => value.into(),
            Literal::Number(value) => value.into(),
            Literal::Word(value) => value.into(),
            Literal::List(values) => values.into(),
        }
    }

    /// The values that it accepts, as a JSON Schema.
    pub fn schema(&self) -> Value {
        let describe = |accepts: &Accepts| match accepts {
            Accepts::Bool => json!({"type": "boolean"}),
            Accepts::Number => json!({"type": "integer"}),
            Accepts::Word(word) => json!({"const": word}),
            Accepts::Text => json!({"type": "string"}),
            Accepts::Patterns => json!({"type": "array", "items": {"type": "string"}}),
            Accepts::Words(words) => json!({"type": "array", "items": {"enum": words}}),
        };
        let mut schema = match self.accepts {
            [only] => describe(only),
            several => json!({"anyOf": Vec::from_iter(several.iter().map(describe))}),
        };
        schema["default"] = self.default_value();
        schema
    }

    /// The values that it accepts, in words.
    pub fn expected(&self) -> String {
        let describe = |accepts: &Accepts| match accepts {
            Accepts::Bool => vec![code("true"), code("false")],
            Accepts::Number => vec!["a whole number".into()],
            Accepts::Word(word) => vec![code(word)],
            Accepts::Text => vec!["a string".into()],
            Accepts::Patterns => vec!["a list of regular expressions".into()],
            Accepts::Words(words) => {
                vec![format!("a list of the strings `{}`", words.join("`, `"))]
            }
        };
        either(&self.accepts.iter().flat_map(describe).collect::<Vec<_>>())
    }
}

impl Accepts {
    fn has(self, value: &Value) -> bool {
        let is_list_of = |test: &dyn Fn(&str) -> bool| {
            let has = |item: &Value| item.as_str().is_some_and(test);
            value.as_array().is_some_and(|items| items.iter().all(has))
        };
        match self {
            Accepts::Bool => value.is_boolean(),
            Accepts::Number => value.is_i64(),
            Accepts::Word(word) => value == word,
            Accepts::Text => value.is_string(),
            Accepts::Patterns => is_list_of(&|_| true),
            Accepts::Words(words) => is_list_of(&|item| words.contains(&item)),
        }
    }
}

impl Options {
    pub fn defaults(rule: &Rule) -> Options {
        let values = rule.options.iter().map(|option| (option.name.into(), option.default_value()));
        Options { values: values.collect(), patterns: Vec::new() }
    }

    /// An error says what was expected.
    pub fn set(&mut self, rule: &Rule, name: &str, value: &Value) -> Result<(), String> {
        let Some(option) = rule.options.iter().find(|option| option.name == name) else {
            let hint = suggest(name, rule.options.iter().map(|option| option.name));
            return Err(format!("the rule `{}` has no option {}{hint}", rule.name, code(name)));
        };
        let Some(accepts) = option.accepts.iter().find(|accepts| accepts.has(value)) else {
            return Err(format!("`{name}` of `{}` must be {}", rule.name, option.expected()));
        };
        self.values.insert(name.into(), value.clone());
        if matches!(accepts, Accepts::Patterns) {
            let compile = |pattern| {
                RegexBuilder::new(pattern).backtrack_limit(MAX_BACKTRACKS).build().map_err(
                    |error| format!("{} is not a regular expression: {error}", code(pattern)),
                )
            };
            let patterns = self.words(name).map(compile).collect::<Result<_, _>>()?;
            self.patterns.retain(|(known, _)| *known != name);
            self.patterns.push((option.name, patterns));
        }
        Ok(())
    }

    /// Returns true if the value is `true`, and false for any other.
    pub fn flag(&self, name: &str) -> bool {
        self.values[name] == true
    }

    /// `None` for a negative number, which stands for no limit, and for a word.
    pub fn number(&self, name: &str) -> Option<usize> {
        self.values[name].as_u64().and_then(|number| number.try_into().ok())
    }

    /// Empty if the value is not a string.
    pub fn word(&self, name: &str) -> &str {
        self.values[name].as_str().unwrap_or_default()
    }

    pub fn words(&self, name: &str) -> impl Iterator<Item = &str> {
        self.values[name].as_array().into_iter().flatten().filter_map(Value::as_str)
    }

    /// Returns true if one of the option's patterns matches somewhere in `text`.
    pub fn matches(&self, name: &str, text: &str) -> bool {
        let lists = self.patterns.iter().filter(|(known, _)| *known == name);
        lists.flat_map(|(_, list)| list).any(|pattern| pattern.is_match(text).unwrap_or(false))
    }
}

impl PartialEq for Options {
    fn eq(&self, other: &Options) -> bool {
        self.values == other.values
    }
}

impl Eq for Options {}
