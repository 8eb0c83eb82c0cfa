//! After any edits, every answer equals that of a fresh document.

use base::{Document, text::Source};
use lint::StructuralCache;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index as Place, select},
    test_runner::{Config, RngSeed},
};
use ropey::Rope;
use semi_index::{Index, Language, Options};

use super::{findings_of, folds_of, outline_of, parse, symbols};
use crate::{
    outline::{Symbol, locate},
    selection::selections,
};

const YAML: &[&str] = &[
    "a: 1\n",
    "b:\n",
    "  a: no\n",
    "  b: &x\n",
    "    a: *x\n",
    "    'a': |\n",
    "  - a: !t on\n",
    "- ",
    "  ",
    "\n",
    "\r\n",
    "---\n",
    "# c\n",
    "<<: *y\n",
    "<<: ",
    "[",
    "]",
    "{a: 1, ",
    "}",
    "\"",
    "é",
    ":",
    "? ",
    "\t",
    "#region\n",
    "#endregion\n",
    " # semi-ls: disable-line\n",
];
const JSON: &[&str] =
    &["{\"a\":1,", "\"a\":{", "\"b\":[", "\"a\":2", "{", "}", "[", "]", ",", "\"", "é", "\n", "1,"];

const HELM: &[&str] = &[
    "a: 1\n",
    "b:\n",
    "  a: {{ .x }}\n",
    "{{ if a }}\n",
    "{{ else }}\n",
    "{{- end }}\n",
    "{{",
    "}}",
    "- ",
    "  ",
    "\n",
    "\"",
];
const TABLE: &[&str] =
    &["a,b\n", "1,2\n", "1,2,3\n", ",", ";", "\"", "\n", "\r\n", "é", "# title\n", "x"];

type Edit = (Place, usize, String);

fn tokens(language: Language) -> &'static [&'static str] {
    match language {
        Language::Yaml => YAML,
        Language::Helm => HELM,
        Language::Csv => TABLE,
        _ => JSON,
    }
}

fn script() -> impl Strategy<Value = (Language, usize, Vec<Edit>)> {
    select(
        &[
            Language::Yaml,
            Language::Yaml,
            Language::Json,
            Language::JsonLines,
            Language::Helm,
            Language::Csv,
        ][..],
    )
    .prop_flat_map(|language| {
        let text = |count| vec(select(tokens(language)), count).prop_map(|parts| parts.concat());
        let edits = (text(0..40), vec((any::<Place>(), 0..6_usize, text(0..3)), 1..6));
        let edits = (any::<Place>(), edits)
            .prop_map(|(place, (first, rest))| [vec![(place, 0, first)], rest].concat());
        (Just(language), select(&[1, 9, 40, usize::MAX][..]), edits)
    })
}

fn assert_siblings_do_not_overlap(document: &Document) {
    let mut open: Vec<std::ops::Range<usize>> = Vec::new();
    for Symbol { range, depth, .. } in symbols(document, usize::MAX) {
        assert!(
            open.get(depth).is_none_or(|before| before.end <= range.start),
            "{range:?} overlaps"
        );
        open.truncate(depth);
        assert!(
            open.last().is_none_or(|parent| parent.start <= range.start && range.end <= parent.end),
            "{range:?} sticks out"
        );
        open.push(range);
    }
}

/// A cut outline is the start of the whole one, taken level by level; crumbs are in the whole one.
fn assert_outlines_agree(document: &Document, limit: usize, offset: usize) {
    let all = symbols(document, usize::MAX);
    for crumb in locate(document, offset).crumbs {
        assert!(all.contains(&crumb), "{crumb:?} at {offset} is not among {all:?}");
    }
    let mut kept: Vec<_> = all.into_iter().enumerate().collect();
    kept.sort_by_key(|(_, symbol)| symbol.depth);
    kept.truncate(limit);
    kept.sort_by_key(|&(number, _)| number);
    assert!(kept.into_iter().map(|(_, symbol)| symbol).eq(symbols(document, limit)), "{limit}");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn edits_equal_a_fresh_document((language, segment_size, edits) in script()) {
        let mut document = parse(language, "").0;
        let options = document.table.as_ref().map_or(Options::new(language), |table| table.options);
        document.index = Index::new(Source::Rope(Rope::new()), options.segment_size(segment_size));
        let (mut cache, mut text) = (StructuralCache::default(), String::new());
        for (place, removed, new) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            let range = start..text.floor_char_boundary(start + removed);
            text.replace_range(range.clone(), &new);
            document.edit(range.clone(), document.text().replaced(range, &new));

            let fresh = parse(language, &text).0;
            prop_assert_eq!(findings_of(&document, &mut cache), findings_of(&fresh, &mut StructuralCache::default()), "{:?}", text);
            prop_assert_eq!(outline_of(&document, usize::MAX), outline_of(&fresh, usize::MAX));
            if document.table.is_none() {
                assert_outlines_agree(&document, place.index(12), start);
            }
            prop_assert_eq!(folds_of(&document, usize::MAX), folds_of(&fresh, usize::MAX));
            prop_assert_eq!(locate(&document, start).crumbs, locate(&fresh, start).crumbs);
            prop_assert!(selections(&document, start)[0].start <= start);
            assert_siblings_do_not_overlap(&fresh);
        }
    }
}
