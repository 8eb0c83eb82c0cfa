//! `--dump FORM FILE`.

use std::{io::Write, ops::Range, path::Path};

use super::{Args, Status, Trouble, args::Form};
use crate::{
    analysis::{
        Cancel, Document, Format,
        findings::{Cache, Finding, Policy, Rule, Severity},
        json,
        table::records::Records,
        text::{Source, Unit},
    },
    check,
};

pub(super) fn run(args: &Args, form: Form) -> Result<Status, Trouble> {
    let [path] = &args.paths[..] else { return Err("--dump takes one file".into()) };
    let (input, text) = super::read(args, path)?;
    let dumped = match (form, &input.format) {
        (Form::Xml, Format::Grammar(grammar)) => {
            match str::from_utf8(&semi_index::Text::read(&text, 0..usize::MAX)) {
                Ok(whole) => grammar
                    .to_xml(whole)
                    .map(|xml| xml + "\n")
                    .map_err(|error| (error.range(), error.to_string())),
                Err(error) => Err((
                    error.valid_up_to()..error.valid_up_to(),
                    "these bytes are not UTF-8".to_owned(),
                )),
            }
        }
        (Form::Xml, _) => return Err("--dump xml needs a grammar; give one with --grammar".into()),
        (_, Format::Grammar(_) | Format::Ixml) => {
            return Err("a text with a grammar is dumped with --dump xml".into());
        }
        _ => dump(&Document::new(text.clone(), &input.format, input.absolute), form, path)
            .map_err(|found| (found.span.range, found.message)),
    };
    match dumped {
        Ok(output) => super::print(|out| out.write_all(output.as_bytes()))?,
        Err((range, message)) => {
            tell(path, &text, &range, Severity::Error, &message);
            return Ok(Status::Findings);
        }
    }
    Ok(Status::Clean)
}

fn dump(document: &Document, form: Form, path: &Path) -> Result<String, Finding> {
    first_violation(document, form).map_or(Ok(()), Err)?;
    for doubt in document.table.iter().flat_map(|table| &table.findings) {
        tell(path, document.text(), &doubt.span.range, Severity::Warning, &doubt.message);
    }
    match &document.table {
        _ if form == Form::Events => Ok(document.index.event_notation().to_string()),
        Some(table) => {
            Ok(serde_json::to_string(&Records(document, table)).unwrap_or_default() + "\n")
        }
        None => {
            document.index.documents().map(|document| Ok(json::to_text(document)? + "\n")).collect()
        }
    }
}

/// No configuration or comment makes a broken text printable.
fn first_violation(document: &Document, form: Form) -> Option<Finding> {
    let mut policy = Policy::default();
    for &rule in Rule::ALL {
        let is_fatal = match rule {
            Rule::UnderIndented => form == Form::Events,
            // What loaders tolerate stays a warning.
            Rule::Syntax if form == Form::Json => continue,
            Rule::Syntax
            | Rule::UndefinedAlias
            | Rule::MergeConflict
            | Rule::Encoding
            | Rule::Limit
            | Rule::RaggedRow => true,
            _ => false,
        };
        policy.set(rule, is_fatal.then_some(Severity::Error));
    }
    Cancel::never(|cancel| Ok(Cache::default().findings(document, &policy, cancel)?.first_error()))
}

fn tell(path: &Path, text: &Source, range: &Range<usize>, severity: Severity, message: &str) {
    let start = text.position(range.start, Unit::Char);
    let line = format!(
        "{}:{}:{}: {severity}: {message}",
        path.display(),
        start.line + 1,
        start.column + 1
    );
    let _ = writeln!(std::io::stderr(), "{}", check::harmless(&line));
}
