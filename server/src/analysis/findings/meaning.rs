//! The findings that need a document's meaning: schemas and the `k8s-…` rules. They are slower
//! than the structural ones, so each document is checked again only when it has changed.

use std::{
    collections::{HashMap, HashSet},
    hash::BuildHasher,
    path::Path,
    sync::Arc,
};

use semi_index::Cursor;

use super::{Finding, Policy, Rule, is_breaking};
use crate::analysis::{
    Cancel, Cancelled, Document,
    helm::Template,
    kubernetes::{self, Identity, kustomize},
    schema::{Chooser, Validation},
};

/// The largest document that a schema is applied to.
const MAX_VALIDATED: usize = 64 << 20;
/// The same for the `k8s-…` rules. The API server takes no more than 3 MB.
const MAX_OBJECT: usize = 4 << 20;

#[derive(Debug, Default)]
pub(crate) struct Meaning {
    /// By a hash of a document and its schemas. Offsets count from the document's start.
    known: HashMap<u64, Arc<[Finding]>>,
    /// How many documents the last run checked afresh.
    pub(crate) checked: usize,
}

impl Meaning {
    /// The largest document that any rule under `policy` looks at.
    pub(crate) fn max_document(policy: &Policy) -> usize {
        match policy.is_on(Rule::Schema) {
            true => MAX_VALIDATED,
            false if kubernetes::rules::RULES.iter().any(|&rule| policy.is_on(rule)) => MAX_OBJECT,
            false => 0,
        }
    }

    /// A quick test that spares indexing `text`, a piece of the file at `path`.
    pub(crate) fn may_apply(
        text: &[u8],
        path: &Path,
        chooser: &Chooser<'_>,
        policy: &Policy,
    ) -> bool {
        let has = |word: &str| memchr::memmem::find(text, word.as_bytes()).is_some();
        has("apiVersion") || (policy.is_on(Rule::Schema) && (has("$schema") || chooser.knows(path)))
    }

    /// A finding if a document that is too large for a schema has one.
    pub(crate) fn too_large(
        file: &Document,
        document: Cursor<'_>,
        chooser: &Chooser<'_>,
        policy: &Policy,
    ) -> Option<Finding> {
        let message = format!(
            "this document is over {} MB, so its schema is not applied",
            MAX_VALIDATED >> 20
        );
        let has_schema = policy.is_on(Rule::Schema)
            && !Validation::new(chooser, file, document).schema_ids().is_empty();
        has_schema.then(|| Finding::new(Rule::Limit, document.start()..document.start(), message))
    }

    pub(crate) fn findings(
        &mut self,
        file: &Document,
        chooser: &Chooser<'_>,
        policy: &Policy,
        cancel: &Cancel,
    ) -> Result<Vec<Finding>, Cancelled> {
        let template = file.template().map(Arc::as_ref);
        if !file.is_data()
            || Meaning::max_document(policy) == 0
            || template.is_some_and(|template| !template.mistakes.is_empty())
        {
            return Ok(Vec::new());
        }
        // What a broken document means is a guess, and no ground for an error.
        let broken = file.index.problems().filter(is_breaking);
        let broken: HashSet<_> = broken
            .take(10_000)
            .filter_map(|problem| {
                Some(file.index.locate_offset(problem.range().start)?.document().start())
            })
            .collect();
        let (mut findings, mut warned, mut known) = (Vec::new(), HashSet::new(), HashMap::new());
        self.checked = 0;
        for document in
            file.index.documents().filter(|document| !broken.contains(&document.start()))
        {
            cancel.check()?;
            let range = document.range();
            if range.len() > MAX_VALIDATED {
                findings.extend(Meaning::too_large(file, document, chooser, policy));
                continue;
            }
            let validation =
                policy.is_on(Rule::Schema).then(|| Validation::new(chooser, file, document));
            findings.extend(
                validation
                    .iter()
                    .flat_map(Validation::warnings)
                    .filter(|warning| warned.insert(warning.message.clone())),
            );
            let ids = validation.as_ref().map(Validation::schema_ids).unwrap_or_default();
            let objects = document
                .first_child()
                .filter(|_| range.len() <= MAX_OBJECT)
                .map(Identity::all_in)
                .unwrap_or_default();
            if ids.is_empty() && objects.is_empty() {
                continue;
            }
            // A template's actions reach across its documents.
            let whole = if template.is_some() { 0..usize::MAX } else { range.clone() };
            let key = foldhash::quality::FixedState::default().hash_one((
                file.text().hash(whole),
                template.is_some().then_some(range.start),
                ids,
            ));
            let own: Arc<[Finding]> = match self.known.get(&key) {
                Some(own) => Arc::clone(own),
                None => {
                    let found =
                        check(file, document, validation.as_ref(), &objects, template, cancel);
                    cancel.check()?;
                    self.checked += 1;
                    let own = found
                        .into_iter()
                        .map(|finding| finding.moved(|offset| offset - range.start));
                    Arc::clone(self.known.entry(key).or_insert(own.collect()))
                }
            };
            findings.extend(
                own.iter().map(|finding| finding.clone().moved(|offset| offset + range.start)),
            );
            known.insert(key, own);
        }
        self.known = known;
        Ok(findings)
    }
}

fn check(
    file: &Document,
    document: Cursor<'_>,
    validation: Option<&Validation<'_>>,
    objects: &[(Cursor<'_>, Identity<'_>)],
    template: Option<&Template>,
    cancel: &Cancel,
) -> Vec<Finding> {
    let mut findings = Vec::new();
    if template.is_none_or(|template| template.has_fixed_kind(document)) {
        findings.extend(
            validation.map(|validation| validation.findings(template, cancel)).unwrap_or_default(),
        );
    }
    let extent = document.start()..document.next_sibling().map_or(usize::MAX, Cursor::start);
    for (root, identity) in objects
        .iter()
        .filter(|_| template.is_none_or(|template| template.has_fixed_shape(extent.clone())))
    {
        let found = kubernetes::rules::check(*root, identity);
        if !found.is_empty() && !kustomize::is_patch(&file.path, *root) {
            findings.extend(found);
        }
    }
    findings
}
