//! All the findings of a text, as the server and `--check` make them.

use std::path::Path;

use base::{Cancel, Document, Files, Finding, Format, files::NoFiles, text::Source};
use lint::{Policy, SemanticChecks, StructuralCache};
use schema::{Chooser, Store};
use semi_index::Text;

pub fn parse(text: Source, format: &Format) -> Document {
    Document::new(text, format, Path::new("/chart/templates/a.yaml").into())
}

/// Each must lie within the text.
pub fn findings(document: &Document, policy: &Policy) -> Vec<Finding> {
    let (store, files, cancel) = (Store::default(), Files::new(NoFiles), Cancel::default());
    let chooser = Chooser {
        store: &store,
        forced: None,
        project_mappings: &[],
        editor_mappings: &[],
        sources: domains::SCHEMA_SOURCES,
        default_folder: Path::new("/"),
    };
    let mut findings = StructuralCache::default().findings(document, policy, &cancel).unwrap();
    let semantic = SemanticChecks::new(policy, &files, &chooser, &cancel).findings(document);
    findings.extend(semantic.unwrap(), document.text());
    let findings = findings.finish();
    assert!(findings.iter().all(|finding| finding.span.range.start <= document.text().len()));
    findings
}
