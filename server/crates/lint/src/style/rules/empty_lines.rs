use std::sync::Arc;

use base::{
    Document, Finding, Fix, Rule,
    rule::{
        Check, Evidence, Example, Options, RuleOption,
        style::{Input, Line, StyleCheck},
    },
};

use crate::style::{self, edits};

pub static RULE: Rule = Rule {
    name: "empty-lines",
    explanation: "\
        There are too many empty lines in a row. The start and the end of the file have limits \
        of their own.",
    example: Example::yaml("a: 1\n\n\n\nb: 2\n", "a: 1\n\n\nb: 2\n"),
    options: &[
        RuleOption::number("max", 2),
        RuleOption::number("max-start", 0),
        RuleOption::number("max-end", 0),
    ],
    checks: &[&Check::Style(start)],
    fix: Some(fix),
    evidence: Evidence::Bytes,
    ..style::RULE
};

#[derive(Clone, PartialEq)]
struct EmptyLines {
    max: usize,
    max_start: usize,
    max_end: usize,
    has_seen_content: bool,
    /// How many empty lines came last, and the length of the last one's line break.
    run: usize,
    break_len: usize,
}

fn start(options: &Arc<Options>) -> Box<dyn StyleCheck> {
    let limit = |name| options.number(name).unwrap_or(0);
    Box::new(EmptyLines {
        max: limit("max"),
        max_start: limit("max-start"),
        max_end: limit("max-end"),
        has_seen_content: false,
        run: 0,
        break_len: 0,
    })
}

impl StyleCheck for EmptyLines {
    fn reads(&self) -> &'static [Input] {
        &[Input::Lines]
    }

    fn line(&mut self, line: &Line<'_>, findings: &mut Vec<Finding>) {
        if line.content.is_empty() && !line.line_break.is_empty() {
            (self.run, self.break_len) = (self.run + 1, line.line_break.len());
            return;
        }
        let run = std::mem::take(&mut self.run);
        let is_at_start = !std::mem::replace(&mut self.has_seen_content, true);
        let (max, place) = match (is_at_start, line.content.is_empty()) {
            // A lone line break is an empty file.
            (true, true) if run == 1 => return,
            (_, true) => (self.max_end, "at the end of the file"),
            (true, false) => (self.max_start, "at the start of the file"),
            (false, false) => (self.max, "in a row"),
        };
        if run > max {
            let (at, plural) = (line.start - self.break_len, if run == 1 { "" } else { "s" });
            let message = format!("{run} empty line{plural} {place}; expected at most {max}");
            findings.push(Finding::new(&RULE, at..at, message).wanting(run - max));
        }
    }
}

/// The finding wants that many lines gone, up to its own.
fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    let (text, at) = (document.text(), finding.span.range.start);
    let next = text.line_of(at) + 1;
    let range =
        text.line_range(next.checked_sub(finding.wanted?)?).start..text.line_range(next).start;
    let title = "Remove the extra empty lines".into();
    (!edits::is_in_long_scalar(document, at)).then_some(Fix { title, range, text: String::new() })
}
