use base::{
    Finding, Rule, Severity,
    rule::{Check, Evidence, Example, FileInfo},
};
use semi_index::{Error, ErrorKind};

pub static RULE: Rule = Rule {
    name: "merge-conflict",
    severity: Some(Severity::Error),
    explanation: "\
        Version control left a conflict in the file. Each conflict is reported once, at its \
        first marker, and the rest of the file is checked with the first side.",
    example: Example::yaml(
        "
‹7 × <› ours
size: 1
=======
size: 2
‹7 × >› theirs
",
        "size: 2\n",
    ),
    checks: &[&Check::Problem(check)],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

fn check(problem: &Error, _: &FileInfo<'_>) -> Option<Finding> {
    (problem.kind() == ErrorKind::MergeConflict)
        .then(|| Finding::new(&RULE, problem.range(), problem.message()))
}
