use std::sync::Arc;

use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Check, Example, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
    text::is_break,
};

use crate::style::{self, edits, window::line_start};

pub static RULE: Rule = Rule {
    name: "document-end",
    explanation: "\
        A document has no `...` after it; or it has one, if `present` is false.",
    example: Example::yaml("size: 2\n", "size: 2\n...\n"),
    options: &[RuleOption::flag("present", true)],
    checks: &[&Check::Style(start)],
    fix: Some(fix),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct DocumentEnd {
    is_required: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(DocumentEnd { is_required: options.flag("present") })
}

impl StyleCheck for DocumentEnd {
    fn reads(&self) -> &'static [Input] {
        &[
            Input::Lexemes(Role::DocumentStart),
            Input::Lexemes(Role::DocumentEnd),
            Input::Lexemes(Role::End),
        ]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let Site { text, previous, own, .. } = *site;
        if own.role == Role::DocumentEnd {
            if !self.is_required {
                findings.push(Finding::new(&RULE, own.range(), "expected no `...`").wanting(0));
            }
        } else if self.is_required
            && !matches!(previous.role, Role::Start | Role::DocumentEnd | Role::Directive)
        {
            // At the end of the text, the finding stands on the last whole line.
            let start = match own.role {
                Role::End => line_start(text, line_start(text, own.start).saturating_sub(1)),
                _ => own.start,
            };
            let message = "expected `...` after the document";
            findings.push(Finding::new(&RULE, start..own.start, message).wanting(1));
        }
    }
}

fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    if finding.wanted? == 0 {
        return Some(edits::remove_marker(document, finding));
    }
    let (end, line_break) = (finding.span.range.end, document.line_break());
    let lead = if is_break(document.text().byte(end.checked_sub(1)?)) { "" } else { line_break };
    Some(Fix { title: "Add `...`".into(), range: end..end, text: format!("{lead}...{line_break}") })
}
