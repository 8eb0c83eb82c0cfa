//! One typed letter, in the library.

use semi_index::{Index, Language};
use semi_ls_benches::Sample;
use tree_sitter::{InputEdit, Parser, Point};

use crate::measure::{millis, prepared, race, row, table, times};

pub(super) fn run(samples: &[Sample]) {
    table(&["One letter", "semi-index", "tree-sitter-yaml", "Ratio"]);
    for sample in samples.iter().filter(|sample| sample.language == Language::Yaml) {
        let (text, at) = (sample.text.as_bytes(), sample.middle());
        let typed = [&text[..at], b"x", &text[at..]].concat();
        let index = Index::new(text, Language::Yaml);

        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_yaml::LANGUAGE.into()).unwrap();
        let tree = parser.parse(text, None).unwrap();
        let lines = sample.text[..at].split('\n');
        let start = Point::new(lines.clone().count() - 1, lines.clone().next_back().unwrap().len());
        let after = Point::new(start.row, start.column + 1);
        let edit = InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: at + 1,
            start_position: start,
            old_end_position: start,
            new_end_position: after,
        };

        let [ours, theirs] = race([
            prepared(
                || index.clone(),
                |mut index| (index.edit(at..at, |text| *text = &typed), index),
            ),
            prepared(
                || tree.clone(),
                |mut tree| {
                    tree.edit(&edit);
                    (parser.parse(&typed, Some(&tree)), tree)
                },
            ),
        ]);
        row(&sample.name, [millis(ours), millis(theirs), times(theirs / ours)]);
    }
}
