//! Validates a document, and turns the validator's errors into findings at their causes.

use std::{collections::HashMap, ops::Range};

use jsonschema::{ValidationError, error::ValidationErrorKind as Kind, paths::LocationSegment};
use semi_index::{Cursor, Step, Style};

use super::{
    Chooser, Schema,
    choice::Choice,
    message,
    shape::{Shape, follow},
};
use crate::analysis::{
    Cancel, Document,
    findings::{Finding, Rule},
    helm::Template,
    json,
    kubernetes::kustomize,
    text::{clip, is_templated, nearest},
};

/// The most errors of one document that are looked at.
const MAX_ERRORS: usize = 2001;

/// One document and its schemas.
pub(crate) struct Validation<'d> {
    file: &'d Document,
    choices: Vec<Choice<'d>>,
}

/// An error that stands, and how much it says against the branch that it is in.
#[derive(Debug)]
struct Fault<'d> {
    node: Cursor<'d>,
    range: Range<usize>,
    depth: usize,
    what: What,
}

#[derive(Debug)]
enum What {
    /// The value is none of these types or constants.
    Expected(Vec<String>),
    /// One of these keys is needed.
    Missing(Vec<String>),
    /// An unknown key, and the one that was likely meant.
    Unknown(String, Option<String>),
    Other(String),
}

struct Judge<'a, 'd> {
    file: &'d Document,
    root: Cursor<'d>,
    schema: &'a Schema,
    template: Option<&'a Template>,
}

impl<'d> Validation<'d> {
    pub(crate) fn new(
        chooser: &Chooser<'_>,
        file: &'d Document,
        document: Cursor<'d>,
    ) -> Validation<'d> {
        Validation { file, choices: chooser.choose(file, document) }
    }

    /// Tells its schemas from any others.
    pub(crate) fn schema_ids(&self) -> Vec<u64> {
        self.choices
            .iter()
            .map(|choice| choice.schema.as_ref().map_or(0, |schema| schema.id))
            .collect()
    }

    /// A warning for each schema that cannot be had.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = Finding> {
        self.choices.iter().filter_map(|choice| {
            let cause =
                choice.schema.clone().and_then(|schema| schema.validator().map(drop)).err()?;
            let message = format!(
                "the schema {} cannot be used: {}",
                clip(&choice.name, 200),
                clip(&cause, 400)
            );
            Some(Finding {
                is_about_file: true,
                ..Finding::new(Rule::Schema, choice.origin.clone(), message).lenient()
            })
        })
    }

    pub(crate) fn findings(&self, template: Option<&Template>, cancel: &Cancel) -> Vec<Finding> {
        let mut findings = Vec::new();
        for Choice { root, schema, .. } in &self.choices {
            let Some((schema, validator)) =
                schema.as_ref().ok().and_then(|schema| Some((schema, schema.validator().ok()?)))
            else {
                continue;
            };
            match json::to_value(*root, cancel) {
                Ok(value) if validator.is_valid(&value) => {}
                Ok(value) => findings.extend(
                    Judge { file: self.file, root: *root, schema, template }
                        .findings(validator.iter_errors(&value)),
                ),
                Err(limit) => findings.push(limit),
            }
        }
        findings
    }
}

