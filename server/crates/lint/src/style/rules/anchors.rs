use base::{
    Finding, Rule, Span,
    rule::{Example, Report, RuleOption},
    text::clip,
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "anchors",
    explanation: "\
        An alias has no anchor before it in its document, an anchor has the name of an earlier \
        one, or no alias uses an anchor.",
    example: Example::yaml("soup: *plain\n", "base: &plain {salt: 1}\nsoup: *plain\n"),
    options: &[
        RuleOption::flag("forbid-undeclared-aliases", true),
        RuleOption::flag("forbid-duplicated-anchors", false),
        RuleOption::flag("forbid-unused-anchors", false),
    ],
    checks: &[&crate::rules::undefined_alias::ANCHORS],
    ..style::RULE
};

/// What the check that pairs aliases with anchors has found.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Undeclared,
    Duplicated,
    Unused,
}

pub(crate) fn report(fault: Fault, name: &str, span: &Span, report: &mut dyn Report) {
    let (option, what) = match fault {
        Fault::Undeclared => ("forbid-undeclared-aliases", "is not defined above this alias"),
        Fault::Duplicated => ("forbid-duplicated-anchors", "is already defined in this document"),
        Fault::Unused => ("forbid-unused-anchors", "is used by no alias"),
    };
    if report.wants(&RULE, span.range.start) && report.options(&RULE).flag(option) {
        let message = format!("the anchor `{}` {what}", clip(name, 80));
        report.push(Finding::new(&RULE, span.clone(), message));
    }
}

/// Returns true if `own`, of a general rule about anchors, adds nothing to `previous`.
pub(crate) fn is_repeated_by(previous: &Finding, own: &Finding) -> bool {
    previous.rule == &RULE
        && previous.span.range == own.span.range
        && previous.severity >= own.severity
        && own.suggestion.is_none()
}
