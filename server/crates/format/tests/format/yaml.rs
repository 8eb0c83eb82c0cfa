//! The layout of YAML. Unless a test says otherwise, each result is prettier's.

use semi_index::Language;
use semi_ls_format::{LineEnding, Options, ProseWrap, format};

#[track_caller]
fn check_with(options: Options, text: &str, expected: &str) {
    assert_eq!(format(text, Language::Yaml, &options).as_deref(), Ok(expected));
    assert_eq!(crate::checks::check(text, Language::Yaml, &options), Ok(()));
}

#[track_caller]
fn check(text: &str, expected: &str) {
    check_with(Options::default(), text, expected);
}

#[track_caller]
fn stays(text: &str) {
    check(text, text);
}

fn narrow() -> Options {
    Options { line_width: 20, ..Options::default() }
}

#[test]
fn block_collections_are_indented_evenly() {
    check("a:\n     b:   1\nc:\n-   x\n-\n    y: 2", "a:\n  b: 1\nc:\n  - x\n  - y: 2\n");
    check("\n\na: 1\n\n\n\nb:\n\n  c: 2\n\n", "a: 1\n\nb:\n  c: 2\n");
    check("? a\n: 1\n? - b\n: 2\n", "a: 1\n? - b\n: 2\n");
    check("", "");
}

#[test]
fn tags_and_anchors_keep_their_order() {
    check(
        "a:   &x   !t   1\nb: !t\n  &y\n  - *x\n*x : 2\n",
        "a: &x !t 1\nb: !t &y\n  - *x\n*x : 2\n",
    );
    check_with(
        narrow(),
        "some_key: &some_long_name\n  a: 1\n",
        "some_key:\n  &some_long_name\n  a: 1\n",
    );
}

#[test]
fn quotes_are_the_preferred_ones_unless_that_needs_an_escape() {
    let text = "- 'a'\n- 'it''s'\n- \"say \\\"hi\\\"\"\n- 'a\\b'\n- \"\\u00e9\"\n";
    check(text, "- \"a\"\n- \"it's\"\n- 'say \"hi\"'\n- 'a\\b'\n- \"\\u00e9\"\n");
    let single = Options { single_quote: true, ..Options::default() };
    check_with(single, "- \"a\"\n- \"it's\"\n", "- 'a'\n- \"it's\"\n");
}

#[test]
fn flow_collections_fit_or_break() {
    check("a: {b: 1,c: [ 1,\n  2 ], d: {  }}\n", "a: { b: 1, c: [1, 2], d: {} }\n");
    check_with(narrow(), "key: [first, second]\n", "key: [first, second]\n");
    check_with(narrow(), "keys: [first, second]\n", "keys:\n  [first, second]\n");
    check_with(
        narrow(),
        "k: [first, second, third]\n",
        "k:\n  [\n    first,\n    second,\n    third,\n  ]\n",
    );
    let bare = Options { trailing_commas: false, bracket_spacing: false, ..narrow() };
    check_with(bare, "[{ a: 1 }, second, third]\n", "[\n  {a: 1},\n  second,\n  third\n]\n");
}

#[test]
fn a_wide_character_takes_two_columns() {
    check_with(narrow(), "k: [日本語日本語日, a]\n", "k:\n  [\n    日本語日本語日,\n    a,\n  ]\n");
    check_with(narrow(), "k: [éééééééééééé, a]\n", "k: [éééééééééééé, a]\n");
}

#[test]
fn scalars_keep_their_lines() {
    check("a: one\n      two\n\n      three\n", "a: one\n  two\n\n  three\n");
    check("a: |+ # c\n      x\n        y\n\nb: >-\n z\n", "a: |+ # c\n  x\n    y\n\nb: >-\n  z\n");
    check_with(
        narrow(),
        "key: the first line is long\n  end\n",
        "key:\n  the first line is long\n  end\n",
    );
}

#[test]
fn prose_is_wrapped_or_joined_on_request() {
    let always = Options { prose_wrap: ProseWrap::Always, ..narrow() };
    check_with(
        always,
        "a: >\n  one two three four five\n  six\n",
        "a: >\n  one two three four\n  five six\n",
    );
    check_with(always, "a b: a-very-long-single-word\n", "a b:\n  a-very-long-single-word\n");
    let never = Options { prose_wrap: ProseWrap::Never, ..narrow() };
    check_with(never, "a: one two three\n  four five\n", "a: one two three four five\n");
}

