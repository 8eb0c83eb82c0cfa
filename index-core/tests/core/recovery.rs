//! One mistake gives one problem, at its cause, and the structure around it stands.

use semi_index::{ErrorKind, ErrorKind::*, Index, Language};

/// `$0` marks the one problem. The key `end`, if the text has it, must still have the path `end`.
#[track_caller]
fn check(language: Language, marked: &str, kind: ErrorKind, end: &str) {
    let index = Index::new(marked.replace("$0", ""), language);
    let found: Vec<_> = index.problems().map(|error| (error.kind(), error.range().start)).collect();
    assert_eq!(found, [(kind, marked.find("$0").unwrap())], "{marked:?}");
    if let Some(at) = index.text().find("end") {
        assert_eq!(index.locate_offset(at).unwrap().path().to_string(), end, "{marked:?}");
    }
}

#[test]
fn yaml_indentation() {
    let check = |marked, kind, end| check(Language::Yaml, marked, kind, end);
    check("a:\n  b: 1\n   $0c: 2\n  end: 3\n", BadIndentation, ".a.end");
    check("a:\n    b: 1\n  $0c: 2\n  d: 3\nend: 4\n", BadIndentation, ".end");
    check("a:\n  - x\n $0- y\n  - end\n", BadIndentation, ".a[2]");
    check("a:\n  - n: 1\n   $0m: 2\n  - end: 3\n", BadIndentation, ".a[1].end");
    check("a:\n$0\tb: 1\nend: 2\n", TabIndentation, ".end");
    check("a: [\n  1,\n$0]\nend: 2\n", UnderIndented, ".end");
    check("a:\n  b: \"x\n  $0y\"\n  end: 2\n", UnderIndented, ".a.end");
}

#[test]
fn yaml_openers() {
    let check = |marked, kind, end| check(Language::Yaml, marked, kind, end);
    check("a: $0\"x\nb: \"y\"\nend: 1\n", UnclosedQuote, ".end");
    check("a: $0'x\nb: y\nend: 1\n", UnclosedQuote, ".end");
    check("a:\n  $0\"b: x\n  end: 1\n", UnclosedQuote, ".a.end");
    check("a: $0[x, y\nb: 1\nend: 2\n", Unclosed, ".end");
    check("a: $0{x: 1\nb: [2]\nend: 2\n", Unclosed, ".end");
    check("a: $0[\n  x,\n  y,\nend: 2\n", Unclosed, ".end");
    check("a: [$0{x: 1]\nend: 2\n", Unclosed, ".end");
    check("a: \"$0\\q\"\nend: 2\n", InvalidEscape, ".end");
}

#[test]
fn yaml_entries() {
    let check = |marked, kind, end| check(Language::Yaml, marked, kind, end);
    check("a: 1\n$0b\nend: 2\n", Missing, ".end");
    check("a:\n  $0b\n  end: 2\n", Missing, ".a.end");
    check("a: 1\n$0b:2\nend: 2\n", Missing, ".end");
    check("a: b$0: c\nend: 2\n", UnexpectedCharacter, ".end");
    check("a: $0@b\nend: 2\n", UnexpectedCharacter, ".end");
    check("a: 'b' $0c\nend: 2\n", UnexpectedCharacter, ".end");
    check("a: 1\n$0- b\nend: 2\n", UnexpectedCharacter, ".end");
    check("a:\n  - b\n  $0c: 1\nend: 2\n", Missing, ".end");
    check("a: {b: 1 c$0: 2}\nend: 2\n", Missing, ".end");
    check("a: b$0\x01\nend: 2\n", UnexpectedCharacter, ".end");
    check("a:\n$0<<<<<<< x\n  b: 1\n=======\n  b: 2\n>>>>>>> y\nend: 2\n", MergeConflict, ".end");
}

#[test]
fn what_libyaml_or_go_yaml_loads_is_read_as_they_do() {
    let check = |marked, end| check(Language::Yaml, marked, Tolerated, end);
    check("[apply, -f, $0-, end]", ".[3]");
    check("{a: $0-, end: 1}", ".end");
    check("a: &k b\n*k$0: end\n", ".b");
    check("a: &k b\n*k$0:\n  - end\n", ".b[0]");
    check("a: &k b\nc:\n  *k$0:\n    end: 1\n", ".c.b.end");
    check("a: &k b\nc: {*k$0: end}\n", ".c.b");
    check("a: &k b\nc: [*k$0: end]\n", ".c[0].b");
    check("\"it$0\\'s\": end", ".[\"it's\"]");
}

#[test]
fn a_colon_at_the_end_of_the_lookahead_is_text() {
    for length in 8180..8200 {
        let text = format!("- a\r  {}:b\r", "x".repeat(length));
        assert!(Index::build(text.as_bytes(), Language::Yaml).is_ok(), "{length}");
    }
}

