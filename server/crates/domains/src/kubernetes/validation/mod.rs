//! Finds what the API server would reject in an object, with no cluster.
//!
//! The document is [decoded](super::decode) as kubectl reads it. Then [`built_in`] or [`custom`]
//! walks each object and fills a [`Report`], from which [`excuses`] takes what another tool mends
//! before the object is applied.

mod built_in;
mod custom;
mod excuses;
mod report;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use base::{
    Document, Files,
    rule::{DocumentContext, Violation, ViolationKind},
};
use built_in::Shape;
pub(super) use built_in::allowed_values;
pub(super) use custom::Schema;
use report::{Cause, Problem, Report};
use schema::Store;
use semi_index::Cursor;

use super::{
    Identity,
    decode::Tree,
    schemas::{Found, catalog},
    settings::ALLOW_UNKNOWN_FIELDS,
};

/// How many levels of an object or a schema are looked at. Aliases can make thousands.
const MAX_DEPTH: usize = 256;

/// What an object is validated against.
pub(super) enum Model {
    BuiltIn(Shape),
    Custom { schema: Arc<Schema>, is_guess: bool },
}

impl Model {
    pub(super) fn find(
        store: &Store,
        files: &Files,
        file: &Document,
        identity: &Identity<'_>,
    ) -> Option<Model> {
        if let Some(shape) = Shape::of_kind(&identity.api_version, &identity.kind) {
            return Some(Model::BuiltIn(shape));
        }
        if !identity.is_custom() {
            return None;
        }
        if let Some(found) = Found::new(files, file, identity) {
            return Some(Model::Custom {
                schema: found.compiled(store, files)?,
                is_guess: found.is_guess,
            });
        }
        let entry = catalog::find(store, files, &file.path, identity)?;
        Some(Model::Custom { schema: Arc::clone(&entry.schema), is_guess: entry.is_guess })
    }
}

/// Validates the object at `root`, or the items of the list there. `None` if none has a model.
pub(super) fn validate(
    store: &Store,
    context: &DocumentContext<'_>,
    root: Cursor<'_>,
) -> Option<Vec<Violation>> {
    let DocumentContext { file, files, .. } = *context;
    let mut objects = Identity::all_in(root)
        .into_iter()
        .filter_map(|(cursor, identity)| {
            Some((cursor, Model::find(store, files, file, &identity)?, identity.kind))
        })
        .peekable();
    objects.peek()?;
    let mut tree = match Tree::new(file, root.document()) {
        Ok(tree) => tree,
        Err(error) => {
            return Some(vec![Violation::new(ViolationKind::Limit, error.range, error.message)]);
        }
    };
    if let Some(branches) = context.branches {
        tree.hide_uncertain(branches);
    }
    let (mut violations, node_of) = (Vec::new(), tree.objects());
    for (cursor, model, kind) in objects.take_while(|_| context.cancel.check().is_ok()) {
        let Some(object) = node_of(cursor) else { continue };
        // SOPS has replaced the values, and takes its own key out before the cluster sees it.
        if object.entry("sops").is_some() {
            continue;
        }
        let mut report = Report::default();
        let is_guess = match &model {
            &Model::BuiltIn(shape) => {
                built_in::check_object(&mut report, object, &kind, shape);
                false
            }
            Model::Custom { schema, is_guess } => {
                custom::check_object(&mut report, object, schema);
                *is_guess
            }
        };
        let mut problems = report.problems;
        if problems.is_empty() {
            continue;
        }
        if files.setting(&file.path, &ALLOW_UNKNOWN_FIELDS).is_some() {
            problems.retain(|problem| problem.cause != Cause::UnknownKey);
        }
        excuses::apply(context, cursor, object, &mut problems);
        violations
            .extend(once_each(problems).into_iter().map(|problem| violation(problem, is_guess)));
    }
    Some(violations)
}

/// An alias repeats the problems of its target. Of several about one value, the last comes from the
/// outermost type, which knows the most.
fn once_each(mut problems: Vec<Problem>) -> Vec<Problem> {
    problems.reverse();
    let mut seen = foldhash::HashSet::default();
    problems.retain(|problem| {
        let message = (problem.cause > Cause::Identity).then(|| problem.message.clone());
        seen.insert((problem.range.clone(), message))
    });
    problems.reverse();
    problems
}

fn violation(problem: Problem, is_guess: bool) -> Violation {
    let Problem { range, message, mut suggestion, is_doubtful, .. } = problem;
    let kind =
        if is_guess || is_doubtful { ViolationKind::Doubtful } else { ViolationKind::Invalid };
    suggestion.iter_mut().for_each(|suggestion| suggestion.is_certain &= !is_guess);
    Violation { kind, range, message, suggestion }
}
