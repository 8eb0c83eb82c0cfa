//! What a schema says about one place in a document: all the subschemas that may apply there.

mod facts;
mod fit;

use base::merge;
pub use facts::{AllowedValue, Property};
use fit::{Absence, Fit};
use referencing::Resolver;
use semi_index::{Cursor, Step};
use serde_json::Value;

use crate::{Schema, store::ROOT};

/// Stands in a document for the word that is being typed. It rules out no alternative.
pub const PLACEHOLDER: &str = "\u{e000}";
/// Bounds the work for one place.
const MAX_SUBSCHEMAS: usize = 4000;

#[derive(Clone, Default)]
pub struct Shape<'s>(Vec<Subschema<'s>>);

#[derive(Clone)]
struct Subschema<'s> {
    schema: &'s Schema,
    value: &'s Value,
    resolver: Resolver<'s>,
    certainty: Certainty,
}

/// Whether a subschema applies. A weaker certainty is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Certainty {
    /// It is one of several that may apply.
    Possible,
    /// It applies if the value turns out to be a mapping.
    IfMapping,
    Certain,
}

impl<'s> Shape<'s> {
    /// The shape at `steps` below `root`. The values on the way rule out alternatives.
    pub fn at(schema: &'s Schema, root: Cursor<'_>, steps: &[Step]) -> Shape<'s> {
        let uri = jsonschema::uri::from_str(ROOT).ok();
        let start =
            uri.and_then(|uri| schema.registry.resolver(uri).lookup("#").ok()).map(|found| {
                Subschema {
                    schema,
                    value: found.contents(),
                    resolver: found.resolver().clone(),
                    certainty: Certainty::Certain,
                }
            });
        let mut node = Some(root);
        steps.iter().fold(Shape::expand(start.into_iter().collect(), node), |shape, step| {
            node = node.and_then(|node| follow(node, step)).map(|(_, value)| value);
            shape.step(step, node)
        })
    }

    /// The shape of a child, whose value is `node` if it has been written.
    pub fn step(&self, step: &Step, node: Option<Cursor<'_>>) -> Shape<'s> {
        let (mut certain, mut possible) = (Vec::new(), Vec::new());
        for parent in &self.0 {
            let list =
                if parent.certainty == Certainty::Possible { &mut possible } else { &mut certain };
            let children = parent.children(step).into_iter().filter(|value| value.is_object());
            list.extend(children.map(|value| Subschema {
                value,
                certainty: Certainty::Certain,
                ..parent.clone()
            }));
        }
        if possible.len() == 1 && !certain.is_empty() {
            possible[0].certainty = Certainty::Possible;
        }
        certain.extend(among(possible, node));
        Shape::expand(certain, node)
    }

    /// The shape of a place that has to meet `other` too.
    pub fn and(mut self, other: Shape<'s>) -> Shape<'s> {
        self.0.extend(other.0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what each of `parts` refers to or combines, and what those do in turn.
    fn expand(mut parts: Vec<Subschema<'s>>, node: Option<Cursor<'_>>) -> Shape<'s> {
        let address = |part: &Subschema<'_>| std::ptr::from_ref(part.value);
        let mut seen: std::collections::HashMap<_, _> =
            parts.iter().map(|part| (address(part), part.certainty)).collect();
        let mut next = 0;
        while let Some(part) = parts.get(next).filter(|_| next < MAX_SUBSCHEMAS) {
            for new in part.companions(node) {
                if seen.get(&address(&new)).is_none_or(|&known| known < new.certainty) {
                    seen.insert(address(&new), new.certainty);
                    parts.push(new);
                }
            }
            next += 1;
        }
        Shape(parts)
    }
}

impl<'s> Subschema<'s> {
    fn inner(&self, value: &'s Value) -> Subschema<'s> {
        Subschema { value, ..self.clone() }
    }

    fn list(&self, keyword: &str) -> impl Iterator<Item = Subschema<'s>> {
        self.value[keyword].as_array().into_iter().flatten().map(|value| self.inner(value))
    }

    fn target(&self) -> Option<Subschema<'s>> {
        let mut keywords = ["$ref", "$dynamicRef", "$recursiveRef"].into_iter();
        let found =
            keywords.find_map(|name| self.resolver.lookup(self.value[name].as_str()?).ok())?;
        Some(Subschema { resolver: found.resolver().clone(), ..self.inner(found.contents()) })
    }

    /// The subschemas that this one applies to the same value.
    fn companions(&self, node: Option<Cursor<'_>>) -> Vec<Subschema<'s>> {
        let mut found: Vec<_> = self.target().into_iter().chain(self.list("allOf")).collect();
        found.extend(among(self.list("anyOf").collect(), node));
        found.extend(among(self.list("oneOf").collect(), node));
        if let Some(condition) = self.value.get("if") {
            let holds =
                node.and_then(|node| Fit::new(Absence::Fails).test(&self.inner(condition), node));
            let certainty = if holds.is_some() { self.certainty } else { Certainty::Possible };
            let outcomes = [("then", true), ("else", false)]
                .into_iter()
                .filter(|&(_, when)| holds != Some(!when));
            let outcomes = outcomes.filter_map(|(keyword, _)| self.value.get(keyword));
            found.extend(outcomes.map(|value| Subschema { certainty, ..self.inner(value) }));
        }
        let dependents =
            ["dependencies", "dependentSchemas"].map(|keyword| self.value[keyword].as_object());
        for (key, value) in dependents.into_iter().flatten().flatten() {
            if value.is_object() && node.is_some_and(|node| merge::field(node, key).is_some()) {
                found.push(self.inner(value));
            }
        }
        found
    }

    fn children(&self, step: &Step) -> Vec<&'s Value> {
        let value = self.value;
        match step {
            Step::Item(position) => {
                let own = ["prefixItems", "items"]
                    .into_iter()
                    .find_map(|name| value[name].as_array()?.get(*position));
                let rest = value
                    .get("items")
                    .filter(|items| !items.is_array())
                    .or(value.get("additionalItems"));
                own.or(rest).into_iter().collect()
            }
            Step::Key(name) => {
                let declared = self.declarations(name);
                let rest = || value.get("additionalProperties").into_iter().collect();
                if declared.is_empty() { rest() } else { declared }
            }
            _ => Vec::new(),
        }
    }

    /// What `properties` and `patternProperties` say about the key `name`.
    fn declarations(&self, name: &str) -> Vec<&'s Value> {
        let patterns = self.value["patternProperties"].as_object().into_iter().flatten();
        let matching =
            patterns.filter(|(pattern, _)| self.schema.matches(pattern, name) != Some(false));
        self.value["properties"]
            .get(name)
            .into_iter()
            .chain(matching.map(|(_, schema)| schema))
            .collect()
    }
}

