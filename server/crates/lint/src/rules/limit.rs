use base::{
    Finding, Rule, Severity,
    rule::{Check, Evidence, Example, FileInfo},
};
use semi_index::{Error, ErrorKind};

pub static RULE: Rule = Rule {
    name: "limit",
    severity: Some(Severity::Error),
    explanation: "\
        The input is past one of the [limits](limits.md). For too many findings of one rule, it \
        has that rule's severity.",
    example: Example {
        language: "json",
        bad: "‹3000 × [›‹3000 × ]›\n",
        good: "‹2000 × [›‹2000 × ]›\n",
    },
    checks: &[&Check::Problem(check)],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

/// Stands in for `first` and all later findings of its rule. It keeps their severity, since many
/// warnings do not make an error.
pub(crate) fn too_many(first: Finding, cap: usize) -> Finding {
    let message =
        format!("more than {cap} `{}` findings; those from here on are not shown", first.rule.name);
    Finding { rule: &RULE, message, related: None, cause: None, suggestion: None, ..first }
}

fn check(problem: &Error, _: &FileInfo<'_>) -> Option<Finding> {
    (problem.kind() == ErrorKind::Limit)
        .then(|| Finding::new(&RULE, problem.range(), problem.message()))
}
