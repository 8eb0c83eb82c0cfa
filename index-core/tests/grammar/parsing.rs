//! The notation, and the trees that it gives.

use crate::support::{is_ambiguous, run};

#[track_caller]
fn check(source: &str, text: &str, xml: &str) {
    assert_eq!(run(source, text), xml);
}

#[test]
fn marks_at_a_use_override_those_of_the_rule() {
    check("a: b, ^b, -b, -'x', ^'x'. @b: 'y'.", "yyyxx", r#"<a b="y"><b>y</b>yx</a>"#);
}

#[test]
fn an_attribute_rises_through_hidden_rules_and_flattens_its_content() {
    let source = "a: c, h. -h: @b. b: c, @c, -'x', +'!'. c: 'y'.";
    check(source, "yyyx", r#"<a b="yy!"><c>y</c></a>"#);
}

#[test]
fn a_separator_can_be_a_group_or_an_insertion() {
    check("a: [L]++(-','; ';'), [Nd]**+#2b.", "x,y;z12", "<a>xy;z1+2</a>");
}

#[test]
fn names_can_hold_and_end_in_full_stops() {
    check("a: b., b.c, b.. b.: 'x'. b.c: .", "xx", "<a><b.>x</b.><b.c/><b.>x</b.></a>");
}

#[test]
fn sets_take_ranges_strings_and_categories() {
    check("a: [LC; 'c'-'e' | 'a'-'d'; \"'\"\"\"; #1f600]+, ~[L].", "Ǆ'\"😀٣", "<a>Ǆ'\"😀٣</a>");
    assert!(run("a: ['α'-'γ']+.", "αβδ").starts_with("4..6 "));
}

#[test]
fn byte_order_marks_and_crlf_are_tolerated() {
    check("\u{feff}a: {b {c}}\r\n 'x'.\r\n", "\u{feff}x", "<a>x</a>");
}

#[test]
fn characters_survive_an_xml_parser() {
    let xml = "<a b=\"&quot;&#x9;&#xA;\">&lt;&amp;&gt;&#xD;\n\"</a>";
    check("a: b, ~[]*. @b: ~[], ~[], ~[].", "\"\t\n<&>\r\n\"", xml);
}

#[test]
fn recursion_works_on_either_side() {
    check("a: a, 'x'; .", "xx", "<a><a><a/>x</a>x</a>");
    check(
        "a: 'x', b, +'1'; . b: 'y', a, +'2'.",
        "xyxy",
        "<a>x<b>y<a>x<b>y<a/>2</b>1</a>2</b>1</a>",
    );
}

#[test]
fn only_ambiguity_in_the_final_tree_is_marked() {
    assert!(is_ambiguous(&run("a: a; 'x'.", "x")));
    assert!(is_ambiguous(&run("a: ('x'*)*.", "")));
    check("a: ('x'; 'x'), 'y'; 'xz'.", "xz", "<a>xz</a>");
}

#[test]
fn an_unknown_version_is_marked() {
    assert!(run("ixml version '7'. a: ; .", "").contains("\"ambiguous version-mismatch\""));
}
