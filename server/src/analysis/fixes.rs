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
        (_, Some(ErrorKind::TabIndentation)) => untab(document, range.start),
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
                .filter(|fix| is_one_line && mended(document, fix).is_some())
        }
        _ => None,
    }
}

/// With the width of a tab that mends the line. Where several do, and give it different places,
/// only a line above that waits for its value settles which.
fn untab(document: &Document, tab: usize) -> Option<Fix> {
    let text = document.text();
    let blanks = tab..text.skip(tab, is_blank);
    let attempt = |spaces| {
        let spaces = text.string(blanks.clone()).replace('\t', spaces);
        let content = tab + spaces.len();
        let fix = Fix { title: "Indent with spaces", range: blanks.clone(), text: spaces };
        let depth = mended(document, &fix)?.index.locate_offset(content)?.depth();
        Some((depth, fix))
    };
    let fixes: Vec<_> = ["  ", "    ", "        "].into_iter().filter_map(attempt).collect();
    let deepest = fixes.iter().map(|(depth, _)| *depth).max()?;
    let above = text.skip_back(tab, |byte| byte.is_ascii_whitespace()).saturating_sub(1);
    let is_certain = text.byte(above) == b':' || fixes.iter().all(|(depth, _)| *depth == deepest);
    fixes.into_iter().find(|(depth, _)| is_certain && *depth == deepest).map(|(_, fix)| fix)
}

fn quote(text: &Source, range: Range<usize>) -> Fix {
    let text = serde_json::Value::from(text.string(range.clone())).to_string();
    Fix { title: "Put the value in quotes", range, text }
}

/// The document after the edit, if that leaves fewer problems. The trial costs a keystroke.
fn mended(document: &Document, fix: &Fix) -> Option<Document> {
    let mut trial = document.clone();
    trial.edit(fix.range.clone(), document.text().replaced(fix.range.clone(), &fix.text));
    let line = fix.range.start
        ..=trial
            .text()
            .line_range(trial.text().line_of(fix.range.start))
            .end
            .min(trial.text().len());
    let left: Vec<_> = trial.index.problems().collect();
    let is_better = left.len() < document.index.problems().count()
        && !left.iter().any(|problem| line.contains(&problem.range().start));
    is_better.then_some(trial)
}
