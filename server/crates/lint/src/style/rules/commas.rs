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
    name: "commas",
    explanation: "\
        There are too many spaces before a `,`, or too few or too many after it. A comma that \
        starts a line has too many before it, unless the limit is -1.",
    example: Example::yaml("sizes: [1 ,2]\n", "sizes: [1, 2]\n"),
    options: &[
        RuleOption::number("max-spaces-before", 0),
        RuleOption::number("min-spaces-after", 1),
        RuleOption::number("max-spaces-after", 1),
    ],
    checks: &[&Check::Style(start)],
    fix: Some(edits::respace),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct Commas {
    before: Spacing,
    after: Spacing,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(Commas {
        before: Spacing::at_most(options, "max-spaces-before"),
        after: Spacing::between(options, "min-spaces-after", "max-spaces-after"),
    })
}

impl StyleCheck for Commas {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lexemes(Role::Comma)]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let Site { previous, own, next, .. } = *site;
        if self.before.max.is_some() && previous.end_line < own.line {
            let range = own.start - own.column.min(1)..own.end;
            findings.push(Finding::new(
                &RULE,
                range,
                "`,` starts a line; expected it after its item",
            ));
        }
        findings.extend(self.before.check(&RULE, (previous, own), "before `,`"));
        findings.extend(self.after.check(&RULE, (own, next), "after `,`"));
    }
}
