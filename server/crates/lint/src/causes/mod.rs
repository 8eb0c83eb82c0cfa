//! Finds the slip behind a syntax error, when that is not where the parser stumbled.
//!
//! ```yaml
//! box:
//!    width: 1    # the slip
//!   height: 2    # the parser's problem
//! ```
//!
//! The layout of the neighbouring lines suggests a few [`Repair`]s. Each is tried on a copy of the
//! document, which costs as much as a keystroke. The repair that leaves the fewest problems names the
//! cause, and stands for all the problems that it removes. A text without problems pays nothing.

mod brackets;
mod indentation;
mod lines;
mod pasted;

use std::ops::Range;

use base::{Document, Finding, Fix, Suggestion, is_breaking, rule::Evidence};
use semi_index::{Error, ErrorKind, Language};

use crate::rules::syntax;

/// For how many of a file's problems a cause is sought, and how many repairs are tried for each.
const MAX_CAUSES: usize = 3;
const MAX_TRIALS: usize = 10;
/// How many problems are compared before and after a repair.
const MAX_PROBLEMS: usize = 200;

#[derive(Default)]
pub(crate) struct Causes {
    causes: Vec<Cause>,
    /// The starts of the problems that a cause stands for.
    explained: Vec<usize>,
}

struct Cause {
    repair: Repair,
    repaired: Document,
}

/// An edit that may undo a slip. It adds and removes no line.
struct Repair {
    range: Range<usize>,
    text: String,
    /// `None` if the parser's own problem already names this slip.
    blame: Option<Blame>,
    /// Of two repairs that remove as many problems, the one with the lower cost is the likelier.
    cost: i32,
}

struct Blame {
    range: Range<usize>,
    message: String,
    /// The title of the repair as a quick fix.
    title: &'static str,
}

impl Causes {
    pub(crate) fn find(document: &Document) -> Causes {
        let mut found = Causes::default();
        if !document.is_data() || document.is_template() {
            return found;
        }
        let problems = problems(document);
        for problem in problems.iter().filter(|problem| may_lie_elsewhere(problem)).take(MAX_CAUSES)
        {
            if !found.explains(problem) {
                found.seek(document, problem, &problems);
            }
        }
        found
    }

    pub(crate) fn explains(&self, problem: &Error) -> bool {
        self.explained.contains(&problem.range().start)
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = Finding> {
        self.causes.iter().filter_map(|Cause { repair, .. }| {
            let Blame { range, message, title } = repair.blame.as_ref()?;
            let fix = Fix {
                title: (*title).into(),
                range: repair.range.clone(),
                text: repair.text.clone(),
            };
            let finding = Finding::new(&syntax::RULE, range.clone(), message);
            Some(finding.with_suggestion(Suggestion::uncertain(fix)))
        })
    }

    /// Returns true if `finding` is about two siblings that only a slip has made siblings.
    pub(crate) fn is_follow_up(&self, finding: &Finding) -> bool {
        let Some(related) = finding.related.as_ref() else { return false };
        let are_apart = |Cause { repair, repaired }: &Cause| {
            let parent = |offset: usize| {
                let is_after = offset >= repair.range.end;
                let offset =
                    if is_after { offset - repair.range.len() + repair.text.len() } else { offset };
                repaired.index.locate_offset(offset)?.parent()
            };
            parent(finding.span.range.start) != parent(related.span.range.start)
        };
        finding.rule.evidence == Evidence::BothPlaces && self.causes.iter().any(are_apart)
    }

    fn seek(&mut self, document: &Document, problem: &Error, before: &[Error]) {
        let mut repairs = pasted::repairs(document, problem);
        match document.language() {
            Language::Yaml => repairs.extend(indentation::repairs(document.text(), problem)),
            Language::Json | Language::Jsonc => {
                repairs.extend(brackets::repairs(document.text(), problem))
            }
            _ => {}
        }
        // One problem that is already in the right place needs no trial.
        if before.len() == 1 && repairs.iter().all(|repair| repair.blame.is_none()) {
            return;
        }
        repairs.sort_by_key(|repair| repair.cost);
        let line_of = |file: &Document, problem: &Error| file.text().line_of(problem.range().start);
        let mut best: Option<(Vec<usize>, Cause)> = None;
        for repair in repairs.into_iter().take(MAX_TRIALS) {
            let repaired = document.replaced(repair.range.clone(), &repair.text);
            let left: Vec<_> =
                problems(&repaired).iter().map(|left| line_of(&repaired, left)).collect();
            let to_beat = best.as_ref().map_or(before.len(), |(left, _)| left.len());
            if left.len() < to_beat && !left.contains(&line_of(document, problem)) {
                let is_perfect = left.is_empty();
                best = Some((left, Cause { repair, repaired }));
                if is_perfect {
                    break;
                }
            }
        }
        let Some((left, cause)) = best else { return };
        let removed = before.iter().filter(|old| !left.contains(&line_of(document, old)));
        let replaced = removed.filter(|&old| cause.repair.blame.is_some() || old != problem);
        self.explained.extend(replaced.map(|old| old.range().start));
        self.causes.push(cause);
    }
}

fn problems(document: &Document) -> Vec<Error> {
    document.index.problems().filter(is_breaking).take(MAX_PROBLEMS).collect()
}

fn may_lie_elsewhere(problem: &Error) -> bool {
    use ErrorKind::*;
    matches!(
        problem.kind(),
        BadIndentation | UnexpectedCharacter | Missing | Unclosed | InvalidValue
    )
}
