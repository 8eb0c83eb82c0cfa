use std::sync::Arc;

use base::{
    Finding, Rule,
    rule::{
        Check, Example, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
};

use crate::style::{self, edits, spacing::Spacing};

pub static RULE: Rule = Rule {
    name: "hyphens",
    explanation: "\
        There are too many spaces after the `-` of an item.",
    example: Example::yaml("-   tea\n", "- tea\n"),
    options: &[RuleOption::number("max-spaces-after", 1)],
    checks: &[&Check::Style(start)],
    fix: Some(edits::respace),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct Hyphens {
    after: Spacing,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(Hyphens { after: Spacing::at_most(options, "max-spaces-after") })
}

impl StyleCheck for Hyphens {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lexemes(Role::Dash)]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        findings.extend(self.after.check(&RULE, (site.own, site.next), "after `-`"));
    }
}
