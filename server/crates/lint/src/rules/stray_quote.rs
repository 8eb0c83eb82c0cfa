use base::{
    Finding, Rule, Severity,
    rule::{Check, Example, FileInfo},
};
use semi_index::{Error, ErrorKind};

pub static RULE: Rule = Rule {
    name: "stray-quote",
    group: "Tables",
    severity: Some(Severity::Warning),
    explanation: "\
        A quote neither opens nor closes a field. Most parsers take it as text, and strict ones \
        reject the file. With tabs as the delimiter, quotes within a field are ordinary and are \
        not reported, and a quote that is never closed is this warning and not an error.",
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
