use base::{
    Finding, Rule, Span,
    rule::{Evidence, Example, Report, RuleOption},
    text::clip,
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "key-duplicates",
    explanation: "\
        A mapping has the same key twice. Unlike `duplicate-key`, it makes no allowance for \
        equal values.",
    example: Example::yaml("lid: open\nlid: shut\n", "lid: shut\n"),
    options: &[RuleOption::flag("forbid-duplicated-merge-keys", false)],
    checks: &[&crate::rules::duplicate_key::MAPPINGS],
    evidence: Evidence::BothPlaces,
    repeats: Some(|previous, own| {
        previous.span.range == own.span.range && previous.severity >= own.severity
    }),
    ..style::RULE
};

/// Takes a repeat from the check that compares the keys of each mapping.
pub(crate) fn report(name: &str, again: &Span, first: &Span, report: &mut dyn Report) {
    if report.wants(&RULE, again.range.start)
        && (name != "<<" || report.options(&RULE).flag("forbid-duplicated-merge-keys"))
    {
        let message = format!("the mapping already has the key `{}`", clip(name, 80));
        report.push(
            Finding::new(&RULE, again.clone(), message)
                .with_related(first.clone(), "first given here"),
        );
    }
}
