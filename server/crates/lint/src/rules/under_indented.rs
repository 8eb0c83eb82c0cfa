use base::{
    Finding, Rule, Severity,
    rule::{Check, Evidence, Example, FileInfo},
};
use semi_index::{Error, ErrorKind};

pub static RULE: Rule = Rule {
    name: "under-indented",
    severity: Some(Severity::Warning),
    explanation: "\
        A later line of a flow collection or quoted scalar is not indented more than its key. \
        libyaml and go-yaml load it, but strict YAML 1.2 parsers do not.",
    example: Example::yaml("ports: [\n  80\n]\n", "ports: [\n  80\n  ]\n"),
    checks: &[&Check::Problem(check)],
    evidence: Evidence::Syntax,
    ..Rule::DEFAULT
};

fn check(problem: &Error, _: &FileInfo<'_>) -> Option<Finding> {
    (problem.kind() == ErrorKind::UnderIndented)
        .then(|| Finding::new(&RULE, problem.range(), problem.message()))
}
