//! Each test is a few lines of input, and the findings for it.

mod caches;
mod rules;
mod style;

use base::{Cancel, Document, Finding, Format, Severity, text::Source};
use expect_test::expect_file;
use semi_index::Language;

use crate::{
    Policy, StructuralCache, explain,
    rules::{ambiguous_boolean, ambiguous_number},
};

fn parse(language: Language, text: &str) -> Document {
    Document::new(Source::flat(text), &Format::from(language), std::path::Path::new("test").into())
}

fn findings_of(document: &Document, cache: &mut StructuralCache) -> Vec<Finding> {
    let mut policy = Policy::default();
    for rule in [&ambiguous_boolean::RULE, &ambiguous_number::RULE] {
        policy.set(rule, Some(Severity::Warning));
    }
    cache.findings(document, &policy, &Cancel::default()).unwrap().finish()
}

#[test]
fn the_page_of_rules_is_current() {
    expect_file!["../../../../../docs/rules.md"].assert_eq(&explain::page());
}
