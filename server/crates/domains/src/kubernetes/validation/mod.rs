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
use semi_index::{Cursor, Text};

use super::{
    Identity, Naming,
    decode::Tree,
    schemas::{Found, catalog},
    settings::ALLOW_UNKNOWN_FIELDS,
};

/// How many levels of an object or a schema are looked at. Aliases can make thousands.
const MAX_DEPTH: usize = 256;

/// From this size on, it pays to remember that a text is a flawless object.
const MIN_REMEMBERED: usize = 16 << 10;

/// What an object is validated against.
pub(super) enum Model {
    BuiltIn(Shape),
    Custom { schema: Arc<Schema>, is_guess: bool },
}

struct Object<'a> {
    root: Cursor<'a>,
    identity: Identity<'a>,
    model: Model,
}

struct Verdict {
    violations: Vec<Violation>,
    /// Whether nothing even had to be excused, so that the same text is valid in any file.
    is_flawless: bool,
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
    let object = |(root, identity)| {
        Some(Object { root, model: Model::find(store, files, file, &identity)?, identity })
    };
    let objects: Vec<_> = Identity::all_in(root).into_iter().filter_map(object).collect();
    let first = objects.first()?;
    let range =
        root.start()..root.document().next_sibling().map_or(file.text().len(), Cursor::start);
    let stands_alone = first.root == root
        && matches!(first.model, Model::BuiltIn(_))
        && context.branches.is_none();
    if !stands_alone || range.len() < MIN_REMEMBERED {
        return Some(judge(context, root, &objects).violations);
    }
    // Each of a project's generated bundles repeats its definitions, which are most of its text.
    let key = format!("{} {}", first.identity.kind, Naming::of(root).name.unwrap_or_default());
    let mut own = None;
    let is_flawless = store.built(&key, file.text().hash(range), || {
        Some(own.insert(judge(context, root, &objects)).is_flawless)
    });
    if is_flawless == Some(true) {
        return Some(Vec::new());
    }
    Some(own.unwrap_or_else(|| judge(context, root, &objects)).violations)
}

fn judge(context: &DocumentContext<'_>, root: Cursor<'_>, objects: &[Object<'_>]) -> Verdict {
    let DocumentContext { file, files, .. } = *context;
    let mut tree = match Tree::new(file, root.document()) {
        Ok(tree) => tree,
        Err(error) => {
            let violations = vec![Violation::new(ViolationKind::Limit, error.range, error.message)];
            return Verdict { violations, is_flawless: false };
        }
    };
    if let Some(branches) = context.branches {
        tree.hide_uncertain(branches);
    }
    let (mut violations, mut flawless, node_of) = (Vec::new(), 0, tree.objects());
    for Object { root, identity, model } in
        objects.iter().take_while(|_| context.cancel.check().is_ok())
    {
        let Some(object) = node_of(*root) else { continue };
        // SOPS has replaced the values, and takes its own key out before the cluster sees it.
        if object.entry("sops").is_some() {
            continue;
        }
        let mut report = Report::default();
        let is_guess = match model {
            &Model::BuiltIn(shape) => {
                built_in::check_object(&mut report, object, &identity.kind, shape);
                false
            }
            Model::Custom { schema, is_guess } => {
                custom::check_object(&mut report, object, schema);
                *is_guess
            }
        };
        let mut problems = report.problems;
        if problems.is_empty() {
            flawless += 1;
            continue;
        }
        if files.setting(&file.path, &ALLOW_UNKNOWN_FIELDS).is_some() {
            problems.retain(|problem| problem.cause != Cause::UnknownKey);
        }
        excuses::apply(context, *root, object, &mut problems);
        violations
            .extend(once_each(problems).into_iter().map(|problem| violation(problem, is_guess)));
    }
    Verdict { violations, is_flawless: flawless == objects.len() }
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
