//! Sorts the findings of a file into a verdict for each resource.

use std::{fmt::Display, io::Read, path::Path};

use base::{Cancel, Document, Files, Finding, Format, Severity, json, text::Source};
use domains::kubernetes::{Coverage, Resource};
use lint::{Policy, SemanticChecks, StructuralCache, rules};
use schema::{Chooser, Locator, Store};
use semi_index::{Cursor, Language};
use workspace::{
    disk,
    encoding::{Decoder, Legacy},
};

use super::flags::Flags;

/// The largest input. It is held in memory whole.
const MAX_BYTES: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Verdict {
    pub(super) file: String,
    pub(super) resource: Resource,
    pub(super) outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Valid,
    Invalid(Vec<Mistake>),
    /// The resource could not be validated.
    Error(String),
    Skipped,
    Empty,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(super) struct Mistake {
    /// A JSON Pointer from the resource's root.
    pub(super) path: String,
    pub(super) msg: String,
}

pub(super) struct Judge<'a> {
    flags: &'a Flags,
    files: Files,
    store: Store,
    policy: Policy,
}

impl Verdict {
    pub(super) fn unreadable(path: &Path, cause: &dyn Display) -> Verdict {
        let (file, outcome) = (path.display().to_string(), Outcome::Error(cause.to_string()));
        Verdict { file, resource: Resource::default(), outcome }
    }

    pub(super) fn is_failure(&self) -> bool {
        matches!(self.outcome, Outcome::Invalid(_) | Outcome::Error(_))
    }
}

impl<'a> Judge<'a> {
    pub(super) fn new(flags: &'a Flags, files: Files) -> Judge<'a> {
        let mut policy = Policy::default();
        policy.drop_hints();
        if !flags.is_strict {
            policy.set(&rules::duplicate_key::RULE, None);
        }
        Judge { flags, files, store: Store::default(), policy }
    }

    pub(super) fn file(&self, path: &Path) -> Vec<Verdict> {
        let verdicts = std::fs::File::open(path).and_then(|file| self.read(path, file));
        verdicts.unwrap_or_else(|error| vec![Verdict::unreadable(path, &error)])
    }

    pub(super) fn stdin(&self) -> Vec<Verdict> {
        let name = Path::new("stdin");
        self.read(name, std::io::stdin().lock())
            .unwrap_or_else(|error| vec![Verdict::unreadable(name, &error)])
    }

    fn read(&self, path: &Path, reader: impl Read) -> std::io::Result<Vec<Verdict>> {
        let mut text = Vec::new();
        if Decoder::new(reader, Legacy::Keep)?.take(MAX_BYTES as u64).read_to_end(&mut text)?
            == MAX_BYTES
        {
            return Err(std::io::Error::other("the input is over 1 GB; use `semi-ls --check`"));
        }
        // What comes through a pipe is final, so it must not seem to be below a kustomization.
        let place = if path == Path::new("stdin") { path.to_owned() } else { disk::absolute(path) };
        let file = Document::new(Source::flat(text), &Format::from(Language::Yaml), place.into());
        let (syntax, semantic) = self.findings(&file);

        let mut outcomes = Vec::new();
        for document in file.index.documents() {
            let range = document.start()..document.next_sibling().map_or(usize::MAX, Cursor::start);
            let root = document
                .first_child()
                .filter(|root| !json::scalar(*root).is_some_and(|value| value.is_null()));
            let resources = root.map(Resource::all_in).unwrap_or_default();
            if let Some(first) = within(&syntax, &range).first() {
                let message = format!(
                    "error unmarshalling resource: line {}: {}",
                    first.span.start().line + 1,
                    first.message
                );
                outcomes.push((
                    resources.into_iter().next().unwrap_or_default(),
                    Outcome::Error(message),
                ));
                continue;
            }
            outcomes.extend(resources.into_iter().map(|resource| {
                let outcome = self.outcome(&file, &resource, within(&semantic, &resource.range));
                (resource, outcome)
            }));
        }
        if outcomes.is_empty() {
            outcomes.push((Resource::default(), Outcome::Empty));
        }
        let verdict =
            |(resource, outcome)| Verdict { file: path.display().to_string(), resource, outcome };
        Ok(outcomes.into_iter().map(verdict).collect())
    }

    /// The errors in the syntax, and those in what it means. Both are in the order of the text.
    fn findings(&self, file: &Document) -> (Vec<Finding>, Vec<Finding>) {
        // A modeline does not count: it is for an editor.
        let kubernetes = Locator::new("kubernetes", Path::new("/"));
        let chooser = Chooser {
            store: &self.store,
            forced: Some(&kubernetes),
            project_mappings: &[],
            editor_mappings: &[],
            sources: domains::SCHEMA_SOURCES,
            default_folder: Path::new("/"),
        };
        let (mut syntax, mut semantic): (Vec<_>, Vec<_>) = Cancel::never(|cancel| {
            let syntax = StructuralCache::default().findings(file, &self.policy, cancel)?.finish();
            Ok((
                syntax,
                SemanticChecks::new(&self.policy, &self.files, &chooser, cancel).findings(file)?,
            ))
        });
        syntax.retain(|finding| finding.severity == Severity::Error);
        semantic.retain(|finding| finding.severity == Severity::Error);
        semantic.sort_by_key(|finding| finding.span.range.start);
        (syntax, semantic)
    }

    fn outcome(&self, file: &Document, resource: &Resource, findings: &[Finding]) -> Outcome {
        let Resource { api_version, kind, .. } = resource;
        let is_among = |kinds: &[String]| {
            kinds.contains(kind) || kinds.contains(&format!("{api_version}/{kind}"))
        };
        if let Some((key, _)) =
            [("kind", kind), ("apiVersion", api_version)].iter().find(|(_, own)| own.is_empty())
        {
            return Outcome::Error(format!("error while parsing: missing '{key}' key"));
        } else if is_among(&self.flags.skipped) {
            return Outcome::Skipped;
        } else if is_among(&self.flags.rejected) {
            return Outcome::Error(format!("prohibited resource kind {kind}"));
        }
        match resource.coverage(&self.store, &self.files, file) {
            Coverage::Unknown if !self.flags.ignores_missing_schemas => {
                Outcome::Error(format!("could not find schema for {kind}"))
            }
            Coverage::Unknown | Coverage::OnlyServed => Outcome::Skipped,
            Coverage::Validated if findings.is_empty() => Outcome::Valid,
            Coverage::Validated => Outcome::Invalid(
                findings.iter().map(|finding| mistake(file, resource, finding)).collect(),
            ),
        }
    }
}

/// Those of the sorted `findings` that start in `range`.
fn within<'f>(findings: &'f [Finding], range: &std::ops::Range<usize>) -> &'f [Finding] {
    let before = |offset| findings.partition_point(|finding| finding.span.range.start < offset);
    &findings[before(range.start)..before(range.end)]
}

fn mistake(file: &Document, resource: &Resource, finding: &Finding) -> Mistake {
    let pointer = |offset| {
        file.index.locate_offset(offset).map(|node| node.path().pointer()).unwrap_or_default()
    };
    let own = pointer(finding.span.range.start);
    // An item of a list starts at its first key, or at its brace.
    let root = pointer(resource.range.start);
    let in_list = root
        .starts_with("/items/")
        .then(|| own.splitn(4, '/').nth(3).map(|rest| format!("/{rest}")));
    Mistake { path: in_list.map_or(own, Option::unwrap_or_default), msg: finding.message.clone() }
}
