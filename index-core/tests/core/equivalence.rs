//! No answer depends on segments, kernels, edits or chunks.

use proptest::{collection::vec, prelude::*, sample::select};
use semi_index::{Index, Kernel, Language, Options, TemplateDialect, Token, TokenKind};

use crate::{
    checks::{self, Pieces, assert_stream_agrees, assert_well_formed, describe, difference},
    generate, support,
    token_checks::{assert_index_tokens_agree, assert_stream_tokens_agree, assert_tokens_fit},
};

/// A text, and options with the usual segment size and with a tiny one.
#[derive(Clone)]
struct Case {
    text: Vec<u8>,
    language: Language,
    template: Option<TemplateDialect>,
    lookahead: usize,
    segment_size: usize,
}

impl Case {
    fn whole(&self) -> Options {
        let options = Options::new(self.language).lookahead(self.lookahead);
        let options = self.template.map_or(options, |dialect| options.template(dialect));
        if self.text.len().is_multiple_of(2) { options.skip_blank_rows() } else { options }
    }

    fn tiny(&self) -> Options {
        self.whole().segment_size(self.segment_size)
    }
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Case { text, language, template, lookahead, segment_size } = self;
        write!(
            f,
            "{language:?} {template:?} lookahead {lookahead} segment {segment_size} b\"{}\"",
            text.escape_ascii()
        )
    }
}

/// `Language::Helm` stands for a template of any dialect, over YAML or JSON.
fn case(language: Language) -> impl Strategy<Value = Case> {
    use TemplateDialect::*;
    let sizes = (select(&[usize::MAX, 16, 40][..]), select(&[1, 3, 16, 70][..]));
    let hosts = select(&[Language::Yaml, Language::Yaml, Language::Json, Language::Jsonc][..]);
    let templates = (hosts, select(&[Go, Go, Jinja, Erb, Handlebars, Placeholders][..]));
    (generate::text(language), sizes, templates).prop_map(move |(text, sizes, (host, dialect))| {
        let (language, template) =
            if language == Language::Helm { (host, Some(dialect)) } else { (language, None) };
        Case { text, language, template, lookahead: sizes.0, segment_size: sizes.1 }
    })
}

fn any_case() -> impl Strategy<Value = Case> {
    generate::language().prop_flat_map(case)
}

proptest! {
    #![proptest_config(support::config(1500))]

    #[test]
    fn any_text_gives_a_tree_and_every_offset_a_path(case in any_case()) {
        assert_well_formed(&Index::new(&case.text[..], case.tiny()));
    }

    #[test]
    fn segments_change_no_answer(case in any_case()) {
        let tiny = Index::new(Pieces(case.text.clone()), case.tiny());
        prop_assert_eq!(difference(&describe(&tiny), &describe(&Index::new(&case.text[..], case.whole()))), None);
    }

    #[test]
    fn every_kernel_equals_the_portable_one(case in any_case()) {
        let mut answers = Kernel::available().map(|kernel| describe(&Index::new(&case.text[..], case.whole().kernel(kernel))));
        let first = answers.next().unwrap();
        prop_assert!(answers.all(|answer| answer == first));
    }

    #[test]
    fn edits_equal_a_fresh_build(
        (case, edits) in generate::language().prop_flat_map(|language| (case(language), vec(generate::edit(language), 1..6)))
    ) {
        let mut index = Index::new(Pieces(case.text.clone()), case.tiny());
        for edit in &edits {
            let range = generate::range(edit, index.text().0.len());
            let before = part_events(&index);
            index.edit(range.clone(), |text| drop(text.0.splice(range, edit.2.clone())));
            let text = &index.text().0[..];
            let fresh = describe(&Index::new(text, case.whole()));
            prop_assert_eq!(difference(&describe(&index), &fresh), None, "b\"{}\"", text.escape_ascii());
            for (stamp, events) in part_events(&index) {
                prop_assert!(before.get(&stamp).is_none_or(|old| *old == events), "b\"{}\"", text.escape_ascii());
            }
        }
    }

    #[test]
    fn any_chunking_equals_the_index(case in any_case(), sizes in vec(select(&[1, 1, 2, 5, 33, 200][..]), 1..4)) {
        assert_stream_agrees(&case.text, case.tiny(), &sizes);
        assert_stream_agrees(&case.text, case.whole(), &sizes);
    }

    #[test]
    fn tokens_join_to_the_text_in_any_chunking(case in any_case(), sizes in vec(select(&[1, 1, 2, 5, 33, 200][..]), 1..4)) {
        let whole = assert_tokens_fit(&case.text, case.whole());
        assert_stream_tokens_agree(&case.text, case.tiny(), &sizes, &whole);
        assert_stream_tokens_agree(&case.text, case.whole(), &sizes, &whole);
    }

    #[test]
    fn tokens_join_to_the_text_after_edits(
        (case, edits) in generate::language().prop_flat_map(|language| (case(language), vec(generate::edit(language), 1..4)))
    ) {
        let mut index = Index::new(Pieces(case.text.clone()), case.tiny());
        for edit in &edits {
            let range = generate::range(edit, index.text().0.len());
            let before = part_tokens(&index);
            index.edit(range.clone(), |text| drop(text.0.splice(range.clone(), edit.2.clone())));
            let whole = assert_tokens_fit(&index.text().0, case.whole());
            assert_index_tokens_agree(&index, &whole, range);
            for (stamp, tokens) in part_tokens(&index) {
                prop_assert!(before.get(&stamp).is_none_or(|old| *old == tokens));
            }
        }
    }
}

