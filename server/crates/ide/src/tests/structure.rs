//! The outline, folds, selections and hovers.

use expect_test::expect;
use semi_index::Language::{Json, Jsonc, Yaml};

use super::{folds_of, outline_of, parse, symbols};
use crate::{completion, hover, outline::locate, selection::selections};

#[test]
fn items_show_their_index_and_name() {
    let text = "crew:\n  - id: 7\n    name: cook\n  - # none\n    id: 8\n  - 1.5\n\"\": |\n  text\n? [a]\n: &x\n\"a\\nb\": *x\n";
    expect![[r#"
        crew (Sequence 0..59)
          [0] cook (Mapping 8..30)
            id = 7 (Number 10..15)
            name = cook (String 20..30)
          [1] 8 (Mapping 33..51)
            id = 8 (Number 46..51)
          [2] = 1.5 (Number 54..59)
        "" (String 60..72)
        [a] = &x (String 75..83)
        a\nb = *x (Alias 84..94)
    "#]]
    .assert_eq(&outline_of(&parse(Yaml, text).0, usize::MAX));
}

#[test]
fn objects_go_by_kind_and_name() {
    let text = "apiVersion: v1\nkind: List\nitems:\n- apiVersion: v1\n  kind: Pod\n  metadata: {name: web, namespace: shop}\n  spec:\n    containers: [{name: main}]\n---\nplain\n";
    expect![[r#"
        List (Document 0..141)
          apiVersion = v1 (String 0..14)
          kind = List (String 15..25)
          items (Sequence 26..141)
            Pod/web = shop (Document 33..141)
              apiVersion = v1 (String 35..49)
              kind = Pod (String 52..61)
              metadata (Mapping 64..102)
                name = web (String 75..84)
                namespace = shop (String 86..101)
              spec (Mapping 105..141)
                containers (Sequence 115..141)
                  main = [0] (Mapping 128..140)
                    name = main (String 129..139)
        [1] = plain (Document 142..151)
    "#]]
    .assert_eq(&outline_of(&parse(Yaml, text).0, usize::MAX));
}

#[test]
fn a_document_is_selected_at_its_name() {
    let text = "---\napiVersion: v1\nkind: Pod\nmetadata:\n  name: web\n---\napiVersion: v1\nkind: List\n---\nsize: 1\nid: box\n---\nsize: 2\n";
    let outline = symbols(&parse(Yaml, text).0, 4);
    let selected: Vec<_> = outline.symbols().map(|symbol| &text[symbol.label.selection]).collect();
    assert_eq!(selected, ["web", "List", "box", "-"]);
}

#[test]
fn crumbs_are_named_as_in_the_outline() {
    let (document, offset) = parse(Json, r#"{"a": [0, {"name": "n", "b": $0true}]}"#);
    let names: Vec<_> =
        locate(&document, offset).crumbs.into_iter().map(|crumb| crumb.label.name).collect();
    assert_eq!(names, ["a", "[1] n", "b"]);
}

#[test]
fn folds_of_nodes_comments_and_regions() {
    let yaml = "# one\n# two\n#region r\na:\n  - x: |\n      # text\n      # text\n\n  - [\n     1]\n# endregion\nb: 1 # no\n# fold\n";
    assert_eq!(
        folds_of(&parse(Yaml, yaml).0, usize::MAX),
        [(1, 2), (3, 11), (4, 10), (5, 7), (9, 10)]
    );
    assert_eq!(folds_of(&parse(Yaml, yaml).0, 3), [(1, 2), (3, 11), (4, 10)]);
    let jsonc = "/* a\n */\n{\n  \"a\": [{\n    \"b\": 1\n  }],\n  \"c\": {\n  }\n}\n";
    assert_eq!(folds_of(&parse(Jsonc, jsonc).0, usize::MAX), [(1, 2), (3, 8), (4, 5)]);
}

#[test]
fn selections_grow_by_one_level() {
    let (document, offset) = parse(Yaml, "a:\n  - k: &n 'v$0w'\n    l: 1\nb: 2\n");
    let texts: Vec<_> = selections(&document, offset)
        .into_iter()
        .map(|range| document.text().string(range))
        .collect();
    expect![[r#"
        [
            "vw",
            "'vw'",
            "&n 'vw'",
            "k: &n 'vw'",
            "k: &n 'vw'\n    l: 1",
            "- k: &n 'vw'\n    l: 1",
            "a:\n  - k: &n 'vw'\n    l: 1",
            "a:\n  - k: &n 'vw'\n    l: 1\nb: 2",
        ]
    "#]]
    .assert_debug_eq(&texts);
}

#[test]
fn only_tokens_have_hovers() {
    let has_hover = |marked| {
        let (document, offset) = parse(Yaml, marked);
        hover::hover(&document, offset).is_some()
    };
    assert_eq!(
        ["a: $0b", "$0a: b", "a:$0 b", "a: b # $0c", "a:\n # $0c\n b: 1"].map(has_hover),
        [true, true, false, false, false]
    );
}

#[test]
fn anchors_are_offered_only_for_an_alias() {
    let offered = |marked| {
        let (document, offset) = parse(Yaml, marked);
        completion::anchors(&document, offset).unwrap_or_default().len()
    };
    assert_eq!(
        ["a: &x 1\nb: *$0", "a: &x 1\nb: [1, *y$0]", "a: &x\n  b: *$0\nc: &y 1"].map(offered),
        [1; 3]
    );
    assert_eq!(
        ["a: &x 1\nb: 2 *$0", "a: &x 1\nb: \" *$0\"", "a: &x 1 # *$0", "a: &x 1\n---\nb: *$0"]
            .map(offered),
        [0; 4]
    );
}
