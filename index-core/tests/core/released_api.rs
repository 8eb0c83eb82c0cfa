//! The public API of release 0.1.0. If this file stops compiling, a change breaks its users.
//!
//! Every public item is used here with its parameter and result types written out.

use std::{
    borrow::Cow,
    fmt::{Debug, Display},
    hash::Hash,
    ops::Range,
};

use semi_index::{
    Batch, Cursor, Error, ErrorKind, Event, EventKind, Grammar, GrammarError, Index, Kernel,
    KernelError, Kind, Language, Options, Parser, Part, Path, Position, Step, Style, Text, Visit,
    Walk, XmlError,
};

/// Compiles only if each type has the traits.
macro_rules! assert_traits {
    ($($type:ty),+ => $($traits:tt)+) => {{
        fn has_traits<T: $($traits)+>() {}
        $(has_traits::<$type>();)+
    }};
}

/// Asserts that each expression has exactly the type, and equals the value.
macro_rules! assert_results {
    ($($expression:expr => $type:ty = $expected:expr;)+) => {$(
        let result: $type = $expression;
        assert_eq!(result, $expected, stringify!($expression));
    )+};
}

const YAML: &str = "base: &b !t 'x'\nlist: [*b, 2]\n";

#[test]
fn traits() {
    assert_traits!(ErrorKind, EventKind, Kind, Language, Position, Style => Copy + Debug + Eq + Hash);
    assert_traits!(Cursor<'_>, Kernel, Options => Copy + Debug + Eq);
    assert_traits!(Path, Step => Clone + Debug + Eq + Hash);
    assert_traits!(Event<'_>, Visit => Clone + Debug + Eq);
    assert_traits!(Error, GrammarError, KernelError, XmlError => std::error::Error + Clone + Eq);
    assert_traits!(Grammar, Index<String>, Walk<'_> => Clone + Debug);
    assert_traits!(Kernel, Path, Position => Default);
    assert_traits!(Parser => Debug);
    assert_traits!(Part<'_> => Copy);
    assert_traits!(Path => Display);
    assert_traits!(Position => Ord);
    assert_traits!(Options => From<Language>);
    assert_traits!(Walk<'static> => Iterator<Item = Visit>);
    assert_traits!(&[u8], &str, Vec<u8>, String, &dyn Text => Text);
    assert_traits!(
        Cursor<'_>, Error, Event<'_>, Grammar, GrammarError, Index<String>, Kernel, KernelError,
        Options, Parser, Part<'_>, Path, Walk<'_>, XmlError => Send + Sync
    );
}

/// Users may cast a variant to a number, so new variants go last.
#[test]
fn variants_keep_their_order() {
    fn assert_counts_up<const N: usize>(numbers: [usize; N]) {
        assert_eq!(numbers, std::array::from_fn(|number| number));
    }
    macro_rules! assert_order {
        ($type:ident: $($variant:ident)+) => { assert_counts_up([$($type::$variant as usize),+]) };
    }
    assert_order!(ErrorKind: BadIndentation TabIndentation UnderIndented Tolerated UnclosedQuote
        StrayQuote Unclosed InvalidEscape UnexpectedCharacter Missing TrailingComma InvalidValue
        InvalidProperty InvalidDirective UndefinedAlias MergeConflict InvalidUtf8 Limit);
    assert_order!(Kind: Document BlockMapping FlowMapping BlockSequence FlowSequence Scalar Alias
        Row Element);
    assert_order!(Style: Plain SingleQuoted DoubleQuoted Literal Folded);
    assert_order!(Language: Yaml Helm Json Jsonc JsonLines Csv Tsv Psv Grammar);
}

#[test]
fn options_and_kinds() {
    let kernel: Kernel = Kernel::available().last().unwrap();
    let options: Options = Options::new(Language::Csv)
        .skip_blank_rows()
        .kernel(kernel)
        .segment_size(64_usize)
        .lookahead(64_usize);
    assert_results! {
        options.dialect(b';', b';') => Option<Options> = None;
        kernel.name() => &'static str = "portable";
        Kernel::from_env() => Result<Kernel, KernelError> = Ok(Kernel::default());
        Language::Helm.is_yaml() => bool = true;
        Language::Jsonc.is_json() => bool = true;
        Language::Psv.is_table() => bool = true;
        Kind::FlowMapping.is_mapping() => bool = true;
        Kind::Row.is_sequence() => bool = true;
        Kind::FlowSequence.is_flow() => bool = true;
        Kind::Alias.is_leaf() => bool = true;
    }
}

#[test]
fn a_text_needs_only_two_methods() {
    struct Dashes(usize);
    impl Text for Dashes {
        fn len(&self) -> usize {
            self.0
        }
        fn piece(&self, _: usize) -> &[u8] {
            b"-"
        }
    }
    assert_results! {
        Dashes(0).is_empty() => bool = true;
        Dashes(3).read(1..9) => Cow<'_, [u8]> = &b"--"[..];
    }
}

#[test]
fn index() {
    let built: Result<Index<&[u8]>, Error> = Index::build(b"[1,]", Language::Json);
    let error = built.unwrap_err();
    let mut index: Index<String> = Index::new(YAML.to_owned(), Options::new(Language::Yaml));
    let parsed: usize = index.edit(0..1, |text: &mut String| text.replace_range(0..1, "b"));
    let copy: Index<&str> = index.with_text(YAML);
    let document: Option<Cursor<'_>> = index.document(0_usize);
    let part: Part<'_> = index.parts().next().unwrap();
    let mut events = 0;
    part.events(|_: Event<'_>| events += 1);
    assert_eq!((parsed, events), (YAML.len(), 13));
    assert_results! {
        error.kind() => ErrorKind = ErrorKind::TrailingComma;
        error.range() => Range<usize> = 2..3;
        error.message() => String = error.to_string().replace(" (at byte 2)", "");
        index.text() => &String = YAML;
        index.language() => Language = Language::Yaml;
        index.document_count() => usize = 1;
        index.is_stream() => bool = false;
        index.documents().next() => Option<Cursor<'_>> = document;
        index.rows().next() => Option<Cursor<'_>> = document;
        index.row(0_usize) => Option<Cursor<'_>> = document;
        index.actions() => Vec<Range<usize>> = [];
        index.node_count() => usize = 8;
        index.heap_size() => usize = copy.heap_size();
        index.problems().next() => Option<Error> = None;
        index.locate_offset(27_usize) => Option<Cursor<'_>> = index.find(".list[1]");
        index.event_notation().to_string().starts_with("+STR") => bool = true;
        part.range() => Range<usize> = 0..YAML.len();
        part.stamp() => u64 = copy.parts().next().unwrap().stamp();
    }
}

#[test]
fn cursor() {
    type Node<'a> = Option<Cursor<'a>>;
    let index = Index::new(YAML, Language::Yaml);
    let [root, base, list, alias, two] =
        [".", ".base", ".list", ".list[0]", ".list[1]"].map(|path| index.find(path).unwrap());
    let key = root.first_child().unwrap();
    assert_results! {
        base.start() => usize = 6;
        base.depth() => usize = 2;
        base.kind() => Kind = Kind::Scalar;
        base.style() => Option<Style> = Some(Style::SingleQuoted);
        base.range() => Range<usize> = 6..15;
        base.content_range() => Range<usize> = 12..15;
        base.raw_value() => Cow<'_, [u8]> = &b"'x'"[..];
        base.value() => Option<Cow<'_, str>> = Some("x".into());
        base.tag() => Option<Cow<'_, str>> = Some("!t".into());
        base.is_anchor() => bool = true;
        base.anchor_range() => Option<Range<usize>> = Some(6..8);
        base.anchor_name() => Option<Cow<'_, str>> = Some("b".into());
        base.aliases().next() => Node<'_> = Some(alias);
        alias.is_alias() => bool = true;
        alias.alias_name() => Option<Cow<'_, str>> = Some("b".into());
        alias.resolve_alias() => Node<'_> = Some(base);
        alias.earlier_anchors().next() => Node<'_> = Some(base);
        alias.parent() => Node<'_> = Some(list);
        alias.ancestors().next() => Node<'_> = Some(list);
        alias.document() => Cursor<'_> = root.parent().unwrap();
        alias.next_sibling() => Node<'_> = Some(two);
        two.previous_sibling() => Node<'_> = Some(alias);
        two.position() => usize = 1;
        two.path() => Path = Path::new(None, vec![Step::Key("list".to_owned()), Step::Item(1_usize)]);
        list.first_child() => Node<'_> = Some(alias);
        list.last_child() => Node<'_> = Some(two);
        list.child(1_usize) => Node<'_> = Some(two);
        list.child_count() => usize = 2;
        list.children().last() => Node<'_> = Some(two);
        list.descendants().last() => Node<'_> = Some(two);
        root.entries().next() => Option<(Cursor<'_>, Cursor<'_>)> = Some((key, base));
        root.get("list") => Node<'_> = Some(list);
        root.find("/list/1") => Node<'_> = Some(two);
        key.is_key() => bool = true;
        key.key_text() => Cow<'_, str> = "base";
        key.is_named("base") => bool = true;
    }

    let mut walk: Walk<'_> = list.walk();
    assert_eq!(walk.next(), Some(Visit::Open(Kind::FlowSequence, 22_usize)));
    assert_eq!(walk.next(), Some(Visit::Leaf(Kind::Alias, 23_usize..25)));
    assert_results! { walk.node() => Cursor<'_> = alias; }
    walk.skip_rest();
    assert_eq!(walk.next(), Some(Visit::Close(29_usize)));
}

#[test]
fn path() {
    let parsed: Option<Path> = Path::parse(".a");
    let path = parsed.unwrap();
    assert_results! {
        path.document() => Option<usize> = None;
        path.steps() => &[Step] = [Step::Key("a".to_owned())];
        path.pointer() => String = "/a";
    }
}

#[test]
fn parser() {
    use EventKind::{Alias, Anchor, Close, Comment, Open, Piece, Problem, Scalar, Tag};
    let mut parser: Parser = Parser::new(Language::Yaml);
    let batch: Batch<'_> = parser.feed(b"'k': &a !t [*a] # c\n");
    let events: Vec<Event<'_>> = batch.events().collect();
    let kinds: Vec<EventKind> = events.iter().map(Event::kind).collect();
    let (key, list) = (&events[2], Kind::FlowSequence);
    assert_eq!(kinds[2..], [Scalar, Anchor, Tag, Open(list), Alias, Close(list), Comment]);
    assert!(!kinds.contains(&Piece) && !kinds.contains(&Problem));
    let Position { line, column, .. } = batch.position(5_usize);
    assert_results! {
        (line, column) => (usize, usize) = (0, 5);
        batch.consumed() => usize = 20;
        batch.is_full() => bool = false;
        key.range() => Range<usize> = 0..3;
        key.is_key() => bool = true;
        key.text() => &[u8] = b"'k'";
        key.style() => Option<Style> = Some(Style::SingleQuoted);
        key.value() => Option<Cow<'_, [u8]>> = Some(b"k".into());
        key.problem() => Option<Error> = None;
    }
    parser.reset();
    let last: Batch<'_> = parser.finish();
    assert_eq!(last.events().count(), 0);
}

#[test]
fn grammar() {
    let compiled: Result<Grammar, GrammarError> = Grammar::new("a: b.");
    let mistake = compiled.unwrap_err();
    let builtin: Option<Grammar> = Grammar::builtin("env");
    let is_cancelled: &dyn Fn() -> bool = &|| false;
    let index: Option<Index<&str>> = Index::from_grammar("A=1\n", &builtin.unwrap(), is_cancelled);
    let element = index.as_ref().unwrap().find(".A").unwrap();
    let xml: Result<String, XmlError> = Grammar::new("a: 'x'.").unwrap().to_xml("y");
    assert_results! {
        mistake.range() => Range<usize> = 3..4;
        mistake.code() => &'static str = "S02";
        xml.unwrap_err().range() => Range<usize> = 0..1;
        element.rule_name().map(str::is_empty) => Option<bool> = Some(false);
        element.label_range() => Option<Range<usize>> = Some(0..1);
    }
}
