use std::sync::Arc;

use base::{
    Finding, Fix, Rule, Suggestion,
    rule::{
        Check, Example, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "empty-values",
    explanation: "\
        A key or an item has no value, which makes it null. Only an editor offers to write the \
        `null`, since a value may have been forgotten.",
    example: Example::yaml("lid:\n", "lid: null\n"),
    options: &[
        RuleOption::flag("forbid-in-block-mappings", true),
        RuleOption::flag("forbid-in-flow-mappings", true),
        RuleOption::flag("forbid-in-block-sequences", true),
    ],
    checks: &[&Check::Style(start)],
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct EmptyValues {
    in_block_mappings: bool,
    in_flow_mappings: bool,
    in_block_sequences: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(EmptyValues {
        in_block_mappings: options.flag("forbid-in-block-mappings"),
        in_flow_mappings: options.flag("forbid-in-flow-mappings"),
        in_block_sequences: options.flag("forbid-in-block-sequences"),
    })
}

impl StyleCheck for EmptyValues {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lexemes(Role::Colon), Input::Lexemes(Role::Dash)]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let (is_forbidden, what) = match (site.own.role, site.next.role) {
            (Role::Colon, Role::Key | Role::BlockEnd) => (self.in_block_mappings, "key"),
            (Role::Colon, Role::Comma | Role::CloseBrace) => (self.in_flow_mappings, "key"),
            (Role::Dash, Role::Key | Role::BlockEnd | Role::Dash) => {
                (self.in_block_sequences, "item")
            }
            _ => return,
        };
        if is_forbidden {
            let range = site.own.end..site.own.end;
            let finding = Finding::new(
                &RULE,
                range.clone(),
                format!("this {what} has no value; expected one, or `null`"),
            );
            let fix = Fix { title: "Write `null`".into(), range, text: " null".into() };
            findings.push(finding.with_suggestion(Suggestion::uncertain(fix)));
        }
    }
}
