use std::sync::Arc;

use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Check, Example, Options, RuleOption,
        style::{Input, Role, Site, StyleCheck},
    },
};

use crate::style::{self, edits, window::line_start};

pub static RULE: Rule = Rule {
    name: "document-start",
    explanation: "\
        A document has no `---` before it; or it has one, if `present` is false.",
    example: Example::yaml("size: 2\n", "---\nsize: 2\n"),
    options: &[RuleOption::flag("present", true)],
    checks: &[&Check::Style(start)],
    fix: Some(fix),
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct DocumentStart {
    is_required: bool,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    Box::new(DocumentStart { is_required: options.flag("present") })
}

impl StyleCheck for DocumentStart {
    fn reads(&self) -> &'static [Input] {
        &[Input::AllLexemes]
    }

    fn lexeme(&mut self, site: &Site<'_>, findings: &mut Vec<Finding>) {
        let own = site.own;
        if !self.is_required {
            if own.role == Role::DocumentStart {
                findings.push(Finding::new(&RULE, own.range(), "expected no `---`").wanting(0));
            }
        } else if matches!(site.previous.role, Role::Start | Role::DocumentEnd | Role::Directive)
            && !matches!(own.role, Role::DocumentStart | Role::Directive | Role::End)
        {
            let range = line_start(site.text, own.start)..own.end;
            findings
                .push(Finding::new(&RULE, range, "expected `---` before the document").wanting(1));
        }
    }
}

fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    let start = finding.span.range.start;
    if finding.wanted? == 0 {
        // Only the first marker separates nothing.
        let is_first =
            document.index.documents().nth(1).is_none_or(|second| second.start() > start);
        return is_first.then(|| edits::remove_marker(document, finding));
    }
    let at = start + if document.text().string(start..start + 3) == "\u{feff}" { 3 } else { 0 };
    let text = format!("---{}", document.line_break());
    Some(Fix { title: "Add `---`".into(), range: at..at, text })
}
