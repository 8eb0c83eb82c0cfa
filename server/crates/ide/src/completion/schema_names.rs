//! Completion of the modeline and of `$schema`, and of the schemas that they may name.

use base::{
    Document, Files,
    text::{clip, is_blank},
    writing::{Completion, CompletionKind, Content, Proposal, escape_snippet, path_proposals},
};
use schema::{Chooser, modeline};
use semi_index::Cursor;
use serde_json::Value;

use crate::line::{Mark, Word};

/// In a comment that is a modeline, or the start of one.
pub(super) fn in_comment(
    chooser: &Chooser<'_>,
    files: &Files,
    document: &Document,
    offset: usize,
) -> Option<Vec<Completion>> {
    let text = document.text();
    let before = text.line_before(offset);
    let comment = Some(before.trim_start())
        .filter(|line| line.starts_with('#') && document.language().is_yaml())?;
    let Some(start) = modeline::name_start(&before) else {
        let typed = comment[1..].trim_start();
        let is_above_value = document
            .index
            .locate_offset(offset)
            .and_then(|node| node.document().first_child())
            .is_none_or(|root| offset <= root.start() || root.range().end <= offset);
        let words = &modeline::PREFIX[2..];
        let lead = if comment == "#" { " " } else { "" };
        return (is_above_value && words.starts_with(typed))
            .then(|| vec![the_modeline(lead, words, offset - typed.len()..offset)]);
    };
    let typed = &before[start..];
    let range = offset - typed.len()..text.skip(offset, |byte| !byte.is_ascii_whitespace());
    let mut names = names(chooser, files, document, typed);
    let keywords = chooser.sources.iter().filter_map(|source| source.keyword());
    names.extend(keywords.chain(["none"]).map(|word| Proposal::name(word, None)));
    let completion = |Proposal { label, kind, detail, .. }| Completion {
        detail,
        opens_list: label.ends_with('/'),
        ..Completion::word(&label.replace(' ', "%20"), kind, range.clone())
    };
    Some(names.into_iter().filter(|_| !typed.bytes().any(is_blank)).map(completion).collect())
}

/// The modeline, on the first line of a file that has nothing else there.
pub(super) fn at_start(document: &Document, word: &Word) -> Option<Completion> {
    let is_first = word.range.start == 0
        && word.follows == Mark::LineStart
        && !word.has_colon
        && word.quote.is_none();
    let words = &modeline::PREFIX[2..];
    (is_first
        && document.language().is_yaml()
        && words.starts_with(&word.typed)
        && modeline::all(document).is_empty())
    .then(|| the_modeline("# ", words, word.range.clone()))
}

/// For a key or a value of a JSON file's root.
pub(super) fn in_json(
    chooser: &Chooser<'_>,
    files: &Files,
    file: &Document,
    word: Cursor<'_>,
    typed: &str,
    has_no_schema: bool,
) -> Vec<Proposal> {
    if !file.language().is_json() || word.depth() != 2 {
        return Vec::new();
    }
    if word.is_key() && (has_no_schema || typed.starts_with('$')) {
        let content = Content::Entry("$schema".to_owned(), Value::Null);
        return vec![Proposal {
            label: "$schema".to_owned(),
            kind: CompletionKind::Key,
            detail: None,
            content,
        }];
    }
    match word.previous_sibling() {
        Some(key) if key.is_key() && key.is_named("$schema") => names(chooser, files, file, typed),
        _ => Vec::new(),
    }
}

fn the_modeline(lead: &str, words: &str, range: std::ops::Range<usize>) -> Completion {
    Completion {
        snippet: format!("{lead}{}", escape_snippet(words)),
        detail: Some("names this file's schema".to_owned()),
        opens_list: true,
        ..Completion::word(words, CompletionKind::Snippet, range)
    }
}

/// The files nearby, and the catalogue's schemas.
fn names(chooser: &Chooser<'_>, files: &Files, file: &Document, typed: &str) -> Vec<Proposal> {
    let may_be_schema = |name: &str| name.ends_with(".json") || name.contains("schema");
    let mut names = path_proposals(files, file, typed, may_be_schema);
    let entries = chooser.store.catalog_entries(files).into_iter();
    names.extend(
        entries.map(|entry| Proposal::name(&entry.url, clip(&entry.name, 80).into_owned())),
    );
    names
}
