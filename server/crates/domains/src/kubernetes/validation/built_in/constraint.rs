//! What a row of the [tables](super::tables) can demand, and how that is checked.

use std::borrow::Cow;

use base::text::code;

use crate::kubernetes::{
    decode::{Node, Type, is_among},
    syntax::{Quantity, Syntax},
    validation::report::{Cause, Report},
};

/// A demand on the values at `path` below a struct.
pub(super) struct Row {
    /// As for [`Node::select`].
    pub(super) path: &'static str,
    pub(super) constraint: Constraint,
    /// The row holds only if the field at this path has one of these words as its value. `-` stands
    /// for no value, and `+` for any.
    pub(super) condition: Option<(&'static str, &'static str)>,
}

/// Lists of words and of fields are separated by blanks. A value of another type than the constraint
/// is about, and a field that is empty, pass all but `Required`.
#[derive(Clone, Copy)]
pub(super) enum Constraint {
    Required,
    /// The API server does without the field, though its OpenAPI definition requires it.
    Optional,
    /// Zero and `false` pass, since the API server cannot tell them from no value.
    Forbidden,
    OneOf(&'static str),
    Is(&'static Syntax),
    /// Integers or quantities.
    AtLeast(i128),
    Within(i128, i128),
    MaxItems(usize),
    /// No two items of a list agree in all these fields; or, with no field, are equal. `a=b` gives
    /// the field `a` a default.
    Unique(&'static str),
    ExactlyOne(&'static str),
    AtMostOne(&'static str),
    AtLeastOne(&'static str),
    /// For what the others cannot say.
    Custom(fn(&mut Report, Node<'_>)),
}

impl Row {
    pub(super) fn check(&self, report: &mut Report, owner: Node<'_>) {
        let Some((field, words)) = self.condition else { return self.enforce(report, owner) };
        let given = owner.get(field);
        let word = match given {
            None => "-".into(),
            Some(node) if node.is_placeholder() => return,
            Some(_) if words == "+" => "+".into(),
            Some(node) => node.key_text(),
        };
        if !has_word(words, &word) {
            return;
        }
        let known = report.problems.len();
        self.enforce(report, owner);
        for problem in &mut report.problems[known..] {
            let (cause, lead) = match &*word {
                "-" => (Cause::Absence, format!("without `{field}`")),
                "+" => (Cause::Conflict, format!("with `{field}`")),
                _ => (Cause::Conflict, format!("with `{field}: {word}`")),
            };
            problem.cause = problem.cause.max(cause);
            problem.message = format!("{lead}, {}", problem.message);
        }
    }

    fn enforce(&self, report: &mut Report, owner: Node<'_>) {
        if let Constraint::Required = self.constraint {
            let (parents, name) = match self.path.bytes().rposition(|byte| byte == b'.') {
                Some(dot) => (&self.path[..dot], &self.path[dot + 1..]),
                None => ("", self.path),
            };
            return owner.select(parents, &mut |parent| {
                if parent.ty() == Type::Mapping && parent.get(name).is_none() {
                    report.missing(Cause::Absence, parent, &[name]);
                }
            });
        }
        owner.select(self.path, &mut |node| self.constraint.check(report, node));
    }
}

impl Constraint {
    fn check(self, report: &mut Report, node: Node<'_>) {
        match self {
            Constraint::Required | Constraint::Optional => {}
            Constraint::Forbidden => forbid(report, node),
            Constraint::OneOf(words) => {
                if node.ty() == Type::String && !has_word(words, &node.text()) {
                    report.not_among(node, words.split_whitespace());
                }
            }
            Constraint::Is(syntax) => check_syntax(report, node, syntax),
            Constraint::AtLeast(min) => check_range(report, node, min, None),
            Constraint::Within(min, max) => check_range(report, node, min, Some(max)),
            Constraint::MaxItems(max) => {
                if node.items().count() > max {
                    report.conflict(node, format!("too many items; expected at most {max}"));
                }
            }
            Constraint::Unique(fields) => check_unique(report, node.items(), fields),
            Constraint::ExactlyOne(fields) => check_count(report, node, fields, 1, 1),
            Constraint::AtMostOne(fields) => check_count(report, node, fields, 0, 1),
            Constraint::AtLeastOne(fields) => check_count(report, node, fields, 1, usize::MAX),
            Constraint::Custom(check) => check(report, node),
        }
    }
}

pub(super) fn has_word(words: &str, word: &str) -> bool {
    is_among(words, b' ', word)
}

pub(super) fn check_syntax(report: &mut Report, node: Node<'_>, syntax: &Syntax) {
    if node.ty() == Type::String && !(syntax.accepts)(&node.text()) {
        report.unexpected(node, syntax.expected);
    }
}

pub(super) fn forbid(report: &mut Report, value: Node<'_>) {
    let is_zero = value.integer() == Some(0) || value.boolean() == Some(false);
    if let Some(key) = value.key().filter(|_| !is_zero && !value.is_placeholder()) {
        report.conflict(key, format!("{} is not allowed here", code(key.text())));
    }
}

/// The amount that a number or a string stands for.
pub(super) fn quantity(node: Node<'_>) -> Option<Quantity> {
    match node.ty() {
        Type::Integer => node.integer().map(Quantity::from_integer),
        Type::Float | Type::String => Quantity::parse(node.text().trim()),
        _ => None,
    }
}

fn check_range(report: &mut Report, node: Node<'_>, min: i128, max: Option<i128>) {
    // Of strings, only a negative quantity is judged here. The rest are names, or have the wrong type.
    let amount =
        quantity(node).filter(|&amount| node.ty() == Type::Integer || amount < Quantity::default());
    let Some(amount) = amount else { return };
    if amount < Quantity::from_integer(min)
        || max.is_some_and(|max| amount > Quantity::from_integer(max))
    {
        let expected = match max {
            Some(max) if max == min => max.to_string(),
            Some(max) => format!("{min} to {max}"),
            None => format!("at least {min}"),
        };
        report.unexpected(node, &expected);
    }
}

pub(super) fn check_unique<'a>(
    report: &mut Report,
    items: impl Iterator<Item = Node<'a>>,
    fields: &'static str,
) {
    for (_, repeat) in repeats(items, fields) {
        let names = fields.split(' ').map(|field| field.split('=').next().unwrap_or(field));
        match names.clone().next().and_then(|first| repeat.get(first)) {
            Some(value) if !fields.is_empty() => {
                let names = names.map(code).collect::<Vec<_>>().join(" and ");
                report.conflict(value, format!("an earlier item has the same {names}"));
            }
            _ => report.conflict(repeat, "an item repeats; expected each once"),
        }
    }
}

/// Each item that agrees with an earlier one in `fields`, after that earlier one. Items without the
/// first field are passed over.
pub(super) fn repeats<'a>(
    items: impl Iterator<Item = Node<'a>>,
    fields: &'static str,
) -> Vec<(Node<'a>, Node<'a>)> {
    let scalar = |node: Node<'a>| (node.is_leaf() && !node.is_placeholder()).then(|| node.text());
    let field = |item: Node<'a>, field: &'static str| match field.split_once('=') {
        Some((name, default)) => item.get(name).map_or(Some(default.into()), scalar),
        None if field.is_empty() => scalar(item),
        None => scalar(item.get(field)?),
    };
    let identity = |item| {
        let mut values = fields.split(' ').map(|name| field(item, name));
        let first = values.next()??;
        values.try_fold(first, |joined, value| Some(Cow::Owned(format!("{joined}\0{}", value?))))
    };
    let mut items = items.peekable();
    let Some(first) = items.next().filter(|_| items.peek().is_some()) else { return Vec::new() };
    let mut seen = foldhash::HashMap::default();
    let all = std::iter::once(first).chain(items);
    all.filter_map(|item| Some((seen.insert(identity(item)?, item)?, item))).collect()
}

pub(super) fn check_count(
    report: &mut Report,
    mapping: Node<'_>,
    fields: &str,
    min: usize,
    max: usize,
) {
    let given =
        mapping.entries().filter(|(key, value)| !value.is_empty() && has_word(fields, &key.text()));
    if mapping.ty() == Type::Mapping && given.clone().count() < min {
        report.missing(Cause::Absence, mapping, &fields.split_whitespace().collect::<Vec<_>>());
    }
    if max == 1 {
        forbid_together(report, given);
    }
}

/// Reports the second of `entries`, which exclude each other.
pub(super) fn forbid_together<'a>(
    report: &mut Report,
    entries: impl Iterator<Item = (Node<'a>, Node<'a>)>,
) {
    // A placeholder may stand for nothing.
    let mut certain = entries.filter(|(_, value)| !value.is_placeholder()).map(|(key, _)| key);
    if let Some(first) = certain.next()
        && let Some(second) = certain.find(|key| key.text() != first.text())
    {
        let [one, other] = [first, second].map(|key| code(key.text()));
        report.conflict(second, format!("{one} and {other} cannot be used together"));
    }
}
