//! The structure equals that which independent parsers find.

use proptest::prelude::*;
use saphyr_parser::{Event, ScalarStyle};
use semi_index::{Cursor, Index, Kind, Language, Options};
use serde_json::Value;

use crate::{checks, generate, support};

fn assert_yaml_agrees(text: &str) {
    let mut expected = Vec::new();
    let mut depth = 0;
    for event in saphyr_parser::Parser::new_from_str(text) {
        let (label, opens) = match event.unwrap().0 {
            Event::DocumentStart(..) => ("document".to_owned(), true),
            Event::MappingStart(..) => ("mapping".to_owned(), true),
            Event::SequenceStart(..) => ("sequence".to_owned(), true),
            Event::Scalar(value, ScalarStyle::Plain, ..) if value == "~" => ("=".to_owned(), false),
            Event::Scalar(value, ..) => (format!("={value}"), false),
            Event::Alias(_) => ("alias".to_owned(), false),
            Event::DocumentEnd | Event::MappingEnd | Event::SequenceEnd => {
                depth -= 1;
                continue;
            }
            _ => continue,
        };
        expected.push((depth, label));
        depth += usize::from(opens);
    }

    let index = Index::build(text.as_bytes(), Language::Yaml).unwrap();
    let label = |node: Cursor<'_>| match node.kind() {
        Kind::Document => "document".to_owned(),
        Kind::Alias => "alias".to_owned(),
        kind if kind.is_mapping() => "mapping".to_owned(),
        kind if kind.is_sequence() => "sequence".to_owned(),
        _ if *node.raw_value() == *b"~" => "=".to_owned(),
        _ => format!("={}", node.value().unwrap()),
    };
    assert_eq!(index.node_count(), expected.len());
    for (node, expected) in checks::nodes(&index).zip(expected) {
        assert_eq!((node.depth(), label(node)), expected, "{node:?}");
    }
}

fn to_json(node: Cursor<'_>) -> Value {
    match node.kind() {
        Kind::FlowMapping => {
            node.entries().map(|(key, value)| (key.key_text(), to_json(value))).collect()
        }
        Kind::FlowSequence => node.children().map(to_json).collect(),
        _ if node.raw_value()[0] == b'"' => node.value().unwrap().into(),
        _ => node.value().unwrap().parse().unwrap(),
    }
}

fn assert_json_agrees(text: &str, language: Language) {
    let index = Index::build(text.as_bytes(), language).unwrap();
    let found: Vec<_> =
        index.documents().map(|document| to_json(document.first_child().unwrap())).collect();
    let expected = serde_json::Deserializer::from_str(text).into_iter::<Value>();
    assert!(found == expected.map(Result::unwrap).collect::<Vec<_>>());
}

fn assert_table_agrees(text: &str, delimiter: u8, quote: u8) {
    let index = Index::build(
        text.as_bytes(),
        Options::new(Language::Csv).dialect(delimiter, quote).unwrap(),
    )
    .unwrap();
    let found: Vec<Vec<_>> = index
        .rows()
        .map(|row| row.children().map(|field| field.value().unwrap().into_owned()).collect())
        .collect();
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .quote(quote)
        .from_reader(text.as_bytes());
    let expected: Vec<_> = reader.into_records().map(Result::unwrap).collect();
    assert!(expected == found, "{found:?}");
}

proptest! {
    #![proptest_config(support::config(1000))]

    #[test]
    fn generated_yaml(text in generate::yaml()) {
        assert_yaml_agrees(&text);
    }

    #[test]
    fn generated_tables(text in generate::well_formed(Language::Csv)) {
        assert_table_agrees(&text, b',', b'"');
        assert_table_agrees(&text.replace(',', "\t").replace('"', "'"), b'\t', b'\'');
    }

    #[test]
    fn generated_json(text in generate::well_formed(Language::Json)) {
        assert_json_agrees(&text, Language::Json);
        assert_yaml_agrees(&text.replace("\\ud83d\\ude00", ""));
    }

    #[test]
    fn json_is_accepted_exactly_when_it_is_valid(text in generate::text(Language::Json)) {
        let is_valid = str::from_utf8(&text).is_ok() && serde_json::from_slice::<serde::de::IgnoredAny>(&text).is_ok();
        prop_assert_eq!(Index::build(&text, Language::Json).is_ok(), is_valid, "b\"{}\"", text.escape_ascii());
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn real_files() {
    let folder = support::data("corpus/files");
    let mut checked = 0;
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        match path.extension().unwrap().to_str().unwrap() {
            "yaml" => assert_yaml_agrees(&text),
            "json" => assert_json_agrees(&text, Language::Json),
            "jsonl" => assert_json_agrees(&text, Language::JsonLines),
            "csv" => assert_table_agrees(&text, b',', b'"'),
            _ => continue,
        }
        checked += 1;
    }
    assert_eq!(checked, 9);
}
