//! Edits that are certain to mend a finding.

use std::ops::Range;

use semi_index::{ErrorKind, Text};

use super::{
    Document,
    findings::{Finding, Rule},
    text::{Source, is_blank},
};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) title: &'static str,
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
}

pub(crate) fn fix(document: &Document, finding: &Finding) -> Option<Fix> {
    let text = document.text();
    let range = finding.span.range.clone();
    match (finding.rule, finding.cause) {
        (Rule::AmbiguousBoolean | Rule::AmbiguousNumber, _) => Some(quote(text, range)),
        (_, Some(ErrorKind::TrailingComma)) => {
            Some(Fix { title: "Remove the trailing comma", range, text: String::new() })
        }
        (_, Some(ErrorKind::TabIndentation)) => {
            let blanks = range.start..text.skip(range.start, is_blank);
            let untab = |spaces| {
                let text = text.string(blanks.clone()).replace('\t', spaces);
                Fix { title: "Indent with spaces", range: blanks.clone(), text }
            };
            ["  ", "    ", "        "].into_iter().map(untab).find(|fix| mends(document, fix))
        }
        (_, Some(ErrorKind::UnexpectedCharacter))
            if document.language().is_yaml() && b"@`%".contains(&text.byte(range.start)) =>
        {
            let value = document
                .index
                .locate_offset(range.end)
                .filter(|node| node.start() == range.end)?
                .range();
            let is_one_line = text.line_of(value.start) == text.line_of(value.end);
            Some(quote(text, range.start..value.end))
                .filter(|fix| is_one_line && mends(document, fix))
        }
        _ => None,
    }
}

fn quote(text: &Source, range: Range<usize>) -> Fix {
    let text = serde_json::Value::from(text.string(range.clone())).to_string();
    Fix { title: "Put the value in quotes", range, text }
}

/// Whether the edit leaves fewer problems. The trial costs no more than a keystroke.
fn mends(document: &Document, fix: &Fix) -> bool {
    let mut trial = document.clone();
    trial.edit(fix.range.clone(), document.text().replaced(fix.range.clone(), &fix.text));
    let line = fix.range.start
        ..=trial
            .text()
            .line_range(trial.text().line_of(fix.range.start))
            .end
            .min(trial.text().len());
    let left: Vec<_> = trial.index.problems().collect();
    left.len() < document.index.problems().count()
        && !left.iter().any(|problem| line.contains(&problem.range().start))
}