/// Each part's events by its stamp, counted from its start.
fn part_events(index: &Index<Pieces>) -> std::collections::HashMap<u64, Vec<checks::Summary>> {
    let events = |part: semi_index::Part<'_>| {
        let mut events = Vec::new();
        part.events(|event| {
            let start = event.range().start.wrapping_sub(part.range().start);
            events.push((event.kind(), start..start, event.is_key(), event.text().to_vec()));
        });
        (part.stamp(), events)
    };
    index.parts().map(events).collect()
}

/// Each part's tokens by its stamp: their kinds, and where they end, counted from its start.
fn part_tokens(index: &Index<Pieces>) -> std::collections::HashMap<u64, Vec<(TokenKind, usize)>> {
    let tokens = |part: semi_index::Part<'_>| {
        let relative = |token: Token| (token.kind(), token.range().end - part.range().start);
        (part.stamp(), part.tokens().map(relative).collect())
    };
    index.parts().map(tokens).collect()
}

/// How many bytes are parsed when `typed` goes in after the first `needle` in each third of `text`.
fn parsed_bytes(text: &str, language: Language, needle: &str, typed: &str) -> usize {
    let mut index = Index::new(text.to_owned(), language);
    let mut edit = |third: usize| {
        let from = text.len() / 3 * third;
        let at = from + text[from..].find(needle).unwrap() + needle.len();
        let parsed = index.edit(at..at, |text| text.insert_str(at, typed));
        parsed.max(
            index.edit(at..at + typed.len(), |text| text.replace_range(at..at + typed.len(), "")),
        )
    };
    (0..3).map(&mut edit).max().unwrap()
}

const THREE_SEGMENTS: usize = 3 * (32 << 10);

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn a_typed_letter_reparses_at_most_three_segments() {
    let path = support::data("corpus/files/argo-install.yaml");
    let text = std::fs::read_to_string(path).unwrap();
    for copies in [1, 10] {
        let text = vec![&text[..]; copies].join("---\n");
        for needle in ["name: ", "description", "type: s"] {
            let parsed = parsed_bytes(&text, Language::Yaml, needle, "x");
            assert!(parsed <= THREE_SEGMENTS, "{parsed} bytes after {needle:?} in {copies} copies");
        }
    }
}

#[test]
fn an_opener_reparses_at_most_three_segments_in_any_shape() {
    let repeat = |item: fn(usize) -> String| (0..40_000).map(item).collect::<String>();
    let shapes = [
        (Language::Csv, repeat(|n| format!("{n},plain,text\n")), ","),
        (Language::Csv, repeat(|n| format!("{n},\"in, quotes\",text\n")), "\n"),
        (Language::Helm, repeat(|n| format!("key{n}: {{{{ .value }}}}\n")), ": "),
        (Language::Yaml, repeat(|n| format!("---\nname: v{n}\nsize: 1\n")), "name: "),
        (Language::Yaml, repeat(|n| format!("key{n}: value\n")), ": "),
        (Language::Yaml, repeat(|n| format!("- item {n}\n")), "- "),
        (Language::Yaml, format!("text: |\n{}", repeat(|n| format!("  line {n}\n"))), "line"),
        (
            Language::Json,
            format!("[{}0]", repeat(|n| format!("{{\"id\":{n},\"name\":\"x\"}},"))),
            "\"id\":",
        ),
        (Language::JsonLines, repeat(|n| format!("{{\"id\":{n},\"name\":\"x\"}}\n")), "\"id\":"),
    ];
    for (language, text, needle) in shapes {
        for typed in ["1", "\"", "'", "[", "{"] {
            let parsed = parsed_bytes(&text, language, needle, typed);
            assert!(
                parsed <= THREE_SEGMENTS << u8::from(language.is_table()),
                "{parsed} bytes for {typed} in {}",
                &text[..30]
            );
        }
    }
}
