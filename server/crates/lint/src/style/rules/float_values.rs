use std::sync::Arc;

use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Check, Evidence, Example, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
    text::clip,
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "float-values",
    explanation: "\
        A number is written in a form that an option forbids: without a digit before its point, \
        with an exponent, as `.nan` or as `.inf`.",
    example: Example::yaml("# With require-numeral-before-decimal\nsalt: .5\n", "salt: 0.5\n"),
    options: &[
        RuleOption::flag("require-numeral-before-decimal", false),
        RuleOption::flag("forbid-scientific-notation", false),
        RuleOption::flag("forbid-nan", false),
        RuleOption::flag("forbid-inf", false),
    ],
    checks: &[&Check::Style(start)],
    fix: Some(fix),
    evidence: Evidence::OwnText,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct FloatValues {
    requires_digit: bool,
    forbids_exponent: bool,
    forbids_nan: bool,
    forbids_infinity: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(FloatValues {
        requires_digit: options.flag("require-numeral-before-decimal"),
        forbids_exponent: options.flag("forbid-scientific-notation"),
        forbids_nan: options.flag("forbid-nan"),
        forbids_infinity: options.flag("forbid-inf"),
    })
}

impl StyleCheck for FloatValues {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lexemes(Role::Scalar)]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let Some(text) = site.untagged_plain().and_then(|text| str::from_utf8(text).ok()) else {
            return;
        };
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let finding =
            |what| Finding::new(&RULE, site.own.range(), format!("`{}` {what}", clip(text, 80)));
        if self.forbids_nan && matches!(text, ".nan" | ".NaN" | ".NAN")
            || self.forbids_infinity && matches!(unsigned, ".inf" | ".Inf" | ".INF")
        {
            findings.push(finding("is not allowed; expected a finite number"));
        }
        if !unsigned.starts_with(|c: char| c == '.' || c.is_ascii_digit())
            || unsigned.parse::<f64>().is_err()
        {
            return;
        }
        if self.forbids_exponent && unsigned.contains(['e', 'E']) {
            findings.push(finding("has an exponent; expected the number in full"));
        }
        if self.requires_digit && unsigned.starts_with('.') {
            findings.push(
                finding("has no digit before its point").wanting(text.len() - unsigned.len()),
            );
        }
    }
}

/// The finding wants a digit that many bytes into the number.
fn fix(_: &Document, finding: &Finding) -> Option<Fix> {
    let at = finding.span.range.start + finding.wanted?;
    Some(Fix { title: "Add `0` before the point".into(), range: at..at, text: "0".into() })
}
