//! Validates a document, and turns the validator's errors into violations at their causes.

mod deprecated;
mod excuses;
mod explain;
mod fault;
pub(crate) mod formats;
mod message;
mod report;

use base::{
    files::LoadError,
    json::{self, Typing},
    rule::{DocumentContext, Violation, ViolationKind},
    text::clip,
};
use fault::Cause;
use semi_index::Cursor;
use serde_json::json;

use crate::{
    Choice, Schema, Shape,
    meter::{self, Excess},
};

/// The most errors of one document that are looked at.
const MAX_ERRORS: usize = 2001;

/// The validation of one root.
struct Validation<'a, 'd> {
    context: &'a DocumentContext<'a>,
    root: Cursor<'d>,
    schema: &'a Schema,
    typing: Typing,
}

pub(crate) fn validate(context: &DocumentContext<'_>, choice: &Choice<'_>) -> Vec<Violation> {
    let unusable = |cause: &LoadError, state| {
        let message = match cause {
            LoadError::DownloadsOff => cause.to_string(),
            LoadError::Failed(cause) => {
                format!("the schema {} {state}: {}", clip(&choice.name, 200), clip(cause, 400))
            }
        };
        Violation::new(ViolationKind::SchemaUnusable, choice.origin.clone(), message)
    };
    let schema = choice.schema.as_ref().map_err(LoadError::clone);
    let (schema, validator) = match schema.and_then(|schema| Ok((schema, schema.validator()?))) {
        Ok(usable) => usable,
        Err(cause) => return vec![unusable(&cause, "cannot be used")],
    };
    let root = choice.root;
    let typing =
        schema.dialect.and_then(|dialect| dialect.typing()).unwrap_or_else(|| Typing::of(root));
    let is_empty = root.kind().is_leaf() && root.range().is_empty();
    let value = match json::to_value_as(root, typing, context.cancel) {
        Ok(_) if is_empty && !validator.is_valid(&json!(null)) => json!({}),
        Ok(value) => value,
        Err(json::ExpansionError { range, message }) => {
            return vec![Violation::new(ViolationKind::Limit, range, message)];
        }
    };
    let find_errors = || match validator.is_valid(&value) {
        true => Vec::new(),
        false => validator.iter_errors(&value).take(MAX_ERRORS).collect(),
    };
    let errors = match meter::run(root.range().len(), find_errors) {
        Ok(errors) => errors,
        Err(excess) => {
            let cause = match excess {
                Excess::Steps => "its references multiply beyond the limit",
                Excess::Backtracking => "one of its patterns backtracks beyond the limit",
            };
            let message =
                format!("the schema {} cannot be applied here: {cause}", clip(&choice.name, 200));
            return vec![Violation::new(ViolationKind::Limit, root.start()..root.start(), message)];
        }
    };
    let mut violations = Vec::new();
    if !errors.is_empty() {
        let validation = Validation { context, root, schema, typing };
        let mut faults: Vec<_> = errors.iter().flat_map(|error| validation.faults(error)).collect();
        // Most tools take an empty file for no settings, which is wrong only if a key is needed.
        faults.retain(|fault| !is_empty || matches!(fault.cause, Cause::Missing(_)));
        if schema.dialect.is_some_and(|dialect| dialect.is_partial(context, root)) {
            faults.retain(|fault| !matches!(fault.cause, Cause::Missing(_)));
        }
        violations = validation.report(&faults);
    }
    if schema.has_deprecations {
        violations.extend(deprecated::find(Shape::at(schema, root, &[]), root));
    }
    for violation in violations.iter_mut().filter(|_| choice.is_guess) {
        violation.kind = ViolationKind::Doubtful;
        violation.suggestion.iter_mut().for_each(|suggestion| suggestion.is_certain = false);
    }
    violations
        .extend(schema.first_gap.iter().map(|cause| unusable(cause, "is applied only in part")));
    violations
}