#[test]
fn comments_stay_with_their_entries() {
    check(
        "a:    # t\n    # above\n    b: 1   # u\n    # below\n\n# next\nc: 2\n",
        "a: # t\n  # above\n  b: 1 # u\n  # below\n\n# next\nc: 2\n",
    );
    stays("resources: {}\n  # limits: 1\nb: 2\n");
    check("a: 1\n  # c\nb: 2\n", "a:\n  1\n  # c\nb: 2\n");
    check("a:\n  b: |\n      x\n  # c\nd: 1\n", "a:\n  b: |\n    x\n  # c\nd: 1\n");
    check("a: [\n  1, # t\n  # c\n  2\n]\n", "a: [\n    1, # t\n    # c\n    2,\n  ]\n");
    check("a: [ # c\n  1]\n", "a: # c\n  [1]\n");
    check("- a\n# c\n\n- b\n  # d\n", "- a\n# c\n- b\n  # d\n");
}

#[test]
fn documents_keep_their_markers() {
    check(
        "%YAML   1.2\n---   a\n...\n--- # c\nb: 1\n---\n",
        "%YAML 1.2\n---\na\n...\n--- # c\nb: 1\n---\n",
    );
}

#[test]
fn an_empty_line_at_the_end_of_a_document_stays_where_prettier_keeps_it() {
    stays("a: 1\nb: 2\n\n---\nc: 3\n");
    check("a:\n  b: 2\n\n---\nc: 3\n", "a:\n  b: 2\n---\nc: 3\n");
    stays("# one\n# two\n\n---\na: 1\n");
    check("# one\n\n---\na: 1\n", "# one\n---\na: 1\n");
    stays("a: 1\n\n# c\n\n");
    check("- a\n\n# c\n", "- a\n# c\n");
    check("a: |\n  x\n# c\n", "a: |\n  x\n\n# c\n");
}

#[test]
fn prettier_ignore_keeps_an_entry_a_collection_or_a_document() {
    check(
        "a:   1\n# prettier-ignore\nb:   [1,   2]\nc:   3\n",
        "a: 1\n# prettier-ignore\nb:   [1,   2]\nc: 3\n",
    );
    check(
        "a:\n  # prettier-ignore\n  -   1\n  -   2\nb:   3\n",
        "a:\n  # prettier-ignore\n  -   1\n  -   2\nb: 3\n",
    );
    check(
        "# prettier-ignore\n---\na:   1\n---\nb:   2\n",
        "# prettier-ignore\n---\na:   1\n---\nb: 2\n",
    );
}

#[test]
fn indentation_and_line_ends_can_be_chosen() {
    let wide = Options { indent_width: 4, use_tabs: true, ..Options::default() };
    check_with(wide, "a:\n- b:\n    c: 1\n", "a:\n    - b:\n          c: 1\n");
    check("a: |\r\n  x\r\n", "a: |\n  x\n");
    let auto = Options { line_ending: LineEnding::Auto, ..Options::default() };
    check_with(auto, "\u{feff}a:   1\r\nb: 2\n", "\u{feff}a: 1\r\nb: 2\r\n");
}

/// Prettier has no such option.
#[test]
fn lists_may_stand_level_with_their_key() {
    let level = Options { indent_sequences: false, ..Options::default() };
    check_with(
        level,
        "a:\n  # c\n  - b:\n      - |\n        x\n  # d\ne: 1\n",
        "a:\n# c\n- b:\n  - |\n    x\n# d\ne: 1\n",
    );
}

/// In each of these, prettier's result has another meaning, or none.
#[test]
fn the_meaning_stays_where_prettier_changes_it() {
    stays("a: 1\nb: |\n  blank after \n");
    check("b:\n    a: |2\n        x\n      y\n", "b:\n  a: |2\n      x\n    y\n");
    check("- |\n    x\n  # c\n- d\n", "- |\n  x\n# c\n- d\n");
    check("a: [\n  # c\n]\n", "a: [\n    # c\n  ]\n");
    check(
        "x:\n    # prettier-ignore\n    a:   1\n    b:   2\n",
        "x:\n  # prettier-ignore\n  a:   1\n  b:   2\n",
    );
}
