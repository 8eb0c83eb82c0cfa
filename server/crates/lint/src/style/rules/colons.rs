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
    name: "colons",
    explanation: "\
        There are too many spaces before or after a `:`, or after a `?`. An alias may have one \
        space before its `:`, which would otherwise be a part of its name.",
    example: Example::yaml("size :  2\n", "size: 2\n"),
    options: &[
        RuleOption::number("max-spaces-before", 0),
        RuleOption::number("max-spaces-after", 1),
    ],
    checks: &[&Check::Style(start)],
    fix: Some(edits::respace),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct Colons {
    before: Spacing,
    after: Spacing,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(Colons {
        before: Spacing::at_most(options, "max-spaces-before"),
        after: Spacing::at_most(options, "max-spaces-after"),
    })
}

impl StyleCheck for Colons {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lexemes(Role::Colon), Input::Lexemes(Role::Key)]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let Site { previous, own, next, .. } = *site;
        if own.role == Role::Key {
            if own.end > own.start {
                findings.extend(self.after.check(&RULE, (own, next), "after `?`"));
            }
        } else if previous.role != Role::Alias || own.start != previous.end + 1 {
            findings.extend(self.before.check(&RULE, (previous, own), "before `:`"));
            findings.extend(self.after.check(&RULE, (own, next), "after `:`"));
        }
    }
}
