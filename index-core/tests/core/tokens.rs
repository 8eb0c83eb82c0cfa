//! The kinds of tokens. `equivalence` tests what holds for the tokens of any text.

use std::fmt::Write;

use expect_test::{Expect, expect};
use semi_index::{Index, Kind, Language, Options, Parser, TokenKind, Tokens};

/// Shows the tokens a line of text to a line, without blanks. `?` marks a key.
#[track_caller]
fn check(language: Language, text: &str, expected: Expect) {
    let mut shown = String::new();
    for token in Tokens::new(text.as_bytes(), language) {
        let key = if token.is_key() { "?" } else { "" };
        match (token.kind(), &text[token.range()]) {
            (TokenKind::Blank, _) => Ok(()),
            (TokenKind::LineBreak, _) => writeln!(shown),
            (TokenKind::Open(kind), _) if token.is_indentless() => write!(shown, "+{kind:?}= "),
            (TokenKind::Open(kind), _) => write!(shown, "{key}+{kind:?} "),
            (TokenKind::Close(kind), _) => write!(shown, "-{kind:?} "),
            (TokenKind::Scalar(style), text) => write!(shown, "{key}{style:?}<{text}> "),
            (kind, text) => write!(shown, "{key}{kind:?}<{text}> "),
        }
        .unwrap();
    }
    expected.assert_eq(shown.replace(" \n", "\n").replace('\u{feff}', "").trim_end());
}

