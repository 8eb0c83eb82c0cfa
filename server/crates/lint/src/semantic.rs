//! Runs the checks that need a whole document, such as its schema. They are slower than the
//! structural ones, so a document is checked again only when it, or a file that was read for it, has
//! changed.

use std::{
    collections::{HashMap, HashSet},
    hash::BuildHasher,
    path::Path,
};

use base::{
    Cancel, Cancelled, Document, Files, Finding, Severity,
    files::Recorded,
    is_breaking,
    rule::{Branches, Check, DocumentCheck, DocumentContext, Schemas},
};
use semi_index::{Cursor, Error, Text};
use templates::Template;

use crate::{Policy, half_typed::Mended, test_data::is_test_data};

/// How many of a file's problems are looked at to tell which documents are broken.
const MAX_PROBLEMS: usize = 10_000;

/// The semantic checks that are on, and what they may read.
pub struct SemanticChecks<'a> {
    checks: Vec<&'static DocumentCheck>,
    project_checks: Vec<fn(&Document, &Files) -> Vec<Finding>>,
    files: &'a Files,
    schemas: &'a dyn Schemas,
    cancel: &'a Cancel,
}

/// The findings for each document of one file. Use a new cache when the settings change.
#[derive(Debug, Default)]
pub struct SemanticCache {
    /// By a hash of the document. Offsets count from the document's start.
    findings: HashMap<u64, Recorded<Vec<Finding>>>,
    /// How many documents the last run checked.
    pub documents_checked: usize,
}

impl<'a> SemanticChecks<'a> {
    pub fn new(
        policy: &Policy,
        files: &'a Files,
        schemas: &'a dyn Schemas,
        cancel: &'a Cancel,
    ) -> SemanticChecks<'a> {
        let (mut checks, mut project_checks) = (Vec::new(), Vec::new());
        for check in policy.checks() {
            match check {
                Check::Document(check) => checks.push(check),
                Check::Project(check) => project_checks.push(*check),
                _ => {}
            }
        }
        SemanticChecks { checks, project_checks, files, schemas, cancel }
    }

    fn project_findings(&self, file: &Document) -> Vec<Finding> {
        self.project_checks.iter().flat_map(|check| check(file, self.files)).collect()
    }

    /// The size of the largest document that any check reads. It is 0 if none is on.
    pub fn max_bytes(&self) -> usize {
        self.checks.iter().map(|check| check.max_bytes).max().unwrap_or(0)
    }

    /// A quick test that spares indexing `text`, a piece of the file at `path`.
    pub fn may_apply(&self, text: &[u8], path: &Path) -> bool {
        self.checks.iter().any(|check| (check.may_apply)(text, path, self.files, self.schemas))
    }

    /// The findings for every document of `file`.
    pub fn findings(&self, file: &Document) -> Result<Vec<Finding>, Cancelled> {
        let mut findings = self.project_findings(file);
        self.each_document(file, |context| findings.extend(self.check(context)))?;
        Ok(within(file, findings))
    }

    /// See [`Schemas::last_naming_document`].
    pub fn last_naming_document(&self, file: &Document) -> Option<std::ops::Range<usize>> {
        self.schemas.last_naming_document(file)
    }

    /// The findings about the size of a document that was cut short because it is too large.
    pub fn too_large(&self, file: &Document, document: Cursor<'_>) -> Vec<Finding> {
        let SemanticChecks { files, schemas, cancel, .. } = *self;
        let context = DocumentContext { file, document, branches: None, files, schemas, cancel };
        self.checks.iter().filter_map(|check| (check.too_large)(&context)).collect()
    }

    /// Visits the documents that have no syntax error but a half-typed key. What any other broken
    /// one means is only a guess.
    fn each_document(
        &self,
        file: &Document,
        mut visit: impl FnMut(&DocumentContext<'_>),
    ) -> Result<(), Cancelled> {
        let template = Template::of(file);
        if !file.is_data()
            || self.checks.is_empty()
            || template.as_ref().is_some_and(|template| !template.mistakes.is_empty())
        {
            return Ok(());
        }
        let SemanticChecks { files, schemas, cancel, .. } = *self;
        if file.index.document_count() == 0 && file.language().is_yaml() && template.is_none() {
            // An empty file may lack what its schema requires.
            let end = file.text().len();
            let file = &file.replaced(end..end, "\n---");
            for document in file.index.documents() {
                visit(&DocumentContext { file, document, branches: None, files, schemas, cancel });
            }
            return Ok(());
        }
        let problems: Vec<_> =
            file.index.problems().filter(is_breaking).take(MAX_PROBLEMS).collect();
        let broken = documents_with(file, &problems);
        let branches = template.as_deref().map(|template| template as &dyn Branches);
        for document in
            file.index.documents().filter(|document| !broken.contains(&document.start()))
        {
            visit(&DocumentContext { file, document, branches, files, schemas, cancel });
            cancel.check()?;
        }
        let Some(mended) = Mended::new(file, &problems).filter(|_| template.is_none()) else {
            return Ok(());
        };
        let (original, file) = (file, &mended.file);
        let unsettled: Vec<_> =
            file.index.problems().filter(Mended::is_unsettled).take(MAX_PROBLEMS).collect();
        let still_broken = documents_with(file, &unsettled);
        let was_broken = |document: &Cursor<'_>| {
            original
                .index
                .locate_offset(document.start())
                .is_some_and(|node| broken.contains(&node.document().start()))
        };
        for document in file.index.documents().filter(was_broken) {
            if !still_broken.contains(&document.start()) {
                visit(&DocumentContext {
                    file,
                    document,
                    branches: Some(&mended),
                    files,
                    schemas,
                    cancel,
                });
                cancel.check()?;
            }
        }
        Ok(())
    }

    fn check(&self, context: &DocumentContext<'_>) -> Vec<Finding> {
        // Finding a document's end costs a scan, which a small file can do without.
        let is_over = |max_bytes| {
            context.file.text().len() > max_bytes && context.document.range().len() > max_bytes
        };
        let mut findings = Vec::new();
        for check in &self.checks {
            if is_over(check.max_bytes) {
                findings.extend((check.too_large)(context));
            } else {
                findings.extend((check.check)(context));
            }
        }
        if findings.iter().any(|finding| finding.severity == Severity::Error)
            && is_test_data(context.files, &context.file.path)
            && !context.schemas.is_stated(context)
        {
            return findings.into_iter().map(Finding::into_warning).collect();
        }
        findings
    }
}

