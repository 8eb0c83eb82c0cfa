use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Check, Evidence, Example,
        style::{Input, Line, StyleCheck},
    },
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "new-line-at-end-of-file",
    explanation: "\
        The last line has no line break.",
    example: Example::yaml("size: 2‹end›\n", "size: 2\n"),
    checks: &[&Check::Style(|_| Box::new(LastLine))],
    fix: Some(fix),
    evidence: Evidence::Bytes,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct LastLine;

impl StyleCheck for LastLine {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lines]
    }

    fn line(&mut self, line: &Line<'_>, findings: &mut Vec<Finding>) {
        if line.line_break.is_empty() && !line.content.is_empty() {
            findings.push(Finding::new(
                &RULE,
                line.end()..line.end(),
                "expected a line break at the end of the file",
            ));
        }
    }
}

fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    Some(Fix {
        title: "Add a line break".into(),
        range: finding.span.range.clone(),
        text: document.line_break().into(),
    })
}