#[test]
fn json() {
    let check = |marked, kind, end| check(Language::Json, marked, kind, end);
    check("{\"a\": 1$0,\n}", TrailingComma, "");
    check("{\"a\": 1\n $0\"end\": 2}", Missing, ".end");
    check("{\"a\" $01, \"end\": 2}", Missing, ".end");
    check("{\"a\": $0, \"end\": 2}", Missing, ".end");
    check("{\"a\": $0\"x,\n \"end\": 2}", UnclosedQuote, ".end");
    check("{\"a\": $0\"x, \"end\": 2}", UnclosedQuote, ".end");
    check("{\"a\": $0[1, 2,\n \"b\": 1, \"end\": 2}", Unclosed, ".end");
    check("{\"a\": $0[1, 2}", Unclosed, "");
    check("$0{\"a\": [1, 2], \"end\": 2", Unclosed, ".end");
    check("{$0a: 1, \"end\": 2}", Missing, ".end");
    check("{\"a\": $0'x', \"end\": 2}", UnexpectedCharacter, ".end");
    check("{\"a\": $001, \"end\": 2}", InvalidValue, ".end");
    check("{\"a\": $0True, \"end\": 2}", InvalidValue, ".end");
    check("{\"a\": 1, $0// note\n \"end\": 2}", UnexpectedCharacter, ".end");
    check("{\"a\": 1$0}, \"end\": 2}", UnexpectedCharacter, ".end");
}

#[test]
fn a_bad_line_does_not_disturb_the_next() {
    check(Language::JsonLines, "{\"a\": $0[1\n{\"end\": 2}\n", Unclosed, ".[1].end");
    check(Language::JsonLines, "1 $02\n\n{\"end\": 2}\n", UnexpectedCharacter, ".[1].end");
}

#[test]
fn tables() {
    let check = |marked, kind, end| check(Language::Csv, marked, kind, end);
    check("a,$0\"b\nc,end\n", UnclosedQuote, ".[1][1]");
    check("a,$0\"b\n\"c\",end\n", UnclosedQuote, ".[1][1]");
    check("$0\"a,\"b\",end\n", UnclosedQuote, ".[0][2]");
    check("pipe 3$0\" by 4\" wide,end\n", StrayQuote, ".[0][1]");
    check("\"a$0\" b,end\n", StrayQuote, ".[0][1]");
    check("$0<<<<<<< x\na\n=======\nb\n>>>>>>> y\nend\n", MergeConflict, ".[1][0]");
}

#[test]
fn template_actions_are_opaque() {
    let text = "{{- /* a: [\n*/}}\nname: {{ f \"a: }}\" }}-x\n{{ $k }}: '{{ g 'c' }}'\nlist: {{- toYaml . | nindent 2 }}\n  {{ if a }}\n  - {{ if b }}\"y\"{{ else }}n{{ end }}\n  {{ end }}\n";
    let index = Index::build(text.as_bytes(), Language::Helm).unwrap();
    assert_eq!(index.find(".name").unwrap().value().unwrap(), "{{ f \"a: }}\" }}-x");
    assert_eq!(index.find(".[\"{{ $k }}\"]").unwrap().value().unwrap(), "{{ g 'c' }}");
    assert_eq!((index.find(".list").unwrap().child_count(), index.actions().len()), (1, 10));
    let tagged = Index::new("- &a !t {{ end }}b", Language::Helm);
    assert_eq!(tagged.find(".[0]").unwrap().content_range(), 17..18);
    let unclosed = Index::new("a: {{ .x\nb: 1\n", Language::Helm);
    assert!(unclosed.find(".b").is_some() && unclosed.actions()[0] == (3..9));
}

#[test]
fn jsonc_takes_comments_and_trailing_commas() {
    let index =
        Index::build(b"// head\n{\"a\": [1, /* x */ 2,], // y\n}", Language::Jsonc).unwrap();
    assert_eq!(&*index.find(".a").unwrap().raw_value(), b"[1, /* x */ 2,]");
}

#[test]
fn bytes_that_are_not_utf8_are_reported_once() {
    let index = Index::new(&b"a: caf\xe9\nb: \xff\n"[..], Language::Yaml);
    assert_eq!(
        index.problems().map(|error| (error.kind(), error.range())).collect::<Vec<_>>(),
        [(InvalidUtf8, 6..7)]
    );
}

#[test]
fn nesting_past_the_limit_is_one_problem() {
    for (language, unit) in [
        (Language::Json, "["),
        (Language::Yaml, "["),
        (Language::Yaml, "- "),
        (Language::Yaml, "? "),
    ] {
        let index = Index::new(unit.repeat(1_000_000), language);
        assert_eq!(
            index.problems().map(|error| error.kind()).collect::<Vec<_>>(),
            [Limit],
            "{unit}"
        );
    }
}
