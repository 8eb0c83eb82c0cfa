//! `--dump FORM FILE`.

use std::{io::Write, path::Path};

use super::{Args, Status, Trouble, args::Form};
use crate::{
    analysis::{
        Cancel, Document,
        findings::{Cache, Finding, Policy, Rule, Severity},
        text::Unit,
    },
    check,
};

pub(super) fn run(args: &Args, form: Form) -> Result<Status, Trouble> {
    let [path] = &args.paths[..] else { return Err("--dump takes one file".into()) };
    let document = super::open(args, path)?;
    if let Some(finding) = first_violation(&document, form) {
        return Ok(refuse(path, &document, &finding));
    }
    match form {
        Form::Events => super::print(|out| write!(out, "{}", document.index.event_notation()))?,
    }
    Ok(Status::Clean)
}

/// No configuration or comment makes a broken text printable.
fn first_violation(document: &Document, form: Form) -> Option<Finding> {
    let mut policy = Policy::default();
    for &rule in Rule::ALL {
        let is_fatal = match rule {
            Rule::UnderIndented => form == Form::Events,
            _ => matches!(
                rule,
                Rule::Syntax
                    | Rule::UndefinedAlias
                    | Rule::MergeConflict
                    | Rule::Encoding
                    | Rule::Limit
            ),
        };
        policy.set(rule, is_fatal.then_some(Severity::Error));
    }
    Cancel::never(|cancel| Ok(Cache::default().findings(document, &policy, cancel)?.first()))
}

fn refuse(path: &Path, document: &Document, finding: &Finding) -> Status {
    let start = document.text().position(finding.span.range.start, Unit::Char);
    let line = format!(
        "{}:{}:{}: error: {}",
        path.display(),
        start.line + 1,
        start.column + 1,
        finding.message
    );
    let _ = writeln!(std::io::stderr(), "{}", check::harmless(&line));
    Status::Findings
}