impl SemanticCache {
    /// Like [`SemanticChecks::findings`], but checks only the documents that need it.
    pub fn findings(
        &mut self,
        file: &Document,
        checks: &SemanticChecks<'_>,
    ) -> Result<Vec<Finding>, Cancelled> {
        let (mut findings, mut used) = (checks.project_findings(file), HashSet::new());
        let mut keys = DocumentKeys::default();
        self.documents_checked = 0;
        checks.each_document(file, |context| {
            let (key, start) = (keys.next(context), context.document.start());
            let known = self.findings.get(&key);
            if !known.is_some_and(|known| context.files.are_current(&known.dependencies)) {
                let fresh = context.files.record(|files| {
                    let found = checks.check(&DocumentContext { files, ..*context }).into_iter();
                    found
                        .map(|finding| finding.moved(|offset| offset.wrapping_sub(start)))
                        .collect()
                });
                if context.cancel.check().is_err() {
                    return;
                }
                self.findings.insert(key, fresh);
                self.documents_checked += 1;
            }
            let own = self.findings[&key].value.iter().cloned();
            findings.extend(own.map(|finding| finding.moved(|offset| offset.wrapping_add(start))));
            used.insert(key);
        })?;
        self.findings.retain(|key, _| used.contains(key));
        Ok(within(file, findings))
    }
}

/// The starts of the documents that have any of `problems`.
fn documents_with(file: &Document, problems: &[Error]) -> HashSet<usize> {
    let nodes =
        problems.iter().filter_map(|problem| file.index.locate_offset(problem.range().start));
    nodes.map(|node| node.document().start()).collect()
}

/// Moves the findings about the document that stood in for an empty file to that file's start.
fn within(file: &Document, findings: Vec<Finding>) -> Vec<Finding> {
    let end = file.text().len();
    let clamp = |finding: Finding| {
        if finding.span.range.end > end { finding.moved(|_| 0) } else { finding }
    };
    findings.into_iter().map(clamp).collect()
}

/// Hashes what the findings of each document depend on within their own file.
#[derive(Default)]
struct DocumentKeys {
    /// A hash of the comments and directives between the documents so far. A modeline may be among
    /// them.
    preamble: u64,
    previous_end: usize,
}

impl DocumentKeys {
    /// Takes the documents in order.
    fn next(&mut self, context: &DocumentContext<'_>) -> u64 {
        let state = foldhash::quality::FixedState::default();
        let (text, range) = (context.file.text(), context.document.range());
        if context.branches.is_some() {
            // A template's actions reach across its documents.
            return state.hash_one((context.file.revision(), range.start));
        }
        let root_start = context.document.first_child().map_or(range.end, Cursor::start);
        let gap = text.read(self.previous_end.min(root_start)..root_start);
        if memchr::memchr2(b'#', b'%', &gap).is_some() {
            self.preamble = state.hash_one((self.preamble, gap));
        }
        self.previous_end = range.end;
        state.hash_one((self.preamble, text.hash(range)))
    }
}
