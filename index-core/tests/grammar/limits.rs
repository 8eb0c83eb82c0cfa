//! Depth and size.

use semi_index::Grammar;

use crate::support::run;

const DEPTH: usize = 50_000;

#[test]
fn a_grammar_can_nest_deeply() {
    let groups = format!("a: {}'x'{}.", "(".repeat(DEPTH), ")?".repeat(DEPTH));
    assert_eq!(run(&groups, "x"), "<a>x</a>");
    let comments = format!("a: {}{}.", "{".repeat(DEPTH), "}".repeat(DEPTH));
    assert_eq!(run(&comments, ""), "<a/>");
    let rules: String = (0..DEPTH).map(|n| format!("-r{n}: r{}. ", n + 1)).collect();
    assert_eq!(run(&format!("{rules}r{DEPTH}: ."), ""), format!("<r{DEPTH}/>"));
}

#[test]
fn a_text_can_nest_deeply() {
    let xml =
        run("a: -'(', a, -')'; 'x'.", &format!("{}x{}", "(".repeat(DEPTH), ")".repeat(DEPTH)));
    assert_eq!(xml, format!("{}x{}", "<a>".repeat(DEPTH + 1), "</a>".repeat(DEPTH + 1)));
}

#[test]
fn a_grammar_that_runs_away_is_stopped() {
    assert!(run("a: a, a; 'x'.", &"x".repeat(DEPTH)).contains("work limit"));
}

#[test]
fn a_parse_that_hoards_memory_is_stopped() {
    let source = format!("a: ('x', {})*. b: .", ["b"; 50].join(","));
    assert!(run(&source, &"x".repeat(300_000)).contains("memory limit"));
}

#[test]
fn a_tree_of_exponential_size_is_refused() {
    let rules: String = (0..64).map(|n| format!("r{n}: r{0}, r{0}. ", n + 1)).collect();
    assert!(run(&format!("{rules}r64: ."), "").contains("size limit"));
}

#[test]
fn a_grammar_that_is_too_long_is_refused() {
    assert_eq!(Grammar::new(&" ".repeat(2 << 20)).unwrap_err().code(), "limit");
}
