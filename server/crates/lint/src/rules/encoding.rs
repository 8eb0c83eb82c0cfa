use base::{
    Finding, Rule, Severity,
    rule::{Check, Evidence, Example, FileInfo},
};
use semi_index::{Error, ErrorKind};

pub static RULE: Rule = Rule {
    name: "encoding",
    severity: Some(Severity::Error),
    explanation: "\
        Some bytes are not valid in the file's encoding; the first are reported. UTF-8, UTF-16 \
        and UTF-32 are read, with or without a byte order mark. The message names the likely \
        cause: a legacy code page, a file cut short, or a binary file. An editor decodes the \
        file itself, so only `--check` reports this.",
    example: Example::yaml("drink: caf‹E9›\n", "drink: café\n"),
    checks: &[&Check::Problem(check)],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

const NOT_UTF8: &str = "these bytes are not UTF-8; the file was probably saved in a legacy code page \
                        such as Windows-1252 or Latin-1. Save it as UTF-8";

fn check(problem: &Error, file: &FileInfo<'_>) -> Option<Finding> {
    if problem.kind() != ErrorKind::InvalidUtf8 {
        return None;
    }
    // A table's reader guesses its code page, and reads on.
    let finding = Finding::new(&RULE, problem.range(), NOT_UTF8);
    Some(if file.table.is_some() { finding.into_warning() } else { finding })
}
