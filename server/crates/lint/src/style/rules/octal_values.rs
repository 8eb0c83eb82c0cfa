use std::sync::Arc;

use base::{
    Finding, Fix, Rule, Suggestion,
    rule::{
        Check, Evidence, Example, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
    text::clip,
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "octal-values",
    explanation: "\
        A number is octal in one version of YAML and something else in the other: `010` in 1.1, \
        and `0o10` in 1.2. No fix is certain.",
    example: Example::yaml("mode: 0644\n", "mode: \"0644\"\n"),
    options: &[
        RuleOption::flag("forbid-implicit-octal", true),
        RuleOption::flag("forbid-explicit-octal", true),
    ],
    checks: &[&Check::Style(start)],
    evidence: Evidence::OwnText,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct OctalValues {
    forbids_implicit: bool,
    forbids_explicit: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(OctalValues {
        forbids_implicit: options.flag("forbid-implicit-octal"),
        forbids_explicit: options.flag("forbid-explicit-octal"),
    })
}

impl StyleCheck for OctalValues {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lexemes(Role::Scalar)]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let (is_forbidden, digits, version) = match site.untagged_plain() {
            Some([b'0', b'o', digits @ ..]) => (self.forbids_explicit, digits, "1.2"),
            Some([b'0', digits @ ..]) => (self.forbids_implicit, digits, "1.1"),
            _ => return,
        };
        if is_forbidden && crate::rules::ambiguous_number::is_octal(digits) {
            let (own, text) = (site.own, site.value(site.own));
            let message = format!(
                "`{}` is octal only in YAML {version}; expected quotes, or a decimal number",
                clip(&text, 80)
            );
            let fix = Fix {
                title: "Put the value in quotes".into(),
                range: own.range(),
                text: format!("\"{text}\""),
            };
            findings.push(
                Finding::new(&RULE, own.end..own.end, message)
                    .with_suggestion(Suggestion::uncertain(fix)),
            );
        }
    }
}
