//! Validates a document, and turns the validator's errors into violations at their causes.

use std::{collections::HashMap, ops::Range};

use base::{
    Document, json,
    rule::{DocumentContext, Violation, ViolationKind},
    text::{clip, is_templated, nearest},
};
use jsonschema::{
    ValidationError,
    error::{TypeKind, ValidationErrorKind as Kind},
    paths::LocationSegment,
};
use semi_index::{Cursor, Step, Style};

use crate::{
    Choice, Mismatch, Schema, message,
    shape::{Shape, follow},
};

/// The most errors of one document that are looked at.
const MAX_ERRORS: usize = 2001;

/// A validator's error that nothing excuses, placed in the document.
#[derive(Debug)]
struct Fault<'d> {
    node: Cursor<'d>,
    range: Range<usize>,
    /// How many steps lead from the root to the cause.
    depth: usize,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    /// The value is none of these types or constants.
    Expected(Vec<String>),
    /// One of these keys is needed.
    Missing(Vec<String>),
    /// An unknown key, and the one that was likely meant.
    Unknown(String, Option<String>),
    Other(String),
}

/// Turns the validator's errors for one root into violations.
struct Explainer<'a, 'd> {
    context: &'a DocumentContext<'a>,
    root: Cursor<'d>,
    schema: &'a Schema,
}

pub(crate) fn validate(context: &DocumentContext<'_>, choice: &Choice<'_>) -> Vec<Violation> {
    let schema = choice.schema.as_ref().map_err(String::clone);
    let (schema, validator) = match schema.and_then(|schema| Ok((schema, schema.validator()?))) {
        Ok(usable) => usable,
        Err(cause) => {
            let (name, cause) = (clip(&choice.name, 200), clip(&cause, 400));
            let message = format!("the schema {name} cannot be used: {cause}");
            let range = choice.origin.clone();
            return vec![Violation { kind: ViolationKind::SchemaUnusable, range, message }];
        }
    };
    match json::to_value(choice.root, context.cancel) {
        Ok(value) if validator.is_valid(&value) => Vec::new(),
        Ok(value) => Explainer { context, root: choice.root, schema }
            .violations(validator.iter_errors(&value)),
        Err(json::ExpansionError { range, message }) => {
            vec![Violation { kind: ViolationKind::Limit, range, message }]
        }
    }
}

