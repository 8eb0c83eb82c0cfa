//! Each test accepts a completion at `$0`, and shows the text with its tab stops.

use std::path::{Path, PathBuf};

use base::{Document, Files, Format, Globs, files::NoFiles, is_breaking, text::Source};
use expect_test::{Expect, expect};
use proptest::{prelude::*, test_runner::RngSeed};
use schema::{Chooser, Locator, Mapping, Store};
use semi_index::Language;
use serde_json::{Value, json};

use super::{Completion, complete, snippet};

fn schema() -> Value {
    let server = json!({"type": "object", "required": ["host", "port"], "properties": {
        "host": {"type": "string"}, "port": {"default": 8080}, "tls": {"type": "boolean", "default": true},
    }});
    json!({"properties": {
        "server": server,
        "servers": {"type": "array", "items": server},
        "mode": {"enum": ["fast", "no", "A::B", 3], "default": "no", "enumDescriptions": ["Hurry."]},
        "tags": {"type": "array", "uniqueItems": true, "items": {"enum": ["x", "y"]}},
        "cup": {"type": "object", "defaultSnippets": [{"label": "mug", "body": {"tint": "$1", "size": "^${2:3}"}}, {"bodyText": "{}"}]},
        "env": {"propertyNames": {"enum": ["HOME"]}, "additionalProperties": {"examples": ["${HOME}"]}},
        "shape": {"oneOf": [
            {"properties": {"kind": {"const": "disc"}, "radius": {}}},
            {"properties": {"kind": {"const": "box"}, "width": {}}},
        ]},
        "aged": {"deprecated": true},
        "secret": {"doNotSuggest": true},
    }})
}

/// Checks that the text parses after each completion.
fn offered(marked: &str) -> (String, Vec<Completion>) {
    let (text, completions) = offered_unchecked(marked);
    for completion in &completions {
        let after = accept(&text, completion, &snippet::to_plain(&completion.snippet));
        assert!(!parse(&after).index.problems().any(|problem| is_breaking(&problem)), "{after}");
    }
    (text, completions)
}

/// A text that starts with `{` is JSON.
fn parse(text: &str) -> Document {
    let language = if text.starts_with('{') { Language::Json } else { Language::Yaml };
    Document::new(Source::Rope(text.into()), &Format::from(language), Path::new("test").into())
}

fn offered_unchecked(marked: &str) -> (String, Vec<Completion>) {
    let (text, store) = (marked.replace("$0", ""), Store::new(None));
    let mapping = Mapping {
        globs: Globs::floating(["*"]).unwrap(),
        root: PathBuf::new(),
        schema: Locator::Inline(schema()),
        family: None,
    };
    let chooser = Chooser {
        store: &store,
        forced: None,
        project_mappings: &[mapping],
        editor_mappings: &[],
        sources: domains::SCHEMA_SOURCES,
        default_folder: Path::new("/"),
    };
    let completions =
        complete(&chooser, &Files::new(NoFiles), &parse(&text), marked.find("$0").unwrap());
    (text, completions)
}

fn accept(text: &str, completion: &Completion, inserted: &str) -> String {
    let mut text = text.to_owned();
    text.replace_range(completion.range.clone(), inserted);
    completion.also_insert.iter().for_each(|&(at, more)| text.insert_str(at, more));
    text
}

/// Each case is a text and the label to accept. `…` follows one that opens the list again.
fn check(cases: &[(&str, &str)], expected: Expect) {
    let mut shown = String::new();
    for (marked, label) in cases {
        let (text, completions) = offered(marked);
        assert!(
            completions.iter().any(|completion| completion.label == *label),
            "{marked}: {completions:?}"
        );
        for completion in completions.iter().filter(|completion| completion.label == *label) {
            shown += &format!(
                "{}{}\n~\n",
                accept(&text, completion, &completion.snippet),
                if completion.opens_list { " …" } else { "" }
            );
        }
    }
    expected.assert_eq(&shown);
}

