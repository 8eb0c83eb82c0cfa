//! Formatting keeps the meaning and every comment, and formatting twice changes nothing.

use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};
use semi_index::Language;
use semi_ls_format::{Rewrite, hunks};

use crate::{
    checks::{check, options, patch},
    generate,
};

/// Seeded. `PROPTEST_CASES` asks for a longer run.
fn config() -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(1500, |cases| cases.parse().unwrap());
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(1), None);
    Config { cases, rng_seed, failure_persistence, max_shrink_iters: 20_000, ..Config::default() }
}

/// Replaces some short ranges of `text`, which is ASCII.
fn scramble(text: &str, edits: &[(usize, usize, String)]) -> Rewrite {
    let mut end = 0;
    let ranges = edits.iter().map(|(gap, length, new)| {
        let start = text.len().min(end + gap);
        end = text.len().min(start + length);
        (start..end, new.as_str())
    });
    Rewrite::new(text, ranges)
}

fn edits() -> impl Strategy<Value = Vec<(usize, usize, String)>> {
    vec((0..30usize, 0..4usize, "[ab\n]{0,3}"), 0..5)
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
#[expect(clippy::disallowed_methods, reason = "the suite is on the disk")]
fn the_valid_cases_of_the_yaml_suite() {
    let path = std::env::var("SEMI_LS_DATA").unwrap() + "/suites/yaml/cases.json";
    let cases: Vec<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let valid: Vec<_> = cases.iter().filter(|case| case["error"] != true).collect();
    assert_eq!(valid.len(), 308);
    for case in valid {
        for choice in [0, 0x0815, 0x6062, 0x000b] {
            let result = check(case["yaml"].as_str().unwrap(), Language::Yaml, &options(choice));
            assert_eq!(result, Ok(()), "{} with options {choice:#x}", case["id"]);
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn generated_yaml(choices in vec(any::<u8>(), 0..300), choice: u16) {
        let text = generate::yaml(&choices);
        for options in [options(0), options(choice)] {
            assert_eq!(check(&text, Language::Yaml, &options), Ok(()), "{options:?}\n{text}");
        }
    }

    #[test]
    fn generated_json(choices in vec(any::<u8>(), 0..200), choice: u16) {
        let text = generate::json(&choices);
        for options in [options(0), options(choice)] {
            assert_eq!(check(&text, Language::Jsonc, &options), Ok(()), "{options:?}\n{text}");
        }
    }

    #[test]
    fn two_rewrites_give_one_diff(text in "[ab\n]{0,80}", first in edits(), second in edits()) {
        let first = scramble(&text, &first);
        let second = scramble(&first.text, &second);
        let both = first.then(second.clone());
        assert_eq!(Rewrite::new(&text, both.replacements()).text, second.text);
        assert_eq!(patch(&text, &hunks(&text, &both)), second.text);
    }
}