impl<'d> Explainer<'_, 'd> {
    fn violations<'e>(&self, errors: impl Iterator<Item = ValidationError<'e>>) -> Vec<Violation> {
        let mut faults: Vec<_> =
            errors.take(MAX_ERRORS).flat_map(|error| self.faults(&error)).collect();
        if self.schema.dialect.is_some_and(|dialect| dialect.is_partial(self.context, self.root)) {
            faults.retain(|fault| !matches!(fault.cause, Cause::Missing(_)));
        }
        // A key that is misspelt is not also reported as missing.
        let mut meant: HashMap<_, Vec<_>> = HashMap::new();
        for fault in &faults {
            if let Cause::Unknown(_, Some(name)) = &fault.cause {
                meant.entry(fault.node.start()).or_default().push(name.clone());
            }
        }
        let is_meant = |fault: &Fault<'_>, name: &String| {
            meant.get(&fault.node.start()).is_some_and(|meant| meant.contains(name))
        };
        let violation = |fault: &Fault<'_>| {
            let message = match &fault.cause {
                Cause::Expected(options) => format!(
                    "expected {}, found {}",
                    message::either(options),
                    message::found(fault.node)
                ),
                Cause::Missing(names) if names.iter().any(|name| is_meant(fault, name)) => {
                    return None;
                }
                Cause::Missing(names) => format!(
                    "missing the required key {}",
                    message::either(&names.iter().map(message::code).collect::<Vec<_>>())
                ),
                Cause::Unknown(name, Some(meant)) => format!(
                    "unknown key {}; did you mean {}?",
                    message::code(name),
                    message::code(meant)
                ),
                Cause::Unknown(name, None) => format!(
                    "unknown key {}; the schema does not allow it here",
                    message::code(name)
                ),
                Cause::Other(message) => message.clone(),
            };
            Some(Violation { kind: ViolationKind::Invalid, range: fault.range.clone(), message })
        };
        let mut violations: Vec<_> = faults.iter().filter_map(violation).collect();
        violations.sort_by(|a, b| (a.range.start, &a.message).cmp(&(b.range.start, &b.message)));
        violations.dedup();
        violations
    }

    /// Returns no fault if the error depends on something that is filled in later.
    fn faults(&self, error: &ValidationError<'_>) -> Vec<Fault<'d>> {
        let step = |segment: LocationSegment<'_>| match segment {
            LocationSegment::Index(position) => Step::Item(position),
            LocationSegment::Property(name) => Step::Key(name.into_owned()),
        };
        let mut steps: Vec<_> = error.instance_path().segments().map(step).collect();
        let Some((key, node)) = self.reach(&mut steps) else { return Vec::new() };
        let own_range = underlined(self.context.file, key, node);
        let fault = |range, cause| Fault { node, range, depth: steps.len(), cause };
        let unknown = |names: &[String]| {
            let known = Shape::at(self.schema, self.root, &steps).properties();
            let is_directive = |name: &str| {
                (name == "$schema" && steps.is_empty())
                    || self.schema.dialect.is_some_and(|dialect| dialect.allows_key(name))
            };
            let faults = names
                .iter()
                .take(MAX_ERRORS)
                .filter(|name| !is_directive(name) && !is_templated(name))
                .filter_map(|name| {
                    let key = follow(node, &Step::Key(name.clone()))?
                        .0
                        .filter(|&inner| self.is_under(inner, key))?;
                    let meant = nearest(
                        name,
                        known.iter().map(|(known, _)| *known).filter(|known| known != name),
                    );
                    Some(Fault {
                        depth: steps.len() + 1,
                        ..fault(key.range(), Cause::Unknown(name.clone(), meant.map(str::to_owned)))
                    })
                });
            faults.collect()
        };
        match error.kind() {
            Kind::AnyOf { context } | Kind::OneOfNotValid { context } => closest_branch(
                context
                    .iter()
                    .map(|errors| errors.iter().flat_map(|error| self.faults(error)).collect())
                    .collect(),
                steps.len(),
            ),
            Kind::AdditionalProperties { unexpected }
            | Kind::UnevaluatedProperties { unexpected } => unknown(unexpected),
            Kind::PropertyNames { error } => unknown(
                &error.instance().as_str().map(str::to_owned).into_iter().collect::<Vec<_>>(),
            ),
            _ if self.is_excused(error.kind(), node, &steps) => Vec::new(),
            Kind::Required { property } => vec![fault(
                own_range,
                Cause::Missing(vec![property.as_str().unwrap_or_default().to_owned()]),
            )],
            Kind::FalseSchema => vec![fault(
                key.map_or(own_range, Cursor::range),
                Cause::Other("the schema does not allow this here".into()),
            )],
            kind => vec![fault(
                own_range,
                message::expected(kind)
                    .map_or_else(|| Cause::Other(message::other(error)), Cause::Expected),
            )],
        }
    }

    /// The key and the value at `steps`, unless something opaque or conditional is on the way.
    fn reach(&self, steps: &mut [Step]) -> Option<(Option<Cursor<'d>>, Cursor<'d>)> {
        let (mut key, mut node) = (None, Some(self.root).filter(|&root| !self.is_opaque(root))?);
        let mut outer_key = None;
        for step in steps {
            if let (Step::Item(position), true) = (&*step, node.kind().is_mapping()) {
                *step = Step::Key(position.to_string());
            }
            (key, node) = follow(node, step).filter(|&(_, node)| !self.is_opaque(node))?;
            let own = key.unwrap_or(node);
            if key.is_some_and(|key| is_templated(&key.key_text()))
                || !self.is_under(own, outer_key)
            {
                return None;
            }
            outer_key = Some(own);
        }
        Some((key, node))
    }

    fn is_under(&self, node: Cursor<'_>, parent: Option<Cursor<'_>>) -> bool {
        self.context.branches.is_none_or(|branches| {
            branches.is_certainly_under(node.start(), parent.unwrap_or(self.root).start())
        })
    }

    /// Whether a tool replaces the node before its schema applies.
    fn is_opaque(&self, node: Cursor<'_>) -> bool {
        let text = self.context.file.text();
        let is_placeholder = || {
            node.value().is_some_and(|value| {
                (self.context.branches.is_some() && is_templated(&value))
                    || self.schema.dialect.is_some_and(|dialect| dialect.is_placeholder(&value))
            })
        };
        let is_action = text.byte(node.start()) == b'{'
            && text.byte(node.start() + 1) == b'{'
            && self.context.file.language().is_yaml();
        let is_unrepresentable = || {
            node.style() == Some(Style::Plain)
                && matches!(&*node.key_text().to_lowercase(), ".inf" | "-.inf" | "+.inf" | ".nan")
        };
        node.tag().is_some_and(|tag| !tag.starts_with("!!") && tag != "!")
            || (is_action && node != self.root)
            || is_placeholder()
            || is_unrepresentable()
    }

    fn is_excused(&self, kind: &Kind, node: Cursor<'_>, steps: &[Step]) -> bool {
        // An action may render a value where there is none, or more entries and items.
        let is_null = || json::scalar(node).is_some_and(|value| value.is_null());
        let may_be_rendered =
            || is_null() || !(node.kind().is_leaf() || matches!(kind, Kind::Type { .. }));
        if self.context.branches.is_some() && may_be_rendered() {
            return true;
        }
        if let Some(dialect) = self.schema.dialect
            && dialect.excuses(self.context, node, steps, &mismatch(kind))
        {
            return true;
        }
        match kind {
            Kind::Type { .. }
            | Kind::Required { .. }
            | Kind::MinItems { .. }
            | Kind::MaxItems { .. }
            | Kind::MinProperties { .. }
            | Kind::MaxProperties { .. } => false,
            _ => node.descendants().any(|inner| self.is_opaque(inner)),
        }
    }
}

