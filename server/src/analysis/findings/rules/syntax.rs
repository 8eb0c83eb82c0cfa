//! The oracle's problems: `syntax`, `under-indented`, `stray-quote`, `merge-conflict`, `encoding`
//! and `limit`.

use semi_index::{Error, ErrorKind, GrammarError};

use crate::analysis::{
    findings::{Finding, Findings, Rule},
    table::Table,
};

const NOT_UTF8: &str = "these bytes are not UTF-8; the file was probably saved in a legacy code page \
                        such as Windows-1252 or Latin-1. Save it as UTF-8";
const LEGACY_TABLE: &str = "these bytes are not UTF-8, so the table is read as Windows-1252; \
                            if that is not its code page, save it as UTF-8";

pub(crate) fn report(error: &Error, table: Option<&Table>, findings: &mut Findings) {
    // Most programs that write tabs quote nothing.
    let is_tabbed = table.is_some_and(|table| table.delimiter == b'\t');
    let is_in_title = table.is_some_and(|table| error.range().start < table.start);
    let rule = match error.kind() {
        ErrorKind::StrayQuote if is_tabbed => return,
        ErrorKind::StrayQuote | ErrorKind::UnclosedQuote if is_in_title => return,
        ErrorKind::StrayQuote => Rule::StrayQuote,
        ErrorKind::UnclosedQuote if is_tabbed => Rule::StrayQuote,
        ErrorKind::UnderIndented => Rule::UnderIndented,
        ErrorKind::MergeConflict => Rule::MergeConflict,
        ErrorKind::InvalidUtf8 => Rule::Encoding,
        ErrorKind::Limit => Rule::Limit,
        _ => Rule::Syntax,
    };
    if findings.admits(rule, error.range().start) {
        let finding = match rule {
            Rule::Encoding if table.is_some() => {
                Finding::new(rule, error.range(), LEGACY_TABLE).lenient()
            }
            Rule::Encoding => Finding::new(rule, error.range(), NOT_UTF8),
            _ if error.kind() == ErrorKind::Tolerated => {
                Finding::new(rule, error.range(), error.message()).lenient()
            }
            _ => Finding::new(rule, error.range(), error.message()),
        };
        findings.push(Finding { cause: Some(error.kind()), ..finding });
    }
}

pub(crate) fn grammar_mistake(error: &GrammarError) -> Finding {
    match error.code() {
        "limit" => Finding::new(Rule::Limit, error.range(), error.to_string()),
        code => Finding::new(Rule::Syntax, error.range(), format!("{code}: {error}")),
    }
}

/// Whether common loaders refuse a text with this problem.
pub(crate) fn is_breaking(problem: &Error) -> bool {
    !matches!(problem.kind(), ErrorKind::UnderIndented | ErrorKind::Tolerated)
}