#[test]
fn yaml_blocks() {
    let text = "a:\n- 1 # one\n-\n&k b: !t\n  c: two\n    lines\n# after\n? 'd'\n: *k\n";
    check(
        Language::Yaml,
        text,
        expect![[r#"
        +Document +BlockMapping ?Plain<a> Colon<:>
        +BlockSequence= Dash<-> Plain<1> Comment<# one>
        Dash<->
        Empty<> -BlockSequence ?Anchor<&k> ?Plain<b> Colon<:> Tag<!t>
        +BlockMapping ?Plain<c> Colon<:> Plain<two
            lines>
        Comment<# after>
        -BlockMapping QuestionMark<?> ?SingleQuoted<'d'>
        Colon<:> Alias<*k>
        -BlockMapping -Document"#]],
    );
}

#[test]
fn yaml_block_scalars() {
    check(
        Language::Yaml,
        "a: |+ # keep\n  one\n\n  # two\n\nb: >\nc: |2\n   x",
        expect![[r#"
        +Document +BlockMapping ?Plain<a> Colon<:> BlockHeader<|+> Comment<# keep>
        Literal<  one

          # two>

        ?Plain<b> Colon<:> BlockHeader<>>
        Folded<> ?Plain<c> Colon<:> BlockHeader<|2>
        Literal<   x> -BlockMapping -Document"#]],
    );
}

#[test]
fn yaml_flow() {
    check(
        Language::Yaml,
        "a: [1, \"b\"]\nc: [d: 2, # note\n  {e, [f]: }]\n",
        expect![[r#"
        +Document +BlockMapping ?Plain<a> Colon<:> +FlowSequence OpeningBracket<[> Plain<1> Comma<,> DoubleQuoted<"b"> ClosingBracket<]> -FlowSequence
        ?Plain<c> Colon<:> +FlowSequence OpeningBracket<[> +FlowMapping ?Plain<d> Colon<:> Plain<2> -FlowMapping Comma<,> Comment<# note>
        +FlowMapping OpeningBracket<{> ?Plain<e> Empty<> Comma<,> ?+FlowSequence OpeningBracket<[> Plain<f> ClosingBracket<]> -FlowSequence Colon<:> Empty<> ClosingBracket<}> -FlowMapping ClosingBracket<]> -FlowSequence
        -BlockMapping -Document"#]],
    );
}

#[test]
fn yaml_documents() {
    check(
        Language::Yaml,
        "\u{feff}%YAML 1.2 # new\n--- a\n... # done\n---\n",
        expect![[r#"
        ByteOrderMark<> +Document Directive<%YAML 1.2> Comment<# new>
        DocumentStart<---> Plain<a>
        -Document DocumentEnd<...> Comment<# done>
        +Document DocumentStart<--->
        Empty<> -Document"#]],
    );
}

#[test]
fn broken_yaml() {
    let text = "a: 'b' c d\ne: \"f\n<<<<<<< x\ng: 1\n=======\ng: 2\n>>>>>>> y\n";
    check(
        Language::Yaml,
        text,
        expect![[r#"
        +Document +BlockMapping ?Plain<a> Colon<:> SingleQuoted<'b'> Skipped<c d>
        ?Plain<e> Colon<:> Skipped<"> Plain<f>
        Skipped<<<<<<<< x>
        ?Plain<g> Colon<:> Plain<1>
        Skipped<=======>
        Skipped<g: 2>
        Skipped<>>>>>>> y>
        -BlockMapping -Document"#]],
    );
}

#[test]
fn helm() {
    check(
        Language::Helm,
        "{{- if .a }}\nb: x-{{ .c }} # d\n{{- end }}\n",
        expect![[r#"
        Action<{{- if .a }}>
        +Document +BlockMapping ?Plain<b> Colon<:> Plain<x-{{ .c }}> Comment<# d>
        Action<{{- end }}>
        -BlockMapping -Document"#]],
    );
}

#[test]
fn json() {
    check(
        Language::Jsonc,
        "\u{feff}{\"a\": [1, /* b\n*/ null,], // c\n}",
        expect![[r#"
        ByteOrderMark<> +Document +FlowMapping OpeningBracket<{> ?DoubleQuoted<"a"> Colon<:> +FlowSequence OpeningBracket<[> Plain<1> Comma<,> Comment</* b
        */> Plain<null> Comma<,> ClosingBracket<]> -FlowSequence Comma<,> Comment<// c>
        ClosingBracket<}> -FlowMapping -Document"#]],
    );
    check(
        Language::JsonLines,
        "[1]\n{}\n2 3\n",
        expect![[r#"
        +Document +FlowSequence OpeningBracket<[> Plain<1> ClosingBracket<]> -FlowSequence -Document
        +Document +FlowMapping OpeningBracket<{> ClosingBracket<}> -FlowMapping -Document
        +Document Plain<2> -Document Skipped<3>"#]],
    );
    check(
        Language::Json,
        "{\"a\": ,, \"b\": [1}",
        expect![[
            r#"+Document +FlowMapping OpeningBracket<{> ?DoubleQuoted<"a"> Colon<:> Skipped<,> Empty<> Comma<,> ?DoubleQuoted<"b"> Colon<:> +FlowSequence OpeningBracket<[> Plain<1> -FlowSequence ClosingBracket<}> -FlowMapping -Document"#
        ]],
    );
}

#[test]
fn table() {
    check(
        Language::Tsv,
        "a\t\"b\"\n\t1\n",
        expect![[r#"
        +Row Plain<a> Comma<	> DoubleQuoted<"b"> -Row
        +Row Plain<> Comma<	> Plain<1> -Row"#]],
    );
}

#[test]
fn a_part_knows_the_collections_that_are_open() {
    let text = "a:\n  b:\n  - c: [\n      1]\n";
    let index = Index::new(text, Options::new(Language::Yaml).segment_size(1));
    let part = index.parts().find(|part| part.range().contains(&text.find('1').unwrap())).unwrap();
    let open: Vec<_> =
        part.open_nodes().iter().map(|node| (node.kind, node.indent, node.is_indentless)).collect();
    assert_eq!(
        open,
        [
            (Kind::Document, None, false),
            (Kind::BlockMapping, Some(0), false),
            (Kind::BlockMapping, Some(2), false),
            (Kind::BlockSequence, Some(2), true),
            (Kind::BlockMapping, Some(4), false),
            (Kind::FlowSequence, None, false),
        ]
    );
}

#[test]
fn a_stream_holds_back_little_of_a_long_token() {
    for (start, unit) in [("a: |\n", " x\n"), ("a: b", "\n"), ("#", "x"), ("a: '", "x"), ("", " ")]
    {
        let text = start.to_owned() + &unit.repeat(200_000);
        let (mut parser, mut read) = (Parser::with_tokens(Language::Yaml), 0);
        while read < text.len() {
            let batch = parser.feed(&text.as_bytes()[read..]);
            read += batch.consumed();
            let (offset, given) = batch.token_text();
            assert!(read - (offset + given.len()) < 32 << 10, "{start:?}");
        }
    }
}
