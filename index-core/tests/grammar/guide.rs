//! The examples of the manual.

use semi_index::Grammar;

use crate::support::{is_ambiguous, outcome, run};

const MANUAL: &str = include_str!("../../../docs/grammars.md");

/// The manual's code blocks in `language`.
fn blocks(language: &str) -> Vec<String> {
    let blocks = MANUAL.split("```").skip(1).step_by(2);
    let blocks = blocks.filter_map(|block| block.strip_prefix(language));
    blocks.map(|block| block.trim_start().replace('\r', "")).collect()
}

#[test]
fn each_step_of_the_guide_reads_its_sample() {
    let [line, structure, shaped] = &blocks("ixml")[..] else {
        panic!("the guide has three steps")
    };
    let sample = &blocks("text")[0];
    assert!(run(line, "allow 80, 443").starts_with("<rule>"));
    assert!(run(structure, sample).starts_with("<rules>"));
    assert!(!is_ambiguous(&run(structure, sample)));

    let xml: String = blocks("xml")[0].lines().map(str::trim).collect();
    assert_eq!(run(shaped, sample), xml);
    assert_eq!(run(shaped, &sample.replace('\n', "\r\n")), xml);
}

#[test]
fn the_quoted_message_is_real() {
    let message = outcome(&Grammar::builtin("ini").unwrap(), "[a\n");
    assert_eq!(message, format!("2..2 {}", blocks("text")[1].trim_end()));
}