fn mismatch(kind: &Kind) -> Mismatch<'_> {
    match kind {
        Kind::Required { property } => Mismatch::MissingKey(property.as_str().unwrap_or_default()),
        Kind::Type { kind: TypeKind::Single(one) } => Mismatch::Type(vec![one.to_string()]),
        Kind::Type { kind: TypeKind::Multiple(many) } => {
            Mismatch::Type(many.iter().map(|one| one.to_string()).collect())
        }
        _ => Mismatch::Other,
    }
}

/// What to underline for a value: itself if it is short, or else its key or its first line.
fn underlined(file: &Document, key: Option<Cursor<'_>>, value: Cursor<'_>) -> Range<usize> {
    let (text, range) = (file.text(), value.content_range());
    let line_end = text.line_range(text.line_of(range.start)).end;
    let is_short = !range.is_empty()
        && range.end <= line_end
        && (value.kind().is_leaf() || value.kind().is_flow() && range.len() < 200);
    let first_key = value.entries().next().map(|(key, _)| key);
    match key.or(first_key) {
        Some(key) if !is_short => key.range(),
        _ if is_short => range,
        _ => range.start..range.end.min(range.start + 1),
    }
}

/// The faults of the branch that the value at `depth` was likeliest meant to meet.
fn closest_branch(mut branches: Vec<Vec<Fault<'_>>>, depth: usize) -> Vec<Fault<'_>> {
    let rank = |faults: &[Fault<'_>]| {
        let count =
            |test: &dyn Fn(&Fault<'_>) -> bool| faults.iter().filter(|fault| test(fault)).count();
        let is_other_type =
            count(&|fault| fault.depth == depth && matches!(fault.cause, Cause::Expected(_))) > 0;
        let wrong_constants = count(&|fault| {
            fault.depth == depth + 1
                && matches!(&fault.cause, Cause::Expected(options) if matches!(&options[..], [one] if one.starts_with('`')))
        });
        let at_this_level = count(&|fault| {
            fault.depth == depth
                || (fault.depth == depth + 1 && matches!(fault.cause, Cause::Unknown(_, None)))
        });
        if is_other_type {
            (true, 0, 0, 0)
        } else {
            (false, wrong_constants, at_this_level, faults.len())
        }
    };
    let Some(best) = branches.iter().map(|faults| rank(faults)).min() else { return Vec::new() };
    branches.retain(|faults| rank(faults) == best);
    if best.0 {
        // A constant says more than its type.
        for faults in &mut branches {
            faults.sort_by_key(|fault| match &fault.cause {
                Cause::Expected(options) if fault.depth == depth && options[0].starts_with('`') => {
                    0
                }
                Cause::Expected(_) => 1,
                _ => 2,
            });
            faults.truncate(1);
        }
    }
    // Where branches are as close and differ in one expectation, name them all.
    let mut branches = branches.into_iter();
    let mut chosen = branches.next().unwrap_or_default();
    for other in branches {
        if let ([fault], [another]) = (&mut chosen[..], &other[..])
            && fault.range == another.range
            && let (Cause::Expected(options), Cause::Expected(more))
            | (Cause::Missing(options), Cause::Missing(more)) =
                (&mut fault.cause, &another.cause)
        {
            let new: Vec<_> =
                more.iter().filter(|option| !options.contains(option)).cloned().collect();
            options.extend(new);
        }
    }
    chosen
}
