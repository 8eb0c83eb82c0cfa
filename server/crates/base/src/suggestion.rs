//! Edits that a check proposes along with a finding.

use semi_index::{Cursor, Kind, Style, Text};
use serde_json::Value;

use crate::{
    Document, Fix, json,
    text::{Unit, clip, is_break},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub fix: Fix,
    /// Whether the edit can be applied unseen. If not, only an editor offers it.
    pub is_certain: bool,
}

impl Suggestion {
    /// Puts `meant` in place of the key or value `node`. That is certain only if the two differ in
    /// nothing but case, `-` and `_`.
    pub fn respell(node: Cursor<'_>, meant: &str) -> Suggestion {
        let letters = |word: &str| word.replace(['-', '_'], "").to_lowercase();
        let is_taken =
            node.is_key() && node.parent().is_some_and(|parent| parent.get(meant).is_some());
        let text = match node.style() {
            Some(Style::Plain) => json::to_yaml_scalar(&meant.into()),
            Some(Style::SingleQuoted) if !meant.contains(char::is_control) => {
                format!("'{}'", meant.replace('\'', "''"))
            }
            _ => Value::from(meant).to_string(),
        };
        let title = format!("Change to `{}`", clip(meant, 80));
        Suggestion {
            fix: Fix { title, range: node.content_range(), text },
            is_certain: !is_taken && letters(&node.key_text()) == letters(meant),
        }
    }

    /// An edit that only an editor offers.
    pub fn uncertain(fix: Fix) -> Suggestion {
        Suggestion { fix, is_certain: false }
    }

    /// Adds `entries` at the end of `mapping`. In YAML, a null value is left for the user to type.
    pub fn add_keys(
        file: &Document,
        mapping: Cursor<'_>,
        entries: &[(&str, Value)],
    ) -> Option<Suggestion> {
        let text = file.text();
        let entry = |(key, value): &(&str, Value)| match value {
            _ if file.language().is_json() => format!("{}: {value}", Value::from(*key)),
            Value::Null => format!("{}: ", json::to_yaml_scalar(&Value::from(*key))),
            _ => {
                let key = json::to_yaml_scalar(&Value::from(*key));
                format!("{key}: {}", json::to_yaml_scalar(value))
            }
        };
        let written: Vec<_> = entries.iter().map(entry).collect();
        let new_line = |key: Cursor<'_>| {
            let column = text.position(key.start(), Unit::Byte).column;
            let before = text.string(key.start() - column..key.start());
            file.line_break().to_owned() + &before.replace(|c| c != '\t', " ")
        };
        let (at, separator) = match (mapping.kind(), mapping.first_child()) {
            (Kind::BlockMapping, Some(key)) => {
                let end = text.skip_back(mapping.range().end, is_break);
                (text.skip(end, |byte| !is_break(byte)).min(text.len()), new_line(key))
            }
            (Kind::FlowMapping, _) if text.byte(mapping.content_range().start) != b'{' => {
                return None;
            }
            (Kind::FlowMapping, Some(key)) => {
                let gap = if text.starts_line(key.start()) { new_line(key) } else { " ".into() };
                (mapping.last_child()?.range().end, format!(",{gap}"))
            }
            (Kind::FlowMapping, None) => (mapping.content_range().start + 1, ", ".to_owned()),
            _ => return None,
        };
        let lead = if mapping.first_child().is_some() { &separator } else { "" };
        let title = match entries {
            [(key, _)] => format!("Add the key `{}`", clip(key, 80)),
            _ => format!("Add the {} missing keys", entries.len()),
        };
        let fix = Fix { title, range: at..at, text: format!("{lead}{}", written.join(&separator)) };
        Some(Suggestion::uncertain(fix))
    }
}

#[cfg(test)]
mod tests {
    use semi_index::Language;

    use super::*;
    use crate::{Format, text::Source};

    fn apply(
        language: Language,
        text: &str,
        suggest: impl Fn(&Document) -> Suggestion,
    ) -> (String, bool) {
        let path = std::path::Path::new("test").into();
        let file = Document::new(Source::flat(text), &Format::from(language), path);
        let Suggestion { fix, is_certain } = suggest(&file);
        (file.text().replaced(fix.range, &fix.text).string(0..usize::MAX).into_owned(), is_certain)
    }

    #[test]
    fn keys_are_added_in_the_style_of_their_mapping() {
        let cases = [
            (Language::Yaml, "a:\n- b: 1 # c\nd: 2", "a:\n- b: 1 # c\n  x: \n  z: 3\nd: 2"),
            (
                Language::Yaml,
                "a:\r\n- b: |\r\n   c\r\n",
                "a:\r\n- b: |\r\n   c\r\n  x: \r\n  z: 3\r\n",
            ),
            (Language::Yaml, "a: [{b: 1}]", "a: [{b: 1, x: , z: 3}]"),
            (Language::Json, r#"{"a": [{}]}"#, r#"{"a": [{"x": null, "z": 3}]}"#),
            (
                Language::Json,
                "{\"a\": [{\n\t\"b\": 1\n}]}",
                "{\"a\": [{\n\t\"b\": 1,\n\t\"x\": null,\n\t\"z\": 3\n}]}",
            ),
        ];
        for (language, before, after) in cases {
            let add = |file: &Document| {
                let mapping = file.index.find(".a[0]").unwrap();
                Suggestion::add_keys(file, mapping, &[("x", Value::Null), ("z", 3.into())]).unwrap()
            };
            assert_eq!(apply(language, before, add), (after.to_owned(), false));
        }
    }

    #[test]
    fn only_a_change_of_case_or_separators_is_certain() {
        let respell = |text| {
            let (text, is_certain) = apply(Language::Yaml, text, |file| {
                Suggestion::respell(file.index.locate_offset(1).unwrap(), "workingDir")
            });
            format!("{text} {is_certain}")
        };
        assert_eq!(respell("working_dir: a"), "workingDir: a true");
        assert_eq!(respell("'workingDri': a"), "'workingDir': a false");
        assert_eq!(respell("workingdir: a\nworkingDir: b"), "workingDir: a\nworkingDir: b false");
    }
}
