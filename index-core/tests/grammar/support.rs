//! Runs grammars, and compares XML.

use proptest::test_runner::{Config, RngSeed};
use semi_index::Grammar;

/// The XML of `text`, or the error with its range.
pub(crate) fn outcome(grammar: &Grammar, text: &str) -> String {
    grammar.to_xml(text).unwrap_or_else(|error| format!("{:?} {error}", error.range()))
}

#[track_caller]
pub(crate) fn run(source: &str, text: &str) -> String {
    outcome(&Grammar::new(source).unwrap(), text)
}

pub(crate) fn is_ambiguous(xml: &str) -> bool {
    xml.contains("ixml:state=\"ambiguous")
}

/// A form in which documents are equal if they differ only in quoting, escapes, comments, prefixes
/// and the order of attributes.
pub(crate) fn canonical(xml: &str) -> String {
    let document = roxmltree::Document::parse(xml).unwrap_or_else(|error| panic!("{error}: {xml}"));
    let mut out = String::new();
    for node in document.root_element().descendants() {
        let depth = node.ancestors().count();
        if node.is_element() {
            let attributes = node.attributes().map(|it| (it.namespace(), it.name(), it.value()));
            let mut attributes: Vec<_> = attributes.collect();
            attributes.sort_unstable();
            out += &format!("\n{depth} {:?} {attributes:?}", node.tag_name());
        } else if node.is_text() {
            out += &format!("\n{depth} {:?}", node.text());
        }
    }
    out
}

/// Seeded. `PROPTEST_CASES` asks for a longer run.
pub(crate) fn config() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
