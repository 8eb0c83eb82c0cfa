//! The style rules: their places, and that parts, edits and streams do not change them.

use std::{ops::Range, sync::Arc};

use base::{
    Cancel, Document, Finding, Format, Severity,
    rule::Options,
    text::{LineColumn, Source},
};
use semi_index::{Index, Language, Text};
use serde_json::{Value, json};

use super::parse;
use crate::{Locator, Policy, StreamChecker, StructuralCache, rules, style};

/// Has a finding of most rules, and each sort of token that may cross the end of a part.
const SAMPLE: &str = "# yamllint disable rule:hyphens\nb :  &x yes #é \né: { a, k: 010,  [1]: .5 }\n\
    # yamllint enable\nlist:\n-   'two\n   lines'\n-\n    # odd\n- |  # header\n     text  \n\n\n\n\
    # after\n- ? [a ,b]\n  : !t *y\nb: a rather long line of words that goes on and on, well past the \
    eighty columns\nc: on  # yamllint disable-line\r\n---\n";

/// Only the style rules in `settings`, which has each one's options.
fn policy(settings: &Value) -> Policy {
    let mut policy = Policy::default();
    policy.is_uncapped = true;
    rules::all().for_each(|rule| policy.set(rule, None));
    for (name, values) in settings.as_object().unwrap() {
        let rule = rules::named(name).unwrap();
        let mut options = Options::defaults(rule);
        for (option, value) in values.as_object().unwrap() {
            options.set(rule, option, value).unwrap();
        }
        policy.set(rule, Some(Severity::Error));
        policy.set_options(rule, Arc::new(options));
    }
    policy
}

fn all_rules() -> Policy {
    policy(&style::rules::ALL.iter().map(|rule| (rule.name, json!({}))).collect())
}

fn findings(document: &Document, policy: &Policy, cache: &mut StructuralCache) -> Vec<Finding> {
    cache.findings(document, policy, &Cancel::default()).unwrap().finish()
}

fn fresh(text: &str, policy: &Policy) -> Vec<Finding> {
    findings(&parse(Language::Yaml, text), policy, &mut StructuralCache::default())
}

/// `expected` has the `line:column` of each finding. They are yamllint's.
#[track_caller]
fn check(rule: &str, options: Value, text: &str, expected: &str) {
    let place = |finding: &Finding| {
        format!("{}:{}", finding.span.start().line + 1, finding.span.start().column + 1)
    };
    let places: Vec<_> = fresh(text, &policy(&json!({rule: options}))).iter().map(place).collect();
    assert_eq!(places.join(" "), expected);
}

#[test]
fn punctuation_is_spaced() {
    check("colons", json!({}), "é  :  1\n?   b\n: &x 2\n*x : 3\n", "1:3 1:6 2:4");
    check("commas", json!({}), "[a ,b,  c\n , d]\n", "1:3 1:5 1:8 2:1");
    check("hyphens", json!({"max-spaces-after": 2}), "-  a\n-   b\n", "2:4");
    check("braces", json!({"min-spaces-inside-empty": 1}), "- { a: 1 }\n- {}\n", "1:4 1:9 2:4");
    check("brackets", json!({"forbid": "non-empty"}), "- []\n- [1]\n", "2:4");
}

#[test]
fn lines_are_measured() {
    check("empty-lines", json!({"max": 1}), "\na: 1\n\n\nb: 2\n\n", "1:1 4:1 6:1");
    check("empty-lines", json!({}), "\n", "");
    check("line-length", json!({"max": 5}), "- éééééé\n- éé é\n# abcdef\n", "2:6");
    let pairs = json!({"max": 5, "allow-non-breakable-inline-mappings": true});
    check("line-length", pairs, "- a: bcdef\n- a: b c d\n", "2:6");
    check("trailing-spaces", json!({}), "a: 1 \r\nb: |\r\n  c\t\r\n", "1:5 3:4");
    check("new-lines", json!({"type": "dos"}), "a: 1\nb: 2\n", "1:5");
    check("new-line-at-end-of-file", json!({}), "a: é", "1:5");
}

#[test]
fn comments_line_up() {
    check("comments", json!({}), "%YAML 1.2 # a\n%B c # d\n---\ne: 1 # f", "1:11");
    check("comments", json!({}), "#!/bin/x\n##a\nb: 1 # c\nd: | #e\n  f\n###\n", "2:3 3:6");
    check(
        "comments-indentation",
        json!({}),
        "a:\n  b: 1\n  # c\n# d\n  # e\nf: |\n  g\n # h\n",
        "5:3",
    );
}

#[test]
fn indentation_follows_the_first_step() {
    check(
        "indentation",
        json!({}),
        "a:\n   b:\n     c: 1\nd:\n- e\nf: [\n   g,\n  ]\n",
        "3:6 5:1 8:3",
    );
    let consistent = json!({"indent-sequences": "consistent"});
    check("indentation", consistent, "a:\n- &x\n- b\nc: &y\n  - d\n", "5:3");
    let strings = json!({"spaces": 2, "check-multi-line-strings": true});
    check("indentation", strings, "a: |\n  b\n   c\nd: e\n  f\n", "3:4 5:3");
}

