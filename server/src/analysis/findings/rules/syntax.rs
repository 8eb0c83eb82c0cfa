//! The oracle's problems: `syntax`, `under-indented`, `merge-conflict`, `encoding` and `limit`.

use semi_index::{Error, ErrorKind};

use crate::analysis::findings::{Finding, Findings, Rule};

const NOT_UTF8: &str = "these bytes are not UTF-8; the file was probably saved in a legacy code page \
                        such as Windows-1252 or Latin-1. Save it as UTF-8";

pub(crate) fn problem(error: &Error, findings: &mut Findings) {
    let rule = match error.kind() {
        ErrorKind::UnderIndented => Rule::UnderIndented,
        ErrorKind::MergeConflict => Rule::MergeConflict,
        ErrorKind::InvalidUtf8 => Rule::Encoding,
        ErrorKind::Limit => Rule::Limit,
        _ => Rule::Syntax,
    };
    if findings.admits(rule, error.range().start) {
        let message = if rule == Rule::Encoding { NOT_UTF8.to_owned() } else { error.message() };
        findings.push(Finding {
            cause: Some(error.kind()),
            ..Finding::new(rule, error.range(), message)
        });
    }
}