fn labels(marked: &str) -> String {
    offered(marked).1.into_iter().map(|completion| completion.label).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_key_brings_what_it_requires() {
    check(
        &[
            ("ser$0", "server"),
            ("ser$0", "servers"),
            ("mo$0 # why", "mode"),
            ("env:\n    a: b\ntags:\n- x\n$0", "servers"),
            ("ser$0: {}", "server"),
            ("ser$0\n  host: a", "server"),
        ],
        expect![[r#"
        server:
          host: $1
          port: ${2:8080}
        ~
        server:
          host: $1
          port: ${2:8080}
          tls: ${3|true,false|}
        ~
        servers:
          - host: $1
            port: ${2:8080}
        ~
        mode: $0 # why …
        ~
        env:
            a: b
        tags:
        - x
        servers:
        - host: $1
          port: ${2:8080}
        ~
        server: {}
        ~
        server:
          host: a
        ~
    "#]],
    );
}

#[test]
fn an_item_is_offered_before_its_dash() {
    check(
        &[
            ("servers:\n  $0", "- host, port"),
            ("servers:\n  - host: a\n  $0\nmode: 3", "- host"),
            ("tags:\n- x\n$0", "- y"),
            ("tags: $0", "- x"),
            ("servers:\n  -$0", "port"),
            ("server:$0", "tls"),
        ],
        expect![[r#"
        servers:
          - host: $1
            port: ${2:8080}
        ~
        servers:
          - host: a
          - host: $0
        mode: 3
        ~
        tags:
        - x
        - y
        ~
        tags: 
          - x
        ~
        servers:
          - port: ${1:8080}
        ~
        server:
          tls: $0 …
        ~
    "#]],
    );
}

#[test]
fn values_come_from_the_whole_vocabulary() {
    check(
        &[
            ("mode: A::$0", "A::B"),
            ("mode: 'f$0'", "fast"),
            ("mode:$0", "no"),
            ("cup: $0", "mug"),
            ("cup:\n  tint: red\n  $0", "mug"),
            ("env: {HOME: $0}", "${HOME}"),
            ("tags: [x, $0]", "y"),
        ],
        expect![[r#"
            mode: A::B
            ~
            mode: 'fast'
            ~
            mode: "no"
            ~
            cup: 
              tint: $1
              size: ${2:3}
            ~
            cup:
              tint: red
              size: ${2:3}
            ~
            env: {HOME: "\${HOME}"}
            ~
            tags: [x, y]
            ~
        "#]],
    );
    assert_eq!(labels("mode: $0"), "no fast A::B 3");
    assert_eq!(offered("mode: $0").1[1].documentation.as_deref(), Some("Hurry."));
}

#[test]
fn keys_follow_the_branch_and_the_schemas_advice() {
    assert_eq!(labels("mode: 3\nserver: {}\n$0"), "cup env servers shape tags aged");
    assert_eq!(labels("shape:\n  kind: box\n  $0"), "width");
    assert_eq!(labels("shape:\n  kind: $0"), "disc box");
    assert_eq!(labels("env:\n  $0"), "HOME");
}

#[test]
fn json_gets_its_commas() {
    check(
        &[
            ("{\n  \"mo$0\"\n  \"env\": {}\n}", "mode"),
            ("{\n\t\"env\": {}\n\t\"ser$0\n}", "servers"),
            ("{\"env\": {}, $0}", "tags"),
            ("{\"mode\": \"A::$0\"\n\"env\": {}}", "A::B"),
            ("{\"tags\": [\"x\"\n$0]}", "y"),
            ("{\"cup\": $0}", "mug"),
            ("{\"server\": {$0}}", "tls"),
        ],
        expect![[r#"
        {
          "mode": ${1|"no","fast","A::B",3|},
          "env": {}
        }
        ~
        {
        	"env": {},
        	"servers": [
        		{
        			"host": "$1",
        			"port": ${2:8080}
        		}
        	]
        }
        ~
        {"env": {}, "tags": [$1]} …
        ~
        {"mode": "A::B",
        "env": {}}
        ~
        {"tags": ["x",
        "y"]}
        ~
        {"cup": {"tint": "$1", "size": ${2:3}}}
        ~
        {"server": {"tls": ${1|true,false|}}}
        ~
    "#]],
    );
}

#[test]
fn nothing_is_offered_in_text() {
    for marked in [
        "mode: 3 # $0",
        "env:\n  a: |\n    b\n    $0",
        "mode: \"a\"$0",
        "server:\n  host: a\n $0",
        "{\"mode\": 3 $0}",
    ] {
        assert_eq!(labels(marked), "", "{marked}");
    }
}

#[test]
fn the_modeline_completes() {
    check(
        &[("# yaml$0\nmode: 3", "yaml-language-server: $schema="), ("# $schema: n$0", "none")],
        expect![[r#"
        # yaml-language-server: \$schema=
        mode: 3 …
        ~
        # $schema: none
        ~
    "#]],
    );
}

/// Separated by `·`.
const PIECES: &str = "mode·servers·tags·é😀·:·: · ·  ·\t·\n·\r\n·- ·-·\"·'·\\·{·}·[·]·,·#·# $schema: ·\
    &a ·*a·!t ·|·? ·---\n·\u{feff}·//·$ref: ·http://a";

fn scrap() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(PIECES.split('·').collect::<Vec<_>>()), 0..7)
        .prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_gives_edits_within_the_line(start in "\\{?", before in scrap(), after in scrap()) {
        let (text, completions) = offered_unchecked(&format!("{start}{before}$0{after}"));
        let (document, offset, files) = (parse(&text), start.len() + before.len(), Files::new(NoFiles));
        for Completion { range, .. } in completions {
            prop_assert!(range.start <= offset && offset <= range.end && !text[range].contains('\n'));
        }
        let line = document.text().line_of(offset);
        let mut ranges: Vec<_> = crate::links::links(&files, &document).into_iter().map(|link| link.range).collect();
        ranges.extend(crate::on_enter::indentation(&document, line).map(|(blanks, _)| blanks));
        ranges.extend(crate::rename::prepare(&files, &document, offset).and_then(Result::ok));
        ranges.extend(crate::schemas::name_in_file(&document, offset, "a").map(|fix| fix.range));
        ranges.extend(crate::suppress::for_line(&document, &lint::rules::limit::RULE, line).map(|fix| fix.range));
        prop_assert!(ranges.into_iter().all(|range| text.get(range).is_some()));
    }
}
