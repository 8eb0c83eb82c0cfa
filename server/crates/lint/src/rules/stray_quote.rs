use base::{
    Document, Finding, Rule, Severity,
    rule::{Check, Example, FileInfo},
    text::is_blank,
};
use semi_index::{Cursor, Error, ErrorKind};

/// How many fields before a quote are searched for the one that it was meant to close.
const MAX_PIECES: usize = 50;

pub static RULE: Rule = Rule {
    name: "stray-quote",
    group: "Tables",
    severity: Some(Severity::Warning),
    explanation: "\
        A quote neither opens nor closes a field. Most parsers take it as text, and strict ones \
        reject the file. With tabs as the delimiter, quotes within a field are ordinary and are \
        not reported, and a quote that is never closed is this warning and not an error. Blanks before \
        a field's quote are reported once for the file.",
    example: Example {
        language: "csv",
        bad: r#"
item,size
pipe,3" wide
"#,
        good: r#"
item,size
pipe,"3"" wide"
"#,
    },
    checks: &[&Check::Problem(check)],
    review: Some(review),
    ..Rule::DEFAULT
};

/// Whether the quote at `problem` is likely to be plain text: it is in a title line, or the table
/// has tabs, and most programs that write tabs quote nothing.
pub(super) fn may_be_text(problem: &Error, file: &FileInfo<'_>) -> bool {
    file.table.is_some_and(|table| table.delimiter == b'\t' || problem.range().start < table.start)
}

fn check(problem: &Error, file: &FileInfo<'_>) -> Option<Finding> {
    let is_in_title = file.table.is_some_and(|table| problem.range().start < table.start);
    let is_stray = match problem.kind() {
        ErrorKind::StrayQuote => !may_be_text(problem, file),
        ErrorKind::UnclosedQuote => may_be_text(problem, file) && !is_in_title,
        _ => false,
    };
    is_stray.then(|| Finding::new(&RULE, problem.range(), problem.message()))
}

/// A quote in a comment is text. All the quotes of the fields that start with a blank and a quote are
/// one habit of the file's writer.
fn review(document: &Document, finding: Finding) -> Option<Finding> {
    let (text, offset) = (document.text(), finding.span.range.start);
    let Some(field) = document.index.locate_offset(offset) else { return Some(finding) };
    if text.byte(field.document().start()) == b'#' {
        return None;
    }
    let padded_quote = |field: Cursor<'_>| {
        let quote = text.skip(field.start(), is_blank);
        (quote > field.start() && text.byte(quote) == b'"').then_some(field.start()..quote + 1)
    };
    // The delimiters within such a field have split it.
    let mut before =
        std::iter::successors(Some(field), |field| field.previous_sibling()).take(MAX_PIECES);
    let Some(range) = before.find_map(padded_quote) else { return Some(finding) };
    let message = "a blank comes before this quote, so most parsers keep the quotes and split the field at \
                   each delimiter; expected the quote right after the delimiter";
    Some(Finding { is_about_file: true, ..Finding::new(&RULE, range, message) })
}
