//! The layout of JSON. Unless a test says otherwise, each result is prettier's.

use semi_index::Language;
use semi_ls_format::{JsonStyle, Options, format};

#[track_caller]
fn check_with(language: Language, options: Options, text: &str, expected: &str) {
    assert_eq!(format(text, language, &options).as_deref(), Ok(expected));
    assert_eq!(crate::checks::check(text, language, &options), Ok(()));
}

#[track_caller]
fn check(text: &str, expected: &str) {
    check_with(Language::Jsonc, Options { line_width: 24, ..Options::default() }, text, expected);
}

#[test]
fn a_collection_goes_on_one_line_if_it_fits() {
    check(r#"{"a":[1,2],"b":{}}"#, "{ \"a\": [1, 2], \"b\": {} }\n");
    check(r#"{"a":[1,2],"bb":{}}"#, "{\n  \"a\": [1, 2],\n  \"bb\": {}\n}\n");
}

#[test]
fn an_object_that_starts_with_a_line_break_stays_open() {
    check("[{\n\"a\":1}]", "[\n  {\n    \"a\": 1\n  }\n]\n");
    let collapse = Options { collapse_objects: true, ..Options::default() };
    check_with(Language::Json, collapse, "{\n\"a\":1}", "{ \"a\": 1 }\n");
}

#[test]
fn numbers_fill_their_lines_and_rows_get_a_line_each() {
    check("[1000,2000,3000,4000,5000]", "[\n  1000, 2000, 3000,\n  4000, 5000\n]\n");
    check("[[1,2],[3,4]]", "[\n  [1, 2],\n  [3, 4]\n]\n");
}

#[test]
fn one_empty_line_stays_between_entries() {
    check("{\"a\":1,\n\n\n\"b\":2\n\n}", "{\n  \"a\": 1,\n\n  \"b\": 2\n}\n");
}

#[test]
fn numbers_lose_what_says_nothing() {
    check("[1.50,1.00,1E+05]", "[1.5, 1.0, 1e5]\n");
}

/// Prettier respells the first two numbers.
#[test]
fn large_numbers_and_escapes_stay_as_written() {
    for text in
        ["12345678901234567890.10\n", "1e0\n", "123456789012345678901\n", "\"\\u00E9\\/\"\n"]
    {
        check(text, text);
    }
}

#[test]
fn comments_stay_and_prettier_ignore_holds() {
    check(
        "// top\n{\"a\":1, // t\n/* b */\"b\":2,\n}",
        "// top\n{\n  \"a\": 1, // t\n  /* b */ \"b\": 2\n}\n",
    );
    check(
        "{\n// prettier-ignore\n\"a\":[1,  2],\"b\":[1,  2]}",
        "{\n  // prettier-ignore\n  \"a\":[1,  2],\n  \"b\": [1, 2]\n}\n",
    );
}

#[test]
fn the_name_of_a_file_chooses_its_style() {
    let named = |name| Options { json_style: JsonStyle::for_file_name(name), ..Options::default() };
    check_with(
        Language::Json,
        named("package.json"),
        r#"{"a":[1.50]}"#,
        "{\n  \"a\": [\n    1.50\n  ]\n}\n",
    );
    check_with(Language::Jsonc, named("a.jsonc"), "{\n\"a\":1}", "{\n  \"a\": 1,\n}\n");
    check_with(Language::Jsonc, named("tsconfig.json"), "{\n\"a\":1,}", "{\n  \"a\": 1\n}\n");
}

#[test]
fn an_empty_file_stays_empty() {
    check_with(Language::Json, Options::default(), "", "");
}

#[test]
fn tabs_can_indent() {
    let tabs = Options { use_tabs: true, ..Options::default() };
    check_with(
        Language::Json,
        tabs,
        "{\n\"a\":{\n\"b\":1}}",
        "{\n\t\"a\": {\n\t\t\"b\": 1\n\t}\n}\n",
    );
}

/// Prettier does not format JSON Lines.
#[test]
fn a_record_of_json_lines_takes_one_line_and_is_spaced_like_the_first() {
    let narrow = Options { line_width: 5, ..Options::default() };
    let rest = "\n\n {\"b\" :[1.50,  {} ]}";
    for (first, second) in [
        ("{\"a\":1}", "{\"b\":[1.50,{}]}"),
        ("[[1, 2]]", "{\"b\": [1.50, {}]}"),
        ("{ \"a\": 1 }", "{ \"b\": [1.50, {}] }"),
    ] {
        check_with(
            Language::JsonLines,
            narrow,
            &format!("{first}{rest}"),
            &format!("{first}\n{second}\n"),
        );
    }
}