#[test]
fn documents_have_markers() {
    check("document-end", json!({}), "a: 1\n%YAML 1.2\n---\nb: 2\n...\n", "");
    check("document-start", json!({}), "# a\n  b: 1\n---\nc: 2\n", "2:1");
    check("document-end", json!({}), "a: 1\n---\nb: 2\n...\n---\nc: 3\n", "2:1 6:1");
}

#[test]
fn scalars_have_one_spelling() {
    check(
        "truthy",
        json!({}),
        "on: [True, 'no', !!bool yes]\n...\n%YAML 1.2\n---\n- no\n",
        "1:1 1:6",
    );
    check("octal-values", json!({}), "[010, 0o7, 08, 0]\n", "1:5 1:10");
    let floats = json!({"forbid-scientific-notation": true, "forbid-inf": true});
    check("float-values", floats, "[1e3, -.inf, .nan, 1.e, 1.5]\n", "1:2 1:7");
    check("empty-values", json!({}), "a:\nb: {c: , d}\ne:\n-\n", "1:3 2:7 4:2");
    let needed = json!({"required": "only-when-needed", "quote-type": "single"});
    check("quoted-strings", needed, "- 'a'\n- '1'\n- \"a: b\"\n- ['a,b']\n", "1:3 3:3");
    check("quoted-strings", json!({}), "a: [b, 1, 2001-01-01, !!str c]\n", "1:5");
}

#[test]
fn keys_and_anchors_are_compared() {
    check("key-ordering", json!({"ignored-keys": ["^z"]}), "z: 1\nb: {d: 1, c}\na: 2\n", "3:1");
    check("key-duplicates", json!({}), "a: 1\n'a': 1\n<<: {}\n<<: {}\n", "2:1");
    let all = json!({"forbid-duplicated-anchors": true, "forbid-unused-anchors": true});
    check("anchors", all, "- &a 1\n- &a 2\n- *a\n- *b\n- &c 3\n", "2:3 4:3 5:3");
}

#[test]
fn comments_switch_rules_off() {
    let text = "- yes  # yamllint disable-line\n# yamllint disable-line rule:truthy\n- yes\n\
        - yes  # yamllint disable-line rule:colons\n# yamllint disable\n- yes\n\
        # yamllint enable rule:truthy\n- yes  # yamllint disable-line because\n";
    check("truthy", json!({}), text, "4:3 8:3");
    check("key-duplicates", json!({}), "#yamllint disable-file\na: 1\na: 2\n", "");
}

#[test]
fn a_keystroke_reads_only_its_parts() {
    let (text, policy) = (SAMPLE.repeat(2000), all_rules());
    let (document, mut cache) = (parse(Language::Yaml, &text), StructuralCache::default());
    findings(&document, &policy, &mut cache);
    let at = SAMPLE.len() * 1000;
    let edited = document.replaced(at..at, "new:  1\n");
    let found = findings(&edited, &policy, &mut cache);
    assert!(cache.bytes_read <= 3 * (33 << 10), "{} bytes", cache.bytes_read);
    assert!(found == fresh(&edited.text().string(0..usize::MAX), &policy));
}

#[test]
fn small_parts_and_edits_give_the_findings_of_a_fresh_text() {
    const TYPED: [&str; 12] = ["", " ", "\n", "#", "- ", ": ", "[", "}", "'", "|\n", "é", "? "];
    let (policy, mut seed) = (all_rules(), 1_usize);
    let mut below = |limit: usize| {
        seed = (seed * 1103 + 12_345) % 65_521;
        seed % limit
    };
    for size in (64..256).step_by(5) {
        let text = Source::flat(SAMPLE.repeat(3));
        let mut document = Document::new(
            text.clone(),
            &Format::from(Language::Yaml),
            std::path::Path::new("a").into(),
        );
        document.index =
            Index::new(text, semi_index::Options::from(Language::Yaml).segment_size(size));
        let mut cache = StructuralCache::default();
        for _ in 0..8 {
            let text = document.text().string(0..usize::MAX).into_owned();
            assert_eq!(findings(&document, &policy, &mut cache), fresh(&text, &policy), "{text}");
            let start = text.floor_char_boundary(below(text.len()));
            let end = text.floor_char_boundary(start + below(3));
            document = document.replaced(start..end, TYPED[below(TYPED.len())]);
        }
    }
}

#[test]
fn a_stream_has_the_findings_of_the_whole_text() {
    struct Whole(Source);
    impl Locator for Whole {
        fn lines(&self, range: &Range<usize>) -> Range<LineColumn> {
            self.0.lines(range)
        }
    }
    let long = format!("a: |\n{}b:  1 #{}\n", "  long \n".repeat(3000), "c ".repeat(9000));
    let (text, policy) = ([SAMPLE, &long, SAMPLE].concat(), all_rules());
    let locator = Whole(Source::flat(&*text));
    for size in [1, 7, 4096, locator.0.len()] {
        let mut checker = StreamChecker::new(Language::Yaml, None, &policy, &locator);
        let mut parser = checker.parser(Language::Yaml.into());
        for mut chunk in text.as_bytes().chunks(size) {
            while !chunk.is_empty() {
                let batch = parser.feed(chunk);
                checker.check(&batch, 0, &locator);
                chunk = &chunk[batch.consumed()..];
            }
        }
        checker.check(&parser.finish(), 0, &locator);
        assert!(checker.finish(&locator).finish() == fresh(&text, &policy), "chunks of {size}");
    }
}
