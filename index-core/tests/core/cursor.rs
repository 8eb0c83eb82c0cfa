//! Navigation, values and paths.

use semi_index::{Index, Kind, Language, Style};

fn yaml(text: &str) -> Index<&[u8]> {
    Index::build(text.as_bytes(), Language::Yaml).unwrap()
}

#[track_caller]
fn check_path(language: Language, marked: &str, expected: &str) {
    let index = Index::new(marked.replace("$0", ""), language);
    assert_eq!(
        index.locate_offset(marked.find("$0").unwrap()).unwrap().path().to_string(),
        expected
    );
}

#[test]
fn a_line_belongs_to_what_is_on_it() {
    let check = |marked, expected| check_path(Language::Yaml, marked, expected);
    check("a:\n  b$0: 1\n", ".a.b");
    check("a:\n  b:$0 1\n", ".a.b");
    check("a:\n  b: 1\n$0  c: 2\n", ".a.c");
    check("a:\n  b: 1 # no$0te\n  c: 2\n", ".a.b");
    check("a:\n  b: 1\n  # no$0te\n  c: 2\n", ".a");
    check("a:\n  # no$0te\n  b: 1\n", ".a");
    check("a:\n  $0- x\n  - y\n", ".a[0]");
    check("a:\n  - x\n $0 - k: y\n", ".a[1]");
    check("a:\n  - x\n  -$0\n", ".a[1]");
    check("a:\n  - - x\n  $0- - y\n", ".a[1]");
    check("a: |\n  one\n$0\n  two\nb: 1\n", ".a");
    check("a: [x, {k: v$0}]\n", ".a[1].k");
    check("a: [x, {k: v}$0]\n", ".a[1]");
    check("a: [x, {k: v}]$0\n", ".a");
    check("$0# head\na: 1\n", ".");
    check("a: 1\n\n$0", ".");
    check("a: 1\n--$0-\nb: 2\n", ".[1]");
    check("? [x, $0y]\n: 1\n", ".[\"[x, y]\"]");
    check("\"a\\tb\": {200: $0ok}\n", ".[\"a\\tb\"][\"200\"]");
}

#[test]
fn json_offsets() {
    let check = |marked, expected| check_path(Language::Json, marked, expected);
    check("{\n  \"a\": [1, 2],$0\n  \"b\": 3\n}", ".a");
    check("{\n  \"a\": [1, 2],\n$0  \"b\": 3\n}", ".b");
    check("{\n  \"a\": [\n    1\n  $0]\n}", ".a");
    check("{\"a\": 1\n$0}", ".");
    check("[[1],[2,$03]]", ".[1][1]");
    check_path(Language::JsonLines, "{\"id\": $01}\n", ".[0].id");
}

#[test]
fn paths_lead_back_to_their_nodes() {
    let index = yaml("a.b: [{'x/~y': 1}]\n---\n\"q\\\"\": {é: 2}\n");
    for value in ["1", "2"] {
        let node = index
            .documents()
            .flat_map(|document| document.descendants())
            .find(|node| node.value().as_deref() == Some(value))
            .unwrap();
        assert_eq!(index.find(&node.path().to_string()), Some(node));
        assert_eq!(index.find(&node.path().pointer()), Some(node));
    }
    assert_eq!(index.find(".[0][\"a.b\"][0]").unwrap().path().pointer(), "/a.b/0");
    assert_eq!(
        (index.find(".missing"), index.find(".[9]"), index.find(".[\"open")),
        (None, None, None)
    );
}

#[test]
fn kinds_ranges_and_properties() {
    let index = yaml("a: &x !t [1, '2']\nb: *x\nc:\n  - >-\n    one\n    two\n\n# end\n");
    let [a, b, c] = [".a", ".b", ".c"].map(|path| index.find(path).unwrap());
    assert_eq!(
        (a.kind(), a.range(), &*a.raw_value()),
        (Kind::FlowSequence, 3..17, &b"[1, '2']"[..])
    );
    assert_eq!(
        (a.is_anchor(), a.anchor_range(), a.tag().as_deref()),
        (true, Some(3..5), Some("!t"))
    );
    assert_eq!((b.is_alias(), b.resolve_alias(), a.aliases().collect()), (true, Some(a), vec![b]));
    let item = c.first_child().unwrap();
    assert_eq!(
        (c.kind(), item.style(), item.value().as_deref()),
        (Kind::BlockSequence, Some(Style::Folded), Some("one two"))
    );
    assert_eq!(&*c.raw_value(), b"- >-\n    one\n    two");
}

#[test]
fn an_alias_means_the_nearest_earlier_anchor_of_its_document() {
    let index = Index::new("a: &x 1\nb: *x\nc: &x 2\nd: *x\n---\ne: *x\n", Language::Yaml);
    let target = |path| {
        index.find(path).unwrap().resolve_alias().map(|node| node.value().unwrap().into_owned())
    };
    assert_eq!([".b", ".d", ".e"].map(target), [Some("1".into()), Some("2".into()), None]);
    assert_eq!(index.find(".a").unwrap().aliases().count(), 1);
    assert_eq!(Index::build(index.text().as_bytes(), Language::Yaml).unwrap_err().range(), 35..37);
}

#[test]
fn far_items_are_counted_across_segments() {
    let text: String = (0..100_000).map(|n| format!("- n: {n}\n")).collect();
    let index = yaml(&text);
    let node = index.find(".[90000].n").unwrap();
    assert_eq!(
        (node.value().as_deref(), node.path().to_string().as_str()),
        (Some("90000"), ".[90000].n")
    );
    assert_eq!(index.find(".").unwrap().child_count(), 100_000);
}
