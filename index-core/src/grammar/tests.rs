//! Outlines, recovery, cancellation and cost, which the public interface does not show.

use std::cell::Cell;

use expect_test::{Expect, expect};
use proptest::{prelude::*, test_runner::RngSeed};

use super::{
    Grammar, Tree,
    parser::{Frontier, Parser},
};

const BLOCKS: &str =
    "-file: s, (block, s)*. block: name, ' {', s, ((block; item)++(',', s), s)?, '}'.
    item: key. @name: [L]+. @key: [Nd]+. -s: [' '; #a]*.";

fn ini() -> Grammar {
    Grammar::builtin("ini").unwrap()
}

fn outline(grammar: &Grammar, text: &str) -> Tree {
    grammar.outline(text, &|| false).unwrap()
}

#[track_caller]
fn check(grammar: &Grammar, text: &str, expected: Expect) {
    let Tree { nodes, failure } = outline(grammar, text);
    let mut out = String::new();
    for node in nodes {
        let slice = |start: u32, end: u32| &text[start as usize..end as usize];
        let label = node.label.map_or("-", |label| slice(label.start, label.end));
        let (indent, name) = ("  ".repeat(node.depth as usize), grammar.name(node.name));
        out += &format!("{indent}{name} {label} {:?}\n", slice(node.start, node.end));
    }
    out.extend(failure.map(|failure| format!("{:?} {}\n", failure.range, failure.message)));
    expected.assert_eq(&out);
}

#[test]
fn a_section_ends_with_its_last_entry() {
    check(
        &ini(),
        "\u{feff}[ a b ]\r\nk = 1\r\n\r\n; next\r\n[c]\r\n",
        expect![[r#"
        ini - "[ a b ]\r\nk = 1\r\n\r\n; next\r\n[c]\r\n"
          section a b "[ a b ]\r\nk = 1"
            entry k "k = 1"
          section c "[c]"
    "#]],
    );
}

#[test]
fn a_label_spans_the_kept_characters_of_name_or_key() {
    let source =
        "-a: b*. b: other, @name?. @other: c, @name. name: -'<', c, -'.', c, -'>'. c: [L].";
    let grammar = Grammar::new(source).unwrap();
    check(
        &grammar,
        "x<y.z><p.q>x<y.z>",
        expect![[r#"
        b p.q "x<y.z><p.q>"
        b - "x<y.z>"
    "#]],
    );
}

#[test]
fn the_outline_goes_on_below_broken_lines() {
    check(
        &ini(),
        "[a]\nk=1\n[b\n= 2\nl=2\n[c]\n] x y\nm=3\n[d",
        expect![[r#"
        ini - "[a]\nk=1\n[b\n= 2\nl=2\n[c]\n] x y\nm=3\n[d"
          section a "[a]\nk=1\n[b\n= 2\nl=2"
            entry k "k=1"
            entry l "l=2"
          section c "[c]\n] x y\nm=3"
            entry m "m=3"
          section d "[d"
        10..10 expected `]`, `[`, name-character or a space, found the end of the line
    "#]],
    );
}

#[test]
fn a_missing_separator_does_not_lose_the_rest() {
    let grammar = Grammar::new(BLOCKS).unwrap();
    check(
        &grammar,
        "a {\n0,\n1\n2,\n3,\n4\n}\nb {}",
        expect![[r#"
            block a "a {\n0,\n1\n2,\n3,\n4\n}"
              item 0 "0"
              item 1 "1"
              item 3 "3"
              item 4 "4"
            block b "b {}"
            9..10 expected `}`, a space or the end of the line, found `2`
        "#]],
    );
}

#[test]
fn a_missing_bracket_does_not_lose_the_rest() {
    let grammar = Grammar::new(BLOCKS).unwrap();
    check(
        &grammar,
        "a { 1\n\nb { 2 }\n\nc { 3 }\n\nd { 4 }",
        expect![[r#"
            block a "a { 1\n\nb { 2 }\n\n"
              item 1 "1"
            block c "c { 3 }"
              item 3 "3"
            block d "d { 4 }"
              item 4 "4"
            7..8 expected `}`, a space or the end of the line, found `b`
        "#]],
    );
}

#[test]
fn an_unclosed_quote_does_not_swallow_the_rest() {
    check(
        &Grammar::builtin("env").unwrap(),
        "A=1\nB=\"x\nC=3\nD=\"y\"\nE=5\nF=\"z\"\n",
        expect![[r#"
            env - "A=1\nB=\"x\nC=3\nD=\"y\"\nE=5\nF=\"z\"\n"
              entry A "A=1"
              entry C "C=3"
              entry D "D=\"y\""
              entry E "E=5"
              entry F "F=\"z\""
            18..18 expected `"` or more-text, found the end of the line
        "#]],
    );
}

#[test]
fn a_single_line_keeps_what_is_before_its_mistake() {
    check(
        &Grammar::new(BLOCKS).unwrap(),
        "a { 1, b { 2, ? } }",
        expect![[r#"
        block a "a { 1, b { 2, "
          item 1 "1"
          block b "b { 2, "
            item 2 "2"
        14..15 expected [L], [Nd], a space or the end of the line, found `?`
    "#]],
    );
}

#[test]
fn a_limit_keeps_the_outline_so_far() {
    let grammar = Grammar::new("a: b, c. b: 'y'. -c: c, c; 'x'.").unwrap();
    let tree = outline(&grammar, &format!("y{}", "x".repeat(10_000)));
    assert!(tree.failure.unwrap().is_limit);
    assert_eq!(tree.nodes.len(), 2);
}

#[test]
fn cancellation_stops_a_parse_at_once() {
    for line in ["k = v\n", "[broken\n"] {
        let polls = Cell::new(0);
        let is_cancelled = || polls.replace(polls.get() + 1) == 2;
        assert_eq!(ini().outline(&line.repeat(100_000), &is_cancelled), None);
        assert_eq!(polls.get(), 3);
    }
}

#[test]
fn cost_is_linear_on_deterministic_grammars() {
    let own = |source| Grammar::new(source).unwrap();
    let cases = [
        (ini(), "[s]\nkey = a value\n  more\n; note\n"),
        (Grammar::builtin("env").unwrap(), "A=b c\nD=\"e\"\n"),
        (own(BLOCKS), "a { 1, b { 2 } }\n"),
        (own("a: a, 'x'; ."), "x"),
        // Here the next character cannot tell whether the recursion ends.
        (own("s: a, 'x'. a: 'x', a; ."), "x"),
        (own("s: a, 'xy'. a: 'x', b, +'!'; . b: 'y', a?."), "xy"),
    ];
    for (grammar, unit) in cases {
        let cost = |count| {
            let text = unit.repeat(count);
            let mut parser = Parser::new(&grammar.program, &text, &|| false).unwrap();
            let mut frontier = Frontier::start(0);
            assert_eq!(parser.advance(&mut frontier, text.len()), Ok(true));
            assert!(parser.finish(&frontier).unwrap().is_some());
            parser.cost()
        };
        let (small, large) = (cost(500), cost(5_000));
        assert!(large.0 <= 11 * small.0 && large.1 <= 11 * small.1, "{unit}: {small:?} {large:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_has_a_well_formed_outline(text in r#"(é \{|\[a\]|a=|1,|[}"\[ 1\r]|\n|\n){0,24}"#) {
        for grammar in [ini(), Grammar::builtin("env").unwrap(), Grammar::new(BLOCKS).unwrap()] {
            let Tree { nodes, failure } = outline(&grammar, &text);
            if let Some(failure) = failure {
                prop_assert_eq!(grammar.to_xml(&text).unwrap_err().to_string(), failure.message);
            }
            // What is still free in the text, and then in each open node.
            let mut free = Vec::from_iter(Some(0..text.len() as u32));
            for node in nodes {
                free.truncate(node.depth as usize + 1);
                let room = &mut free[node.depth as usize];
                prop_assert!(room.start <= node.start && node.end <= room.end);
                prop_assert!(text.get(node.start as usize..node.end as usize).is_some());
                prop_assert!(node.label.is_none_or(|it| node.start <= it.start && it.end <= node.end));
                room.start = node.end;
                free.push(node.start..node.end);
            }
        }
    }
}
