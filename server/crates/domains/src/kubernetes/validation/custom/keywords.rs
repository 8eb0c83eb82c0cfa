//! The keywords that restrict a value.

use base::text::{code, either};

use super::{
    Validator,
    schema::{Keyword, Schema},
    value::{plain_value, value_of},
};
use crate::kubernetes::{
    cel::Value,
    decode::{Node, Type},
    validation::report::{Cause, Problem, Report},
};

impl Validator<'_> {
    pub(super) fn check_keyword(&mut self, node: Node<'_>, keyword: &Keyword, declared: &Schema) {
        let report = &mut *self.report;
        let text = || (node.ty() == Type::String).then(|| node.text());
        match *keyword {
            Keyword::Required(_) | Keyword::Rules(_) => {}
            Keyword::AllOf(_) | Keyword::AnyOf(_) | Keyword::OneOf(_) if self.budget.is_spent() => {
            }
            Keyword::Enum(ref options)
                if options.len() > 64 && self.budget.spend(options.len() / 16).is_err() => {}
            Keyword::Enum(ref options) => check_enum(report, node, options),
            Keyword::Pattern(ref pattern) => {
                if text()
                    .is_some_and(|text| pattern.regex().is_some_and(|regex| !regex.is_match(&text)))
                {
                    report.invalid(
                        node,
                        format!("expected a string that matches {}", code(&pattern.source)),
                    );
                }
            }
            Keyword::Format(_, syntax) => {
                if text().is_some_and(|text| !(syntax.accepts)(&text)) {
                    report.invalid(node, format!("expected {}", syntax.expected));
                }
            }
            Keyword::Int32 => {
                if node.integer().is_some_and(|integer| i32::try_from(integer).is_err()) {
                    report.unexpected(node, "an integer of 32 bits");
                }
            }
            Keyword::Minimum { limit, is_exclusive } => {
                if node.number().is_some_and(|own| own < limit || is_exclusive && own == limit) {
                    let relation = if is_exclusive { "more than" } else { "at least" };
                    report.invalid(node, format!("expected {relation} {limit}"));
                }
            }
            Keyword::Maximum { limit, is_exclusive } => {
                if node.number().is_some_and(|own| own > limit || is_exclusive && own == limit) {
                    let relation = if is_exclusive { "less than" } else { "at most" };
                    report.invalid(node, format!("expected {relation} {limit}"));
                }
            }
            Keyword::MultipleOf(factor) => {
                let times = node.number().map(|own| own / factor);
                if times.is_some_and(|times| (times - times.round()).abs() > 1e-9 * times.abs()) {
                    report.invalid(node, format!("expected a multiple of {factor}"));
                }
            }
            Keyword::MinLen(ty, min) if ty == node.ty() && len(node, declared) < min => match ty {
                Type::String => {
                    report.invalid(node, format!("too short; expected a length of at least {min}"))
                }
                Type::List => {
                    report.conflict(node, format!("too few items; expected at least {min}"))
                }
                _ => report.absence(node, format!("too few keys; expected at least {min}")),
            },
            Keyword::MaxLen(ty, max) if ty == node.ty() && len(node, declared) > max => match ty {
                Type::String => {
                    report.invalid(node, format!("too long; expected a length of at most {max}"))
                }
                Type::List => {
                    report.conflict(node, format!("too many items; expected at most {max}"))
                }
                _ => report.conflict(node, format!("too many keys; expected at most {max}")),
            },
            Keyword::MinLen(..) | Keyword::MaxLen(..) => {}
            Keyword::Unique(ref keys) => check_unique(report, node, keys, declared),
            Keyword::AllOf(ref all) => all.iter().for_each(|own| self.check(node, own, declared)),
            Keyword::AnyOf(ref branches) => self.check_branches(node, branches, declared, false),
            Keyword::OneOf(ref branches) => self.check_branches(node, branches, declared, true),
            Keyword::Not(ref forbidden) => {
                if self.trial(node, forbidden, declared).is_empty()
                    && !self.budget.is_spent()
                    && !node.has_placeholder()
                {
                    self.report.conflict(node, forbids(forbidden));
                }
            }
        }
    }

    /// A branch may tell its alternative by a field that `mapping` leaves to its default.
    pub(super) fn check_defaults(&mut self, mapping: Node<'_>, branch: &Schema, declared: &Schema) {
        for (name, own) in &branch.properties {
            if let Some(default) = declared.property(name).and_then(|field| field.default.as_ref())
                && mapping.entry(name).is_none_or(|given| given.ty() == Type::Null)
                && excludes(own, default)
            {
                self.report
                    .absence(mapping, format!("the default of {} does not fit here", code(name)));
            }
        }
    }

    /// What `branch` would find in `node`.
    fn trial(&mut self, node: Node<'_>, branch: &Schema, declared: &Schema) -> Vec<Problem> {
        let mut report = Report::default();
        Validator { report: &mut report, budget: self.budget, is_stored: true }
            .check(node, branch, declared);
        report.problems
    }

    fn check_branches(
        &mut self,
        node: Node<'_>,
        branches: &[Schema],
        declared: &Schema,
        is_exclusive: bool,
    ) {
        let trials: Vec<_> =
            branches.iter().map(|branch| self.trial(node, branch, declared)).collect();
        let met: Vec<_> =
            branches.iter().zip(&trials).filter(|(_, found)| found.is_empty()).collect();
        if self.budget.is_spent() || met.len() > 1 && node.has_placeholder() {
            return;
        }
        match met[..] {
            [] => self.report_closest(node, branches, trials),
            [(first, _), (second, _), ..] if is_exclusive => {
                let message = match [first, second].map(required) {
                    [[one], [other]] => {
                        format!("{} and {} cannot be used together", code(one), code(other))
                    }
                    _ => "this meets several alternatives of its schema; expected exactly one"
                        .to_owned(),
                };
                self.report.conflict(node, message);
            }
            _ => {}
        }
    }

    /// Reports the problems of the branch that was likeliest meant, or names all the alternatives.
    fn report_closest(&mut self, node: Node<'_>, branches: &[Schema], trials: Vec<Vec<Problem>>) {
        let lacks_one_key = |(branch, found): (&'_ Schema, &Vec<Problem>)| {
            matches!(&found[..], [only] if only.cause == Cause::MissingKey)
                && required(branch).len() == 1
        };
        let has_other_type =
            |branch: &Schema| !branch.types.is_empty() && !branch.types.contains(&node.ty());
        if branches.iter().zip(&trials).all(lacks_one_key) {
            let names: Vec<_> = branches.iter().flat_map(required).map(|name| &**name).collect();
            self.report.missing(Cause::MissingKey, node, &names);
        } else if branches.iter().all(has_other_type) {
            let types: Vec<_> = branches.iter().flat_map(|branch| branch.types.clone()).collect();
            self.report.wrong_type(node, &super::describe(&types), false);
        } else {
            let closest = branches.iter().zip(trials).min_by_key(|(branch, found)| {
                // A branch that a default rules out was not meant.
                (
                    has_other_type(branch),
                    found.iter().any(|own| own.cause == Cause::Absence),
                    found.len(),
                )
            });
            self.report.problems.extend(closest.into_iter().flat_map(|(_, found)| found));
        }
    }
}

