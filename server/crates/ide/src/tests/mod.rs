//! Each test is a few lines of input, with `$0` for the cursor, and what a feature makes of it.

mod incremental;
mod structure;

use base::{
    Cancel, Document, Finding, Format, Severity,
    table::{Header, TableSettings},
    text::Source,
};
use lint::{Policy, StructuralCache, rules};
use semi_index::Language;

use crate::{
    folds::{FoldCache, folds},
    outline::{Extent, Outline, outline},
};

fn parse(language: Language, marked: &str) -> (Document, usize) {
    let format = match language.is_table() {
        true => Format::Table(TableSettings { language, delimiter: None, header: Header::Detect }),
        false => Format::from(language),
    };
    let document = Document::new(
        Source::flat(marked.replace("$0", "")),
        &format,
        std::path::Path::new("test").into(),
    );
    (document, marked.find("$0").unwrap_or(0))
}

fn every_rule() -> Policy {
    let mut policy = Policy::default();
    for rule in rules::all().filter(|rule| !lint::style::is_style(rule)) {
        policy.set(rule, Some(Severity::Warning));
    }
    policy
}

fn findings_of(document: &Document, cache: &mut StructuralCache) -> Vec<Finding> {
    cache.findings(document, &every_rule(), &Cancel::default()).unwrap().finish()
}

fn symbols(document: &Document, limit: usize) -> Outline {
    let extent = Extent { symbols: limit, cells: 0, focus: &[] };
    outline(document, extent, None, &Cancel::default()).unwrap()
}

fn outline_of(document: &Document, limit: usize) -> String {
    let mut lines = String::new();
    for symbol in symbols(document, limit).symbols() {
        let label = symbol.label;
        assert!(
            !label.name.trim().is_empty()
                && symbol.range.start <= label.selection.start
                && label.selection.end <= symbol.range.end
        );
        let detail = label.detail.map(|detail| format!(" = {detail}")).unwrap_or_default();
        lines += &format!(
            "{}{}{detail} ({:?} {:?})\n",
            "  ".repeat(symbol.depth),
            label.name,
            label.kind,
            symbol.range
        );
    }
    lines
}

/// First and last lines, counted from 1.
fn folds_of(document: &Document, limit: usize) -> Vec<(usize, usize)> {
    folds(document, limit, &mut FoldCache::default(), &Cancel::default())
        .unwrap()
        .iter()
        .map(|fold| (fold.first + 1, fold.last + 1))
        .collect()
}
