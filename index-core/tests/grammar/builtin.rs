//! The shipped grammars.

use expect_test::{Expect, expect};
use proptest::prelude::*;
use semi_index::Grammar;

use crate::support::{config, is_ambiguous, outcome};

/// Also checks that line ends and a byte order mark change nothing but the line ends in values.
#[track_caller]
fn check(name: &str, lines: &[&str], expected: Expect) {
    let grammar = Grammar::builtin(name).unwrap();
    let xml = outcome(&grammar, &lines.join("\n"));
    expected.assert_eq(&xml.replace("><", ">\n<"));
    for end in ["\n", "\r\n", "\r"] {
        let other = outcome(&grammar, &format!("\u{feff}{}{end}", lines.join(end)));
        assert_eq!(other.replace("&#xD;\n", "\n").replace("&#xD;", "\n"), xml);
    }
}

#[track_caller]
fn check_errors(name: &str, texts: &[&str], expected: Expect) {
    let grammar = Grammar::builtin(name).unwrap();
    expected
        .assert_eq(&texts.iter().map(|text| outcome(&grammar, text) + "\n").collect::<String>());
}

#[test]
fn only_known_names_are_built_in() {
    assert!(Grammar::builtin("toml").is_none());
}

#[test]
fn ini_at_the_margin() {
    let lines = [
        "; top",
        "root = true",
        "",
        "[ options ] # why",
        "Name[de]: a=b ; c",
        "max size=",
        "requires =",
        "    one>=1",
        "    # why",
        "",
        "\t[two]",
        "skip-networking  # flag",
        "!includedir /etc/conf.d",
        "Exec=run \\",
        "--a \\",
        "--b c",
        "[*.[ch]]",
        "[[inner]]",
        "dir = C:\\",
        "größe = 1",
    ];
    check(
        "ini",
        &lines,
        expect![[r#"
        <ini>
        <entry key="root">true</entry>
        <section name="options">
        <entry key="Name[de]">a=b ; c</entry>
        <entry key="max size"/>
        <entry key="requires">
        one&gt;=1
        [two]</entry>
        <entry key="skip-networking"/>
        <entry key="!includedir">/etc/conf.d</entry>
        <entry key="Exec">run \
        --a \
        --b c</entry>
        </section>
        <section name="*.[ch]"/>
        <section name="[inner]">
        <entry key="dir">C:\</entry>
        <entry key="größe">1</entry>
        </section>
        </ini>"#]],
    );
}

#[test]
fn ini_with_indented_keys() {
    let lines = [
        "[remote \"origin\"]",
        "\turl = git@host:a.git",
        "\tmirror",
        "  [alias]",
        "\tlg = log \\",
        "\t\t--graph --all",
        "flush = 1",
    ];
    check(
        "ini",
        &lines,
        expect![[r#"
        <ini>
        <section name="remote &quot;origin&quot;">
        <entry key="url">git@host:a.git</entry>
        <entry key="mirror"/>
        </section>
        <section name="alias">
        <entry key="lg">log \
        --graph --all</entry>
        <entry key="flush">1</entry>
        </section>
        </ini>"#]],
    );
}

#[test]
fn ini_errors() {
    let texts = ["[unclosed\na=1\n", "[a] b\n", "[]\n", "a=1\n= 2\n", "no separator here\n"];
    check_errors(
        "ini",
        &texts,
        expect![[r#"
            9..9 expected `]`, `[`, name-character or a space, found the end of the line
            4..5 expected `#`, `;`, a space or the end of the line, found `b`
            1..2 expected `[`, name-character or a space, found `]`
            4..5 expected `[`, `!`, `%`, `.`, key-start, `#`, `;`, a space or something else, found `=`
            17..17 expected `:`, `=`, key-character or a space, found the end of the line
        "#]],
    );
}

#[test]
fn env() {
    let lines = [
        "# top",
        "A=1 # why",
        "",
        "  export B = two words",
        "EMPTY=",
        "PASSED",
        "export=it's",
        "COLOR=#fff",
        "KEY=\"first \\\" # kept",
        "second\"",
        "JOINED=\"a\"'b c'",
        "DIR='C:\\'",
        "ESCAPED='Let\\'s go'",
        "SHELL='it'\\''s'",
        "a.b: `c`",
    ];
    check(
        "env",
        &lines,
        expect![[r#"
            <env>
            <entry key="A">1</entry>
            <entry key="B">two words</entry>
            <entry key="EMPTY"/>
            <entry key="PASSED"/>
            <entry key="export">it's</entry>
            <entry key="COLOR">#fff</entry>
            <entry key="KEY">first \" # kept
            second</entry>
            <entry key="JOINED">a'b c'</entry>
            <entry key="DIR">C:\</entry>
            <entry key="ESCAPED">Let\'s go</entry>
            <entry key="SHELL">it\''s'</entry>
            <entry key="a.b">c</entry>
            </env>"#]],
    );
}

#[test]
fn env_errors() {
    let texts = ["[a]\n", "A B=1\n", "A=1\nB=\"open\nC=2\n", "A=\"open\nB=\"x\"\n"];
    check_errors(
        "env",
        &texts,
        expect![[r#"
            0..1 expected `#`, `export`, key-start, a space or the end of the line, found `[`
            2..3 expected `#`, `:`, `=`, a space or the end of the line, found `B`
            16..16 expected `\`, `"` or quoted-text, found the end of the file in the entry that starts on line 2
            13..13 expected `"` or more-text, found the end of the line
        "#]],
    );
}

#[test]
fn a_file_may_hold_nothing() {
    for text in ["", "\n", " ", "# a", "\r\n# a\r\n\t"] {
        for name in ["ini", "env"] {
            assert_eq!(outcome(&Grammar::builtin(name).unwrap(), text), format!("<{name}/>"));
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn ini_is_unambiguous(text in r"((\[a\]|a=| a=|a|!a| |#)?[a =#\\\[\]]{0,3}\n){0,4}[a #]{0,2}") {
        prop_assert!(!is_ambiguous(&outcome(&Grammar::builtin("ini").unwrap(), &text)));
    }

    #[test]
    fn env_is_unambiguous(text in r#"((export ?)?a?=?[a #\\'"`]{0,7}\n){1,2}"#) {
        prop_assert!(!is_ambiguous(&outcome(&Grammar::builtin("env").unwrap(), &text)));
    }
}
