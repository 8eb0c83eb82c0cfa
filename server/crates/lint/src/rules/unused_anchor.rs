use base::{
    Finding, Rule, Severity, Span,
    rule::{Evidence, Example, Report},
    text::clip,
};

use super::undefined_alias::ANCHORS;
use crate::style::rules::anchors;

pub static RULE: Rule = Rule {
    name: "unused-anchor",
    severity: Some(Severity::Hint),
    explanation: "\
        No alias refers to the anchor. Only the editor shows a hint, unless you raise its \
        severity.",
    example: Example::yaml("base: &plain {salt: 1}\n", "base: {salt: 1}\n"),
    checks: &[&ANCHORS],
    evidence: Evidence::WholeFile,
    repeats: Some(anchors::is_repeated_by),
    marks_unused: true,
    ..Rule::DEFAULT
};

pub(super) fn report(name: &str, anchor: Span, report: &mut dyn Report) {
    if report.wants(&RULE, anchor.range.start) {
        let message = format!("no alias uses the anchor `{}`", clip(name, 80));
        report.push(Finding::new(&RULE, anchor, message));
    }
}
