//! Gives each fault its message and its fix.

use std::collections::HashMap;

use base::{
    Fix, Suggestion, json,
    rule::{Violation, ViolationKind},
    text::nearest,
};
use semi_index::{Cursor, Style};
use serde_json::Value;

use super::{
    Validation,
    fault::{Cause, Expectation, Fault},
    message::{self, code, either, joined},
};

/// The keys of one mapping that its faults mention.
#[derive(Default)]
struct Keys<'a> {
    /// What its unknown keys were likely meant to be.
    meant: Vec<&'a str>,
    missing: Vec<(&'a str, Value)>,
}

impl Validation<'_, '_> {
    pub(super) fn report(&self, faults: &[Fault<'_>]) -> Vec<Violation> {
        let identity = |node: Cursor<'_>| (node.start(), node.depth());
        let mut by_mapping: HashMap<_, Keys<'_>> = HashMap::new();
        for fault in faults {
            let keys = by_mapping.entry(identity(fault.node)).or_default();
            match &fault.cause {
                Cause::Unknown(_, Some(name)) => keys.meant.push(name),
                Cause::Missing(options)
                    if keys.missing.iter().all(|(name, _)| *name != options[0].0) =>
                {
                    keys.missing.push((&options[0].0, options[0].1.clone()));
                }
                _ => {}
            }
        }
        faults
            .iter()
            .filter_map(|fault| self.violation(fault, &by_mapping[&identity(fault.node)]))
            .collect()
    }

    fn violation(&self, fault: &Fault<'_>, keys: &Keys<'_>) -> Option<Violation> {
        let found = || message::found(fault.node, self.typing);
        let kind = if fault.is_doubtful { ViolationKind::Doubtful } else { ViolationKind::Invalid };
        let (message, suggestion) = match &fault.cause {
            Cause::Expected(options) => {
                let texts: Vec<_> = options.iter().map(message::expectation).collect();
                let message = format!("expected {}, found {}", either(&texts), found());
                match meant_constant(fault.node, options) {
                    Some(meant) => (
                        format!("{message}; did you mean {}?", code(meant)),
                        Some(Suggestion::respell(fault.node, meant)),
                    ),
                    None => (message, self.requote(fault.node, options).map(Suggestion::uncertain)),
                }
            }
            // A key that is misspelt is not also reported as missing.
            Cause::Missing(options)
                if options.iter().any(|(name, _)| keys.meant.contains(&&**name)) =>
            {
                return None;
            }
            Cause::Missing(options) => {
                let names: Vec<_> = options.iter().map(|(name, _)| code(name)).collect();
                let mut missing = keys.missing.clone();
                missing.retain(|(name, _)| !keys.meant.contains(name));
                let suggestion = Suggestion::add_keys(self.context.file, fault.node, &missing);
                (format!("missing the required key {}", either(&names)), suggestion)
            }
            Cause::Unknown(key, Some(meant)) => {
                let message =
                    format!("unknown key {}; did you mean {}?", code(key.key_text()), code(meant));
                (message, Some(Suggestion::respell(*key, meant)))
            }
            Cause::Unknown(key, None) => (
                format!("unknown key {}; the schema does not allow it here", code(key.key_text())),
                None,
            ),
            Cause::Clash(names) => {
                let names: Vec<_> = names.iter().map(code).collect();
                (format!("{} cannot be used together", joined(&names, "and")), None)
            }
            Cause::Format(format) => {
                (format!("expected the format {}, found {}", code(format), found()), None)
            }
            Cause::Other(message) => (message.clone(), None),
        };
        Some(Violation { kind, range: fault.range.clone(), message, suggestion })
    }

    /// Adds or removes quotes, if that gives the scalar `node` a type that is expected.
    fn requote(&self, node: Cursor<'_>, options: &[Expectation]) -> Option<Fix> {
        let text = node.value().filter(|text| !text.is_empty() && node.tag().is_none())?;
        let is_wanted = |value: &Value| {
            options.iter().any(|option| match option {
                Expectation::Type(name) => match &**name {
                    "string" => value.is_string(),
                    "boolean" => value.is_boolean(),
                    "integer" => value.is_i64(),
                    "number" => value.is_number(),
                    _ => false,
                },
                Expectation::Constant(constant) => constant == value,
                Expectation::Pattern(_) => false,
            })
        };
        match node.style()? {
            Style::Plain => is_wanted(&Value::from(&*text))
                .then(|| Fix::quote(self.context.file.text(), node.content_range())),
            Style::SingleQuoted | Style::DoubleQuoted => {
                let value = json::typed(&text).filter(is_wanted)?;
                Some(Fix {
                    title: "Remove the quotes".into(),
                    range: node.content_range(),
                    text: value.to_string(),
                })
            }
            _ => None,
        }
    }
}

/// The listed string that the scalar `node` is a slip for.
fn meant_constant<'a>(node: Cursor<'_>, options: &'a [Expectation]) -> Option<&'a str> {
    let strings = options.iter().filter_map(|option| match option {
        Expectation::Constant(value) => value.as_str(),
        _ => None,
    });
    let text = json::scalar(node)?;
    nearest(text.as_str().filter(|text| text.len() > 2)?, strings)
}