/// Those of `alternatives` that are worth keeping for `node`, each with its certainty. Alternatives of
/// another type stay, since the user may be about to change the type.
fn among<'s>(alternatives: Vec<Subschema<'s>>, node: Option<Cursor<'_>>) -> Vec<Subschema<'s>> {
    if alternatives.len() < 2 {
        return alternatives;
    }
    let may_fit = |alternative| match node {
        Some(node) => Fit::new(Absence::Undecided).test(alternative, node) != Some(false),
        None => Fit::new(Absence::Undecided).admits_mappings(alternative),
    };
    let fits: Vec<_> = alternatives.iter().map(may_fit).collect();
    let count = fits.iter().filter(|&&fits| fits).count();
    let prunes = count > 0 && node.is_some_and(|node| node.kind().is_mapping());
    let keep = |(alternative, fits): (Subschema<'s>, bool)| {
        let limit = match node {
            _ if !fits && prunes && Fit::new(Absence::Undecided).admits_mappings(&alternative) => {
                return None;
            }
            _ if !fits || count > 1 => Certainty::Possible,
            Some(_) => Certainty::Certain,
            None => Certainty::IfMapping,
        };
        Some(Subschema { certainty: alternative.certainty.min(limit), ..alternative })
    };
    alternatives.into_iter().zip(fits).filter_map(keep).collect()
}

/// The key, if there is one, and the value that `step` leads to.
pub(crate) fn follow<'d>(
    node: Cursor<'d>,
    step: &Step,
) -> Option<(Option<Cursor<'d>>, Cursor<'d>)> {
    match step {
        Step::Item(position) if merge::resolved(node).kind().is_sequence() => {
            Some((None, merge::resolved(merge::resolved(node).child(*position)?)))
        }
        Step::Item(position) => follow(node, &Step::Key(position.to_string())),
        Step::Key(name) => {
            // Of keys that repeat, the validator has seen the last.
            let (key, value) = merge::entries(node, merge::resolved)
                .into_iter()
                .rfind(|(key, _)| key.key_text() == **name)?;
            Some((Some(key), merge::resolved(value)))
        }
        _ => None,
    }
}
