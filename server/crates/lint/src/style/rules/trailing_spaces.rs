use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Check, Evidence, Example,
        style::{Input, Line, StyleCheck},
    },
    text::is_blank,
};

use crate::style::{self, edits};

pub static RULE: Rule = Rule {
    name: "trailing-spaces",
    explanation: "\
        A line ends in spaces or tabs. In a block scalar they are a part of the value, so the \
        fix leaves them.",
    example: Example::yaml("size: 2‹20›\n", "size: 2\n"),
    checks: &[&Check::Style(|_| Box::new(TrailingSpaces))],
    fix: Some(fix),
    evidence: Evidence::Bytes,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct TrailingSpaces;

impl StyleCheck for TrailingSpaces {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lines]
    }

    fn line(&mut self, line: &Line<'_>, findings: &mut Vec<Finding>) {
        let kept = line.content.trim_ascii_end().len();
        if line.content.get(kept).is_some_and(|&byte| is_blank(byte)) {
            findings.push(Finding::new(
                &RULE,
                line.start + kept..line.end(),
                "the line ends in white space",
            ));
        }
    }
}

fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    let range = finding.span.range.clone();
    (!edits::is_in_block_scalar(document, range.start)).then(|| Fix {
        title: "Remove the white space".into(),
        range,
        text: String::new(),
    })
}
