//! The problems of one text, chosen and placed as yamllint does.

use std::{path::Path, sync::Arc};

use base::{
    Cancel, Document, Finding, Format, Rule, Severity, is_breaking,
    rule::Evidence,
    text::{Source, Unit, printable},
};
use lint::{Policy, StructuralCache, rules, style};
use semi_index::{Error, ErrorKind, Language};

pub(super) struct Problem {
    /// Both count from 1.
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) level: Severity,
    /// `None` for a syntax error.
    pub(super) rule: Option<&'static Rule>,
    pub(super) message: String,
}

/// The policy that a configuration's rules are added to.
pub(super) fn bare_policy() -> Policy {
    let mut policy = Policy::default();
    policy.is_uncapped = true;
    for rule in rules::all().filter(|rule| rule.severity.is_some()) {
        policy.set(rule, None);
    }
    policy
}

/// The text is read as plain YAML. Only if that fails is `format` asked for, to try it as a template.
pub(super) fn problems(
    text: String,
    path: &Arc<Path>,
    policy: &Policy,
    format: impl FnOnce() -> Option<Format>,
) -> Vec<Problem> {
    if style::disables_file(text.as_bytes()) {
        return Vec::new();
    }
    let plain = Document::new(Source::flat(text), &Language::Yaml.into(), Arc::clone(path));
    let Some(error) = plain.index.problems().find(stops_parser) else {
        return of_sound(&plain, policy);
    };
    let reread =
        format().map(|format| Document::new(plain.text().clone(), &format, Arc::clone(path)));
    match reread.filter(|document| document.is_template() && document.language().is_yaml()) {
        Some(template) => of_template(&template, policy),
        None => of_broken(&plain, &error, policy),
    }
}

/// An alias without an anchor is for the rule `anchors`.
fn stops_parser(problem: &Error) -> bool {
    is_breaking(problem) && problem.kind() != ErrorKind::UndefinedAlias
}

fn findings(document: &Document, policy: &Policy) -> Vec<Finding> {
    Cancel::never(|cancel| {
        Ok(StructuralCache::default().findings(document, policy, cancel)?.finish())
    })
}

/// A missing `...` stands on the last whole line, which is line 0 if the text has no line break.
fn of_sound(document: &Document, policy: &Policy) -> Vec<Problem> {
    let problem = |finding: Finding| {
        let is_above_text = finding.rule == &style::rules::document_end::RULE
            && finding.wanted == Some(1)
            && document.text().line_count() == 1;
        let problem = Problem::from(finding);
        Problem { line: problem.line - usize::from(is_above_text), ..problem }
    };
    findings(document, policy).into_iter().map(problem).collect()
}

/// A template has a syntax error only if every rendering has.
fn of_template(template: &Document, policy: &Policy) -> Vec<Problem> {
    let mut policy = policy.clone();
    policy.reset(&rules::syntax::RULE);
    let mut findings = findings(template, &policy);
    findings.retain(|finding| style::is_style(finding.rule) || finding.severity == Severity::Error);
    findings.into_iter().map(Problem::from).collect()
}

/// yamllint reports only the first syntax error. After it, only the rules about lines go on, and
/// the error takes the place of the first problem that is neither above it nor left of it.
fn of_broken(document: &Document, error: &Error, policy: &Policy) -> Vec<Problem> {
    let offset = error.range().start;
    let place = document.text().position(offset, Unit::Char);
    let (line, column) = (place.line + 1, place.column + 1);
    let message = printable(&error.message()).into_owned();
    let syntax = Problem { line, column, level: Severity::Error, rule: None, message };

    let holds = |finding: &Finding| {
        finding.span.range.start < offset || finding.rule.evidence == Evidence::Bytes
    };
    let mut problems: Vec<_> =
        findings(document, policy).into_iter().filter(holds).map(Problem::from).collect();
    if let Some(at) = problems.iter().position(|own| own.line >= line && own.column >= column) {
        problems.remove(at);
    }
    problems
        .insert(problems.partition_point(|own| (own.line, own.column) < (line, column)), syntax);
    problems
}

impl From<Finding> for Problem {
    fn from(finding: Finding) -> Problem {
        let place = finding.span.start();
        Problem {
            line: place.line + 1,
            column: place.column + 1,
            level: finding.severity,
            rule: style::is_style(finding.rule).then_some(finding.rule),
            message: finding.message,
        }
    }
}
