//! Places each of the validator's errors in the document, and finds its cause.

use std::ops::Range;

use base::{
    Document, merge,
    text::{is_templated, nearest},
};
use jsonschema::{ValidationError, error::ValidationErrorKind as Kind};
use semi_index::{Cursor, Step};
use serde_json::{Value, json};

use super::{
    MAX_ERRORS, Validation,
    fault::{Cause, Fault, closest_branch},
    message,
};
use crate::{Shape, load::BESIDE_REF, shape::follow};

/// The value that an error is about.
struct Place<'a, 'd> {
    steps: &'a [Step],
    key: Option<Cursor<'d>>,
    node: Cursor<'d>,
}

impl<'d> Validation<'_, 'd> {
    /// Returns no fault if the error depends on something that is filled in later.
    pub(super) fn faults(&self, error: &ValidationError<'_>) -> Vec<Fault<'d>> {
        // `reach` finds out which of the numbers are keys.
        let step = |token: &str| match token.parse::<usize>() {
            Ok(position) if position.to_string() == token => Step::Item(position),
            _ => Step::Key(token.replace("~1", "/").replace("~0", "~")),
        };
        let mut steps: Vec<_> =
            error.instance_path().as_str().split('/').skip(1).map(step).collect();
        let Some((key, node)) = self.reach(&mut steps) else { return Vec::new() };
        if self.rests_on_open_condition(error, &steps) {
            return Vec::new();
        }
        let place = Place { steps: &steps, key, node };
        let cause = match error.kind() {
            Kind::AnyOf { context } | Kind::OneOfNotValid { context } => {
                let faults =
                    |errors: &Vec<_>| errors.iter().flat_map(|error| self.faults(error)).collect();
                return closest_branch(context.iter().map(faults).collect(), steps.len());
            }
            // The missing part may be what declares the keys.
            Kind::UnevaluatedProperties { .. } if self.schema.first_gap.is_some() => {
                return Vec::new();
            }
            Kind::AdditionalProperties { unexpected }
            | Kind::UnevaluatedProperties { unexpected } => {
                return self.unknown_keys(&place, unexpected);
            }
            Kind::PropertyNames { error } => {
                let name = error.instance().as_str().map(str::to_owned);
                return self.unknown_keys(&place, name.as_slice());
            }
            kind if self.is_excused(kind, node, &steps) => return Vec::new(),
            Kind::Required { property } => {
                let name = property.as_str().unwrap_or_default().to_owned();
                let value =
                    starting_value(&self.shape(&place).step(&Step::Key(name.clone()), None));
                Cause::Missing(vec![(name, value)])
            }
            Kind::Format { format } => Cause::Format(format.clone()),
            Kind::FalseSchema => Cause::Other("the schema does not allow this here".into()),
            kind => match self.clash(&place, kind) {
                Some(clash) => return vec![clash],
                None => message::expected(kind)
                    .map_or_else(|| Cause::Other(message::other(error)), Cause::Expected),
            },
        };
        let range = match key {
            Some(key) if matches!(error.kind(), Kind::FalseSchema) => key.range(),
            _ => underlined(self.context.file, key, node),
        };
        let is_doubtful =
            matches!(cause, Cause::Format(_)) || error.schema_path().as_str().contains(BESIDE_REF);
        vec![Fault { node, range, depth: steps.len(), cause, is_doubtful }]
    }

    fn shape(&self, place: &Place<'_, 'd>) -> Shape<'_> {
        Shape::at(self.schema, self.root, place.steps)
    }

    fn unknown_keys(&self, place: &Place<'_, 'd>, names: &[String]) -> Vec<Fault<'d>> {
        let shape = self.shape(place);
        let known: Vec<_> = shape.properties().iter().map(|property| property.name).collect();
        let is_directive = |name: &str| {
            (name == "$schema" && place.steps.is_empty())
                || self.schema.dialect.is_some_and(|dialect| dialect.allows_key(name))
        };
        let fault = |name: &String| {
            let key = follow(place.node, &Step::Key(name.clone()))?
                .0
                .filter(|&key| self.is_under(key, place.key))?;
            // The key may be right in another branch, which one of its neighbours rules out.
            let excludes = |other: &&&str| {
                !names.iter().any(|name| name == **other)
                    && merge::field(place.node, other).is_some()
                    && !shape.declares_both(name, other)
            };
            let rival =
                shape.declares_both(name, name).then(|| known.iter().find(excludes)).flatten();
            let cause = match rival {
                Some(&rival) => Cause::Clash(vec![rival.to_owned(), name.clone()]),
                None => {
                    let others = known.iter().copied().filter(|known| known != name);
                    Cause::Unknown(key, nearest(name, others).map(str::to_owned))
                }
            };
            Some(Fault {
                node: place.node,
                range: key.range(),
                depth: place.steps.len() + 1,
                cause,
                is_doubtful: false,
            })
        };
        let names =
            names.iter().take(MAX_ERRORS).filter(|name| !is_directive(name) && !is_templated(name));
        names.filter_map(fault).collect()
    }

    /// The fault for an error which means that some keys exclude each other.
    fn clash(&self, place: &Place<'_, 'd>, kind: &Kind) -> Option<Fault<'d>> {
        let shape;
        let names: Vec<&str> = match kind {
            Kind::Not { schema } if schema.as_object()?.len() == 1 => {
                schema["required"].as_array()?.iter().filter_map(Value::as_str).collect()
            }
            Kind::OneOfMultipleValid { context } => {
                shape = self.shape(place);
                let met = |branches: Vec<_>| {
                    let met =
                        branches.into_iter().zip(context).filter(|(_, errors)| errors.is_empty());
                    distinguishing_keys(&met.map(|(required, _)| required).collect::<Vec<_>>())
                };
                shape.required_by_branch(context.len()).into_iter().find_map(met)?
            }
            _ => return None,
        };
        let keys = names.iter().map(|name| Some(merge::entry(place.node, name)?.0));
        let mut keys = keys.collect::<Option<Vec<_>>>().filter(|keys| keys.len() > 1)?;
        keys.sort_by_key(|key| key.start());
        let cause = Cause::Clash(keys.iter().map(|key| key.key_text().into_owned()).collect());
        Some(Fault {
            node: place.node,
            range: keys.last()?.range(),
            depth: place.steps.len(),
            cause,
            is_doubtful: false,
        })
    }
}

/// For each branch, a key that no other branch requires.
fn distinguishing_keys<'s>(branches: &[Vec<&'s str>]) -> Option<Vec<&'s str>> {
    let is_own = |key: &&str| branches.iter().filter(|keys| keys.contains(key)).count() == 1;
    branches.iter().map(|keys| keys.iter().copied().find(is_own)).collect()
}

/// What to write for a key that is added. Null leaves it to the user.
fn starting_value(shape: &Shape<'_>) -> Value {
    match (shape.keyword("default").next(), &shape.values()[..], &shape.types()[..]) {
        (Some(default), ..) => default.clone(),
        (_, [only], _) => only.value.clone(),
        (.., ["object"]) => json!({}),
        (.., ["array"]) => json!([]),
        _ => Value::Null,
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
        _ if is_short || range.is_empty() => range,
        _ => range.start..range.end.min(range.start + 1),
    }
}
