//! After an edit, little is checked again.

use std::path::Path;

use base::{Cancel, Document, Files, files::NoFiles};
use schema::{Chooser, Store};
use semi_index::{Language, Text};

use super::{findings_of, parse};
use crate::{Policy, SemanticCache, SemanticChecks, StructuralCache, keys::COMPARED};

#[test]
fn a_keystroke_compares_the_keys_of_a_large_mapping_only_if_it_changes_one() {
    let text: String = (0..100_000).map(|n| format!("key{n}: value\n")).collect();
    let mut document = parse(Language::Yaml, &text);
    let mut cache = StructuralCache::default();
    let mut work_after = |needle: &str, typed| {
        let at = text.find(needle).unwrap() + needle.len();
        document = document.replaced(at..at, typed);
        let found = findings_of(&document, &mut cache).len();
        (found, cache.bytes_read, COMPARED.take(), document.text().len())
    };
    let (_, bytes, keys, len) = work_after("", "");
    assert_eq!((bytes, keys), (len, 100_000));
    let (found, bytes, keys, _) = work_after("key50000: ", "x");
    assert!(found == 0 && keys == 0 && bytes <= 3 * (33 << 10), "{bytes} bytes, {keys} keys");
    let (found, bytes, keys, _) = work_after("key5000", "1");
    assert!(found == 1 && keys == 100_000 && bytes <= 3 * (33 << 10), "{bytes} bytes, {keys} keys");
}

#[test]
fn only_a_changed_document_is_validated_again() {
    let object = |n| {
        format!(
            "---\napiVersion: v1\nkind: ConfigMap\nmetadata: {{name: n{n}}}\ndata: {{size: {n}}}\n"
        )
    };
    let text: String = (0..20).map(object).collect();
    let document = parse(Language::Yaml, &text);
    let (store, files, cancel) = (Store::default(), Files::new(NoFiles), Cancel::default());
    let chooser = Chooser {
        store: &store,
        forced: None,
        project_mappings: &[],
        editor_mappings: &[],
        sources: domains::SCHEMA_SOURCES,
        default_folder: Path::new("/"),
    };
    let checks = SemanticChecks::new(&Policy::default(), &files, &chooser, &cancel);
    let mut cache = SemanticCache::default();
    let mut run = |document: &Document| {
        let findings = cache.findings(document, &checks).unwrap();
        let last = document.text().string(findings.last().unwrap().span.range.clone()).into_owned();
        (findings.len(), last, cache.documents_checked)
    };
    assert_eq!(run(&document), (20, "19".into(), 20));
    let at = text.find("size: 7").unwrap() + "size: ".len();
    assert_eq!(run(&document.replaced(at..at, "x")), (19, "19".into(), 1));
}