impl<'d> Judge<'_, 'd> {
    fn findings<'e>(&self, errors: impl Iterator<Item = ValidationError<'e>>) -> Vec<Finding> {
        let mut faults: Vec<_> =
            errors.take(MAX_ERRORS).flat_map(|error| self.faults(&error)).collect();
        if self.schema.is_kubernetes && kustomize::is_patch(&self.file.path, self.root) {
            faults.retain(|fault| !matches!(fault.what, What::Missing(_)));
        }
        // A key that is misspelt is not also missing, and the keys that a mapping lacks are one mistake.
        let mut meant: HashMap<_, Vec<_>> = HashMap::new();
        for fault in &faults {
            if let What::Unknown(_, Some(name)) = &fault.what {
                meant.entry(fault.node.start()).or_default().push(name.clone());
            }
        }
        let is_meant = |fault: &Fault<'_>, name: &String| {
            meant.get(&fault.node.start()).is_some_and(|meant| meant.contains(name))
        };
        let finding = |fault: &Fault<'_>| {
            let message = match &fault.what {
                What::Expected(options) => format!(
                    "expected {}, found {}",
                    message::either(options),
                    message::found(fault.node)
                ),
                What::Missing(names) if names.iter().any(|name| is_meant(fault, name)) => {
                    return None;
                }
                What::Missing(names) => format!(
                    "missing the required key {}",
                    message::either(&names.iter().map(message::code).collect::<Vec<_>>())
                ),
                What::Unknown(name, Some(meant)) => format!(
                    "unknown key {}; did you mean {}?",
                    message::code(name),
                    message::code(meant)
                ),
                What::Unknown(name, None) => format!(
                    "unknown key {}; the schema does not allow it here",
                    message::code(name)
                ),
                What::Other(message) => message.clone(),
            };
            Some(Finding::new(Rule::Schema, fault.range.clone(), message))
        };
        let mut findings: Vec<_> = faults.iter().filter_map(finding).collect();
        findings.sort_by(|a, b| {
            (a.span.range.start, &a.message).cmp(&(b.span.range.start, &b.message))
        });
        findings.dedup();
        findings
    }

    /// None, if the error depends on something that is filled in later.
    fn faults(&self, error: &ValidationError<'_>) -> Vec<Fault<'d>> {
        let step = |segment: LocationSegment<'_>| match segment {
            LocationSegment::Index(position) => Step::Item(position),
            LocationSegment::Property(name) => Step::Key(name.into_owned()),
        };
        let mut steps: Vec<_> = error.instance_path().segments().map(step).collect();
        let Some((key, node)) = self.reach(&mut steps) else { return Vec::new() };
        let own_range = head(self.file, key, node);
        let fault = |range, what| Fault { node, range, depth: steps.len(), what };
        let unknown = |names: &[String]| {
            let known = Shape::at(self.schema, self.root, &steps).properties();
            let is_directive = |name: &str| {
                name.starts_with('$')
                    && (self.schema.is_kubernetes || (name == "$schema" && steps.is_empty()))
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
                        ..fault(key.range(), What::Unknown(name.clone(), meant.map(str::to_owned)))
                    })
                });
            faults.collect()
        };
        match error.kind() {
            Kind::AnyOf { context } | Kind::OneOfNotValid { context } => closest(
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
                What::Missing(vec![property.as_str().unwrap_or_default().to_owned()]),
            )],
            Kind::FalseSchema => vec![fault(
                key.map_or(own_range, Cursor::range),
                What::Other("the schema does not allow this here".into()),
            )],
            kind => vec![fault(
                own_range,
                message::expected(kind)
                    .map_or_else(|| What::Other(message::other(error)), What::Expected),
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
        self.template.is_none_or(|template| {
            template.is_certainly_under(node.start(), parent.unwrap_or(self.root).start())
        })
    }

    /// Whether a tool replaces the node before its schema applies.
    fn is_opaque(&self, node: Cursor<'_>) -> bool {
        let text = self.file.text();
        let is_placeholder = || {
            node.value().is_some_and(|value| {
                is_templated(&value) && (self.schema.is_kubernetes || self.template.is_some())
            })
        };
        let is_action = text.byte(node.start()) == b'{'
            && text.byte(node.start() + 1) == b'{'
            && self.file.language().is_yaml();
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
        let is_null = || json::scalar(node).is_some_and(|value| value.is_null());
        // Kubernetes reads YAML 1.1.
        let is_old_boolean = || {
            node.style() == Some(Style::Plain)
                && ["yes", "no", "on", "off", "y", "n"].contains(&&*node.key_text().to_lowercase())
        };
        let is_old_number = || {
            node.style() == Some(Style::Plain)
                && node.key_text().contains('_')
                && node.key_text().replace('_', "").parse::<i64>().is_ok()
        };
        let wants = |name: &str| {
            message::expected(kind)
                .is_some_and(|options| options.iter().any(|option| option == name))
        };
        let is_status = matches!(steps.first(), Some(Step::Key(key)) if key == "status");
        match kind {
            _ if (self.schema.is_kubernetes || self.template.is_some()) && is_null() => true,
            Kind::Type { .. } => {
                self.schema.is_kubernetes
                    && (is_old_boolean() && wants("a boolean")
                        || is_old_number() && wants("an integer"))
            }
            _ if self.template.is_some() && !node.kind().is_leaf() => true,
            Kind::Required { property } => {
                let is_added =
                    || property == "selector" && kustomize::may_be_labelled(&self.file.path);
                self.schema.is_kubernetes && (is_status || is_added())
            }
            Kind::MinItems { .. }
            | Kind::MaxItems { .. }
            | Kind::MinProperties { .. }
            | Kind::MaxProperties { .. } => false,
            _ => node.descendants().any(|inner| self.is_opaque(inner)),
        }
    }
}

/// What to underline for a value: itself if it is short, or else its key or its first line.
fn head(file: &Document, key: Option<Cursor<'_>>, value: Cursor<'_>) -> Range<usize> {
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
fn closest(mut branches: Vec<Vec<Fault<'_>>>, depth: usize) -> Vec<Fault<'_>> {
    let rank = |faults: &[Fault<'_>]| {
        let count =
            |test: &dyn Fn(&Fault<'_>) -> bool| faults.iter().filter(|fault| test(fault)).count();
        let is_other_type =
            count(&|fault| fault.depth == depth && matches!(fault.what, What::Expected(_))) > 0;
        let wrong_constants = count(&|fault| {
            fault.depth == depth + 1
                && matches!(&fault.what, What::Expected(options) if matches!(&options[..], [one] if one.starts_with('`')))
        });
        let at_this_level = count(&|fault| {
            fault.depth == depth
                || (fault.depth == depth + 1 && matches!(fault.what, What::Unknown(_, None)))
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
            faults.sort_by_key(|fault| match &fault.what {
                What::Expected(options) if fault.depth == depth && options[0].starts_with('`') => 0,
                What::Expected(_) => 1,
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
            && let (What::Expected(options), What::Expected(more))
            | (What::Missing(options), What::Missing(more)) = (&mut fault.what, &another.what)
        {
            let new: Vec<_> =
                more.iter().filter(|option| !options.contains(option)).cloned().collect();
            options.extend(new);
        }
    }
    chosen
}
