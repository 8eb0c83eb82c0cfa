//! Runs the structural checks of the rules that are on, in one pass over each part of a text.

use base::{
    Finding,
    rule::{Check, FileInfo, PartCheck, PartResult, Reads, Report},
};
use semi_index::{Error, Event, EventKind};

use crate::{
    Policy,
    findings::Reporter,
    style::pass::{PartOutput, Pass},
    suppression::Suppression,
};

pub(crate) struct Engine {
    problem_checks: Vec<fn(&Error, &FileInfo<'_>) -> Option<Finding>>,
    file_checks: Vec<fn(&FileInfo<'_>) -> Vec<Finding>>,
    part_checks: Vec<Box<dyn PartCheck>>,
    /// `None` if no style rule is on, so that no token is made. It takes each part before the other
    /// checks do, since its comments may switch off their findings.
    pub(crate) style: Option<Pass>,
}

/// What the checks made of one part, or of a group of parts.
#[derive(Default)]
pub(crate) struct PartResults {
    /// One for each part check, or none if the part has not been read.
    results: Vec<Option<PartResult>>,
    suppressions: Option<Vec<Suppression>>,
    pub(crate) style: Option<PartOutput>,
}

/// Hands the events of one part to the checks that need them.
pub(crate) struct PartReader<'a> {
    base: usize,
    /// Each check that has no usable result, with what it reads and the place for its new result.
    checks: Vec<(Reads, &'a mut dyn PartCheck, &'a mut Option<PartResult>)>,
    suppressions: &'a mut Vec<Suppression>,
}

impl Engine {
    pub(crate) fn new(policy: &Policy, file: &FileInfo<'_>) -> Engine {
        let mut engine = Engine {
            problem_checks: Vec::new(),
            file_checks: Vec::new(),
            part_checks: Vec::new(),
            style: file.language.is_yaml().then(|| Pass::new(policy)).flatten(),
        };
        for check in policy.checks() {
            match check {
                Check::Problem(check) => engine.problem_checks.push(*check),
                Check::File(check) => engine.file_checks.push(*check),
                Check::Parts(start) => engine.part_checks.extend(start(file)),
                Check::Style(_) | Check::Document(_) | Check::Project(_) => {}
            }
        }
        engine
    }

    /// Starts a run over a version of the text.
    pub(crate) fn begin(&mut self, file: &FileInfo<'_>) {
        self.part_checks.iter_mut().for_each(|check| check.begin(file));
    }

    pub(crate) fn check_file(&self, file: &FileInfo<'_>, reporter: &mut Reporter<'_>) {
        for finding in self.file_checks.iter().flat_map(|check| check(file)) {
            reporter.push(finding);
        }
    }

    /// Tells the part checks of a problem. Call it before [`Engine::apply`] for the problem's part.
    pub(crate) fn announce_problem(&mut self, problem: &Error) {
        self.part_checks.iter_mut().for_each(|check| check.problem(problem));
    }

    /// Call it after [`Engine::apply`] for the problem's part, whose comments may suppress it.
    pub(crate) fn check_problem(
        &self,
        problem: &Error,
        file: &FileInfo<'_>,
        reporter: &mut Reporter<'_>,
    ) {
        for finding in self.problem_checks.iter().filter_map(|check| check(problem, file)) {
            reporter.push(Finding { cause: Some(problem.kind()), ..finding });
        }
    }

    /// A reader that brings `part` up to date. `None` if all its results can be reused.
    pub(crate) fn reader<'a>(
        &'a mut self,
        part: &'a mut PartResults,
        base: usize,
    ) -> Option<PartReader<'a>> {
        part.results.resize_with(self.part_checks.len(), || None);
        let mut checks = Vec::new();
        for (check, result) in self.part_checks.iter_mut().zip(&mut part.results) {
            if !result.as_ref().is_some_and(|result| check.can_reuse(result)) {
                check.begin_part(base);
                checks.push((check.reads(), &mut **check as &mut dyn PartCheck, result));
            }
        }
        if checks.is_empty() && part.suppressions.is_some() {
            return None;
        }
        Some(PartReader { base, checks, suppressions: part.suppressions.insert(Vec::new()) })
    }

    /// Reports what follows from the next part, which starts at `base`.
    pub(crate) fn apply(&mut self, part: &PartResults, base: usize, reporter: &mut Reporter<'_>) {
        for suppression in part.suppressions.iter().flatten() {
            reporter.suppress(suppression, base);
        }
        for (check, result) in self.part_checks.iter_mut().zip(part.results.iter().flatten()) {
            check.apply(result, base, reporter);
        }
    }

    /// One result for `parts`, which have just been applied. Each comes with its distance from the first.
    pub(crate) fn merge(&mut self, parts: &[(&PartResults, usize)]) -> Option<PartResults> {
        let style = match self.style {
            Some(_) => Some(PartOutput::merge(parts.iter().map(|(part, _)| part.style.as_ref()))?),
            None => None,
        };
        let mut results = Vec::new();
        for (number, check) in self.part_checks.iter_mut().enumerate() {
            let own = parts.iter().map(|&(part, at)| Some((part.results[number].as_ref()?, at)));
            results.push(Some(check.merge(&own.collect::<Option<Vec<_>>>()?)?));
        }
        let suppressions = parts.iter().flat_map(|&(part, distance)| {
            let moved = move |own: &Suppression| Suppression {
                comment: own.comment.moved(distance),
                ..own.clone()
            };
            part.suppressions.iter().flatten().map(moved)
        });
        Some(PartResults { results, suppressions: Some(suppressions.collect()), style })
    }

    /// Reports what follows from the next group, which starts at `base`. Returns false, and does
    /// nothing, if a check has reached the group in another state than it had for the merge.
    pub(crate) fn apply_merged(
        &mut self,
        group: &mut PartResults,
        base: usize,
        reporter: &mut Reporter<'_>,
    ) -> bool {
        let mut results = self.part_checks.iter().zip(group.results.iter().flatten());
        let holds = results.all(|(check, result)| check.can_reuse(result))
            && self
                .style
                .as_mut()
                .is_none_or(|style| style.reuse(base, &mut group.style, reporter));
        if holds {
            self.apply(group, base, reporter);
        }
        holds
    }

    /// Ends a run, after which the engine is ready for another.
    pub(crate) fn finish(&mut self, reporter: &mut Reporter<'_>) {
        self.style.iter_mut().for_each(|style| style.finish(reporter));
        self.part_checks.iter_mut().for_each(|check| check.finish(reporter));
    }
}

impl PartReader<'_> {
    #[inline]
    pub(crate) fn event(&mut self, event: &Event<'_>) {
        if event.kind() == EventKind::Comment {
            self.suppressions.extend(Suppression::parse(event, self.base));
        }
        let kinds = Reads::of(event);
        for (reads, check, _) in &mut self.checks {
            if reads.overlaps(kinds) {
                check.event(event);
            }
        }
    }

    pub(crate) fn finish(self) {
        for (_, check, result) in self.checks {
            *result = Some(check.end_part());
        }
    }
}