fn required(schema: &Schema) -> &[Box<str>] {
    let names = schema.keywords.iter().find_map(|keyword| match keyword {
        Keyword::Required(names) => Some(&names[..]),
        _ => None,
    });
    names.unwrap_or_default()
}

/// Whether the `enum` of `schema`, or the one under its `not`, rules `value` out.
fn excludes(schema: &Schema, value: &Value) -> bool {
    let lists = |options: &[Value]| options.iter().any(|option| option.equals(value) == Some(true));
    schema.keywords.iter().any(|keyword| match keyword {
        Keyword::Enum(options) => !lists(options),
        Keyword::Not(inner) => {
            matches!(&inner.keywords[..], [Keyword::Enum(options)] if lists(options))
        }
        _ => false,
    })
}

fn forbids(schema: &Schema) -> String {
    match required(schema) {
        [] => "the schema forbids this value here".to_owned(),
        names => format!(
            "the schema forbids {} here",
            names.iter().map(code).collect::<Vec<_>>().join(" with ")
        ),
    }
}

fn len(node: Node<'_>, declared: &Schema) -> usize {
    match node.ty() {
        Type::String => node.text().chars().count(),
        Type::List => node.items().count(),
        _ => {
            let is_kept = |(key, value): &(Node<'_>, Node<'_>)| {
                let own = declared.property(&key.key_text());
                own.is_none_or(|own| {
                    own.default.is_none() && (own.is_nullable || value.ty() != Type::Null)
                })
            };
            let defaults = declared.properties.iter().filter(|(_, own)| own.default.is_some());
            node.entries().filter(is_kept).count() + defaults.count()
        }
    }
}

fn check_enum(report: &mut Report, node: Node<'_>, options: &[Value]) {
    let own = plain_value(node);
    if options.iter().any(|option| own.equals(option) != Some(false)) {
        return;
    }
    let words = options.iter().filter_map(|option| match option {
        Value::String(word) => Some(&**word),
        _ => None,
    });
    let shown = |option: &Value| match option {
        Value::Int(integer) => Some(code(integer.to_string())),
        Value::Double(double) => Some(code(double.to_string())),
        Value::Bool(boolean) => Some(code(boolean.to_string())),
        Value::String(word) => Some(code(word)),
        _ => None,
    };
    let all: Vec<_> = options.iter().filter_map(shown).collect();
    if node.ty() == Type::String && words.clone().count() == all.len() && !all.is_empty() {
        report.not_among(node, words);
    } else if all.is_empty() {
        report.invalid(node, "expected one of the values that the schema lists");
    } else {
        report.unexpected(node, &either(&all));
    }
}

fn check_unique(report: &mut Report, list: Node<'_>, keys: &[Box<str>], declared: &Schema) {
    let (Some(schema), Some(_)) = (&declared.others, list.items().nth(1)) else { return };
    let field = |item: Node<'_>, key: &str| match item
        .entry(key)
        .filter(|value| value.ty() != Type::Null)
    {
        Some(value) => plain_value(value),
        None => schema.property(key).and_then(|own| own.default.clone()).unwrap_or(Value::Null),
    };
    let mut seen = foldhash::HashMap::<u64, Value>::default();
    for item in list.items().filter(|item| !item.is_placeholder()) {
        let identity = match keys {
            [] => value_of(item, schema),
            _ if keys.iter().all(|key| item.entry(key).is_none()) => continue,
            _ => {
                Value::Map(keys.iter().map(|key| (Value::string(key), field(item, key))).collect())
            }
        };
        let earlier = seen.insert(identity.digest(), identity.clone());
        if earlier.is_none_or(|earlier| earlier.equals(&identity) != Some(true)) {
            continue;
        }
        match keys.iter().find_map(|key| item.entry(key)) {
            Some(place) => {
                let names = keys.iter().map(code).collect::<Vec<_>>().join(" and ");
                report.conflict(place, format!("an earlier item has the same {names}"));
            }
            None => report.conflict(item, "an item repeats; expected each once"),
        }
    }
}
