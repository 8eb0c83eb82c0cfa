use std::sync::Arc;

use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Accepts, Check, Evidence, Example, Literal, Options, RuleOption,
        style::{Input, Line, StyleCheck},
    },
};

use crate::style::{self};

pub static RULE: Rule = Rule {
    name: "new-lines",
    explanation: "\
        The first line ends in the wrong kind of line break: `unix` is LF, `dos` is CRLF, and \
        `platform` is that of the system. The fix converts every line.",
    example: Example::yaml("size: 2‹0D›\n", "size: 2\n"),
    options: &[RuleOption {
        name: "type",
        default: Literal::Word("unix"),
        accepts: &[Accepts::Word("unix"), Accepts::Word("dos"), Accepts::Word("platform")],
    }],
    checks: &[&Check::Style(start)],
    fix: Some(fix),
    evidence: Evidence::Bytes,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct NewLines {
    /// The length of the right line break. `None` after the first line.
    wanted: Option<usize>,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    let kind = options.word("type");
    let is_crlf = kind == "dos" || kind == "platform" && cfg!(windows);
    Box::new(NewLines { wanted: Some(1 + usize::from(is_crlf)) })
}

impl StyleCheck for NewLines {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lines]
    }

    fn line(&mut self, line: &Line<'_>, findings: &mut Vec<Finding>) {
        if let Some(wanted) = self.wanted.take()
            && ![0, wanted].contains(&line.line_break.len())
        {
            let message = format!(
                "the line ends in {}; expected {}",
                name(line.line_break.len()),
                name(wanted)
            );
            findings.push(Finding::new(&RULE, line.end()..line.end(), message).wanting(wanted));
        }
    }
}

fn name(length: usize) -> &'static str {
    if length == 1 { "LF" } else { "CRLF" }
}

fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    let (old, wanted) = (document.text().string(0..usize::MAX), finding.wanted?);
    let unix = old.replace("\r\n", "\n");
    Some(Fix {
        title: format!("End all lines in {}", name(wanted)),
        range: 0..old.len(),
        text: if wanted == 1 { unix } else { unix.replace('\n', "\r\n") },
    })
}
