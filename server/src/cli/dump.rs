//! `--dump FORM FILE`.

use std::{io::Write, ops::Range, path::Path};

use base::{
    Cancel, Document, Finding, Format, Rule, Severity, json,
    text::{Source, Unit},
};
use lint::{Policy, StructuralCache, rules};

use super::{Args, args::Form, records::Records};
use crate::console::{CliError, Status, harmless, print};

/// A text that breaks one of these rules has no one meaning to print.
static FATAL: &[&Rule] = &[
    &rules::undefined_alias::RULE,
    &rules::merge_conflict::RULE,
    &rules::encoding::RULE,
    &rules::limit::RULE,
    &rules::ragged_row::RULE,
];
/// These rules tell of guesses about a table, which shape the output.
static GUESSES: &[&Rule] = &[&rules::repeated_column::RULE, &rules::ambiguous_table::RULE];

pub(super) fn run(args: &Args, form: Form) -> Result<Status, CliError> {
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
        _ => {
            let read =
                |format: &Format| Document::new(text.clone(), format, input.absolute.clone());
            // Comments in JSON change no value, but a guessed template has no values to print.
            let guessed = (form == Form::Json).then(|| read(&input.format));
            let guessed = guessed.filter(|document| !document.is_template());
            dump(&guessed.unwrap_or_else(|| read(&input.format.without_guess())), form, path)
        }
    };
    match dumped {
        Ok(output) => print(|out| out.write_all(output.as_bytes()))?,
        Err((range, message)) => {
            tell(path, &text, &range, Severity::Error, &message);
            return Ok(Status::Findings);
        }
    }
    Ok(Status::Clean)
}

/// The place and the message of what keeps a text from being printed.
type Obstacle = (Range<usize>, String);

fn dump(document: &Document, form: Form, path: &Path) -> Result<String, Obstacle> {
    let findings = findings(document, form);
    if let Some(error) = findings.iter().find(|finding| finding.severity == Severity::Error) {
        return Err((error.span.range.clone(), error.message.clone()));
    }
    for guess in findings.iter().filter(|finding| GUESSES.contains(&finding.rule)) {
        tell(path, document.text(), &guess.span.range, Severity::Warning, &guess.message);
    }
    if form == Form::Events {
        return Ok(document.index.event_notation().to_string());
    }
    if let Some(table) = &document.table {
        return Ok(serde_json::to_string(&Records(document, table)).unwrap_or_default() + "\n");
    }
    let lines = document.index.documents().map(|document| match json::to_text(document) {
        Ok(line) => Ok(line + "\n"),
        Err(error) => Err((error.range, error.message)),
    });
    lines.collect()
}

/// No configuration or comment makes a broken text printable, so neither counts here.
fn findings(document: &Document, form: Form) -> Vec<Finding> {
    let mut policy = Policy::default();
    policy.ignores_comments = true;
    for rule in rules::all().filter(|rule| !GUESSES.contains(rule) && *rule != &rules::syntax::RULE)
    {
        policy.set(rule, FATAL.contains(&rule).then_some(Severity::Error));
    }
    // Events follow the specification. For JSON, what loaders tolerate is enough.
    if form == Form::Events {
        policy.set(&rules::syntax::RULE, Some(Severity::Error));
        policy.set(&rules::under_indented::RULE, Some(Severity::Error));
    }
    Cancel::never(|cancel| {
        Ok(StructuralCache::default().findings(document, &policy, cancel)?.finish())
    })
}

fn tell(path: &Path, text: &Source, range: &Range<usize>, severity: Severity, message: &str) {
    let start = text.position(range.start, Unit::Char);
    let line = format!(
        "{}:{}:{}: {severity}: {message}",
        path.display(),
        start.line + 1,
        start.column + 1
    );
    let _ = writeln!(std::io::stderr(), "{}", harmless(&line));
}
