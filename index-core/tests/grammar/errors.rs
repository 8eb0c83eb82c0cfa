//! Static errors, dynamic errors and mismatches.

use expect_test::expect;
use proptest::prelude::*;
use semi_index::Grammar;

use crate::support::{config, run};

#[test]
fn static_errors_have_a_code_a_place_and_a_message() {
    let sources = [
        "a: 'x'.b: 'y'.",
        "a: b.b: 'y'.",
        "a: b.@b: 'y'.",
        "a: b, c. b: .",
        "a: . a: .",
        "a: #1g.",
        "a: #110000.",
        "a: #fffffffffffff.",
        "a: #d800.",
        "a: [#1fffe].",
        "a: ['z'-'a'].",
        "a: [Lx].",
        "a: 'x\n'.",
        "a: 'x\ty'.",
        "",
        "a 'x'.",
        "a: 'x' 'y'.",
        "a: 'x',.",
        "a: ('x'.",
        "a: ''.",
        "a: 'x",
        "a: @'x'.",
        "a: -('x').",
        "a: +b.",
        "a: 'x'**.",
        "a: ['ab'-'c'].",
        "a: ['a' 'b'].",
        "a: . {b {c}",
        "ixml version 1. a: .",
        "ixml version '1.0'. a>b: .",
    ];
    let describe = |source: &str| {
        let error = Grammar::new(source).unwrap_err();
        format!("{source:?} {} {:?} {error}\n", error.code(), &source[error.range()])
    };
    expect![[r##"
        "a: 'x'.b: 'y'." S01 "." expected a space or a comment between two rules
        "a: b.b: 'y'." S01 "." expected a space or a comment between two rules
        "a: b.@b: 'y'." S01 "." expected a space or a comment between two rules
        "a: b, c. b: ." S02 "c" no rule defines `c`
        "a: . a: ." S03 "a" `a` already has a rule: join the two with `;`
        "a: #1g." S06 "#1g" expected only hexadecimal digits after `#`
        "a: #110000." S07 "#110000" this is past #10ffff, the end of Unicode
        "a: #fffffffffffff." S07 "#fffffffffffff" this is past #10ffff, the end of Unicode
        "a: #d800." S08 "#d800" expected a character, found a surrogate or a noncharacter
        "a: [#1fffe]." S08 "#1fffe" expected a character, found a surrogate or a noncharacter
        "a: ['z'-'a']." S09 "'z'-'a'" this range runs backwards: expected the lower character first
        "a: [Lx]." S10 "Lx" `Lx` is not a Unicode category such as `L`, `Lu` or `Nd`
        "a: 'x\n'." S11 "'x" this string is not closed on its line: expected `'`
        "a: 'x\ty'." S11 "\t" a string cannot hold a control character: write #9 outside the quotes
        "" S12 "" expected the name of a rule, found the end of the file
        "a 'x'." S12 "'" expected `:` or `=` after `a`, found `'`
        "a: 'x' 'y'." S12 "'" expected `,`, `;` or the `.` that ends a rule, found `'`
        "a: 'x',." S12 "." expected a name, a string, a character set or `(`, found `.`
        "a: ('x'." S12 "." expected `,`, `;` or `)`, found `.`
        "a: ''." S12 "''" a string cannot be empty: write `()`
        "a: 'x" S12 "'x" this string is not closed on its line: expected `'`
        "a: @'x'." S12 "'" expected a name after `@`, found `'`
        "a: -('x')." S12 "(" expected a name, a string or a character set after the mark, found `(`
        "a: +b." S12 "b" expected a string or a `#` character to insert, found `b`
        "a: 'x'**." S12 "." expected a name, a string, a character set or `(`, found `.`
        "a: ['ab'-'c']." S12 "'ab'-'c'" expected one character at each end of a range
        "a: ['a' 'b']." S12 "'" expected `;` or `]`, found `'`
        "a: . {b {c}" S12 "{" this comment is never closed: expected `}`
        "ixml version 1. a: ." S12 "1" expected a space and a version in quotes, found `1`
        "ixml version '1.0'. a>b: ." S12 ">b" iXML 1.0 has no renaming: expected `ixml version "1.1".`
    "##]].assert_eq(&sources.map(describe).concat());
}

#[test]
fn dynamic_errors_have_a_code_a_place_and_a_message() {
    let cases = [
        ("-a: b, 'y'. b: 'x'.", "xy"),
        ("a: b, b. @b: [L].", "xy"),
        ("a: 'x', µ. µ: 'y'.", "xy"),
        ("a: ~[]*.", "x\u{1}"),
        ("a: 'x', +#1.", "x"),
        ("@a: 'x'.", "x"),
        ("-a: b, b. b: 'x'.", "xx"),
        ("-a: 'x'.", "x"),
        ("a: xmlns. @xmlns: 'x'.", "x"),
    ];
    expect![[r#"
        1..2 this is outside the root element (D01)
        1..2 this is the element's second attribute `b` (D02)
        1..1 `µ` is not an XML name (D03)
        1..2 XML cannot hold the character U+0001 (D04)
        1..1 XML cannot hold the character U+0001 (D04)
        0..1 the attribute `a` has no element to be on (D05)
        1..1 a second element starts here, but XML has only one root (D06)
        0..0 the tree has no element (D06)
        0..1 an attribute cannot be called `xmlns` (D07)
    "#]]
    .assert_eq(&cases.map(|(source, text)| run(source, text) + "\n").concat());
}

#[test]
fn a_mismatch_says_what_was_expected_at_the_farthest_place() {
    let cases = [
        ("a: 'true'; 'try'; 'false'.", "tré"),
        ("a: 'allow'; 'deny'; 'deny', '!'.", "\u{1b}"),
        ("a: digit+, ['a'-'f']?. digit: [Nd].", "12 "),
        ("a: 'x', [' '; #9]*, #d?, #a.", "xy"),
        ("a: 'x', [].", "x\r\n"),
        ("a: ['abcd']; ['efgh']; 'i'.", ""),
        ("a: #a, b. b: '(', ~[')']*, ')'.", "\n(x\ny"),
    ];
    expect![[r#"
        2..4 expected `ue` or `y`, found `é`
        0..1 expected `allow` or `deny`, found U+001B
        2..3 expected ['a'-'f'], digit or the end of the file, found a space
        1..2 expected a space or the end of the line, found `y`
        1..1 the grammar allows nothing here, found the end of the line
        0..0 expected `a`, `b`, `c`, `d`, `e`, `f`, `g`, `h` or something else, found the end of the file
        5..5 expected ~[')'] or `)`, found the end of the file in the b that starts on line 2
    "#]].assert_eq(&cases.map(|(source, text)| run(source, text) + "\n").concat());
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_source_is_read_or_refused_at_a_place_within_it(
        source in r#"a:([ab.,;()*+?@^>~ é{}'"\[\]-]|'x'|#41|\. b:){0,12}\.?"#,
    ) {
        match Grammar::new(&source) {
            Ok(grammar) => _ = grammar.to_xml("xA"),
            Err(error) => prop_assert!(source.get(error.range()).is_some()),
        }
    }
}
