//! After an edit, little is checked again.

use std::path::Path;

use base::{Cancel, Document, Files, files::NoFiles};
use schema::{Chooser, Store};
use semi_index::{Index, Language, Options, Text};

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
fn a_keystroke_visits_few_results_however_many_parts_there_are() {
    let plain = |n| format!("---\nname: n{n}\nspec:\n  a: 1\n  a: {}\n", n % 2000 / 1999);
    let template = |n| {
        format!("{{{{ if .a }}}}\nname: n{n}\n{{{{ else }}}}\nname: {{{{ .b }}}}\n{{{{ end }}}}\n")
    };
    let texts: [(_, String, _); 2] = [
        (Language::Yaml, (0..8000).map(plain).collect(), 2001),
        (Language::Helm, (0..4000).map(template).collect(), 0),
    ];
    for (language, text, count) in texts {
        let mut document = parse(language, &text);
        let options = Options::new(language).segment_size(64);
        document.index = Index::new(document.text().clone(), options);
        let mut cache = StructuralCache::default();
        findings_of(&document, &mut cache);
        assert!(cache.results_visited > 2000, "{}", cache.results_visited);

        let at = text.find("n2500").unwrap();
        let edited = document.replaced(at..at, "x");
        let found = findings_of(&edited, &mut cache);
        assert_eq!(found, findings_of(&edited, &mut StructuralCache::default()));
        assert_eq!(found.len(), count);
        let StructuralCache { results_visited, bytes_read, .. } = cache;
        assert!(
            results_visited < 80 && bytes_read < 10_000,
            "{results_visited}, {bytes_read} bytes"
        );
    }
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
