//! After any edits, every answer equals that of a fresh document.

use std::ops::Range;

use base::{Cancel, Document, text::Source};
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
    folds::{FoldCache, folds},
    outline::{Extent, Outline, Symbol, locate, outline},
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
    let mut open: Vec<Range<usize>> = Vec::new();
    for Symbol { range, depth, .. } in symbols(document, usize::MAX).symbols() {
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

/// A cut outline is the start of the whole one, taken level by level, and all that touches its focus.
/// Crumbs are in the whole one.
fn assert_outlines_agree(document: &Document, limit: usize, offset: usize) {
    let whole = symbols(document, usize::MAX);
    let all: Vec<_> = whole.symbols().collect();
    for crumb in locate(document, offset).crumbs {
        assert!(all.contains(&crumb), "{crumb:?} at {offset} is not among {all:?}");
    }
    let mut outer: Vec<_> = (0..all.len()).collect();
    outer.sort_by_key(|&number| all[number].depth);
    outer.truncate(limit);
    let cursor = offset..offset;
    for focus in [&[][..], &[cursor], &[offset + 30..offset + 40, offset / 2..offset]] {
        let is_kept = |(number, Symbol { range, .. }): &(usize, &Symbol<'_>)| {
            outer.contains(number)
                || focus.iter().any(|near| near.start <= range.end && range.start <= near.end)
        };
        let expected: Vec<_> =
            all.iter().enumerate().filter(is_kept).map(|(_, own)| own.clone()).collect();
        let extent = Extent { symbols: limit, cells: 0, focus };
        let cut = outline(document, extent, None, &Cancel::default()).unwrap();
        assert_eq!(Vec::from_iter(cut.symbols()), expected, "{limit} and {focus:?}");
        assert_eq!(cut.is_complete, all.len() <= limit);
    }
}

/// What the server keeps from one version of a text to the next.
#[derive(Default)]
struct Kept {
    outline: Option<Outline>,
    folds: FoldCache,
}

impl Kept {
    fn assert_equals_fresh(&mut self, document: &Document, limit: usize) {
        let (extent, cancel) = (Extent { symbols: limit, cells: 0, focus: &[] }, Cancel::default());
        let own = outline(document, extent, self.outline.as_ref(), &cancel).unwrap();
        let fresh = symbols(document, limit);
        assert_eq!(Vec::from_iter(own.symbols()), Vec::from_iter(fresh.symbols()));
        self.outline = Some(own);
        let [own, fresh] = [&mut self.folds, &mut FoldCache::default()]
            .map(|cache| folds(document, limit, cache, &cancel).unwrap());
        assert_eq!(own, fresh);
    }
}

/// Valid YAML with collections that are large enough to be copied.
fn manifests() -> String {
    let object = |n| {
        format!(
            "---\napiVersion: v1\nkind: Pod\nmetadata:\n  name: &n web-{n}\nspec:\n  containers:\n  - name: é{n}\n    args: [a,\n      {{b: 1}}\n    ]\n    env:\n    - name: A\n      value: |\n        one\n        two\n    - name: B\n      value: *n\n      note: a text that makes the list a little longer\n  volumes:\n  - name: v\n"
        )
    };
    (0..4).map(object).collect()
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

    #[test]
    fn what_is_copied_from_an_earlier_version_equals_a_fresh_result(
        segment_size in select(&[9, 40][..]),
        limit in select(&[24, 84, usize::MAX][..]),
        edits in vec((any::<Place>(), 0..40_usize, select(YAML)), 1..4),
    ) {
        let mut text = manifests();
        let mut document = parse(Language::Yaml, "").0;
        let options = Options::new(Language::Yaml).segment_size(segment_size);
        document.index = Index::new(Source::flat(text.clone()), options);
        let (mut kept, mut cache) = (Kept::default(), StructuralCache::default());
        kept.assert_equals_fresh(&document, limit);
        findings_of(&document, &mut cache);
        for (place, removed, new) in edits {
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            let range = start..text.floor_char_boundary(start + removed.saturating_sub(20));
            text.replace_range(range.clone(), new);
            document = document.replaced(range, new);
            kept.assert_equals_fresh(&document, limit);
            let fresh = parse(Language::Yaml, &text).0;
            prop_assert_eq!(findings_of(&document, &mut cache), findings_of(&fresh, &mut StructuralCache::default()), "{:?}", text);
        }
    }
}
