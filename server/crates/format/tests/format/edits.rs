//! Edits for an editor, ranges, and diffs.

use semi_index::Language;
use semi_ls_format::{Options, Rewrite, hunks, rewrite};

/// Formats `text`, or the range between the two `$0` in it.
fn run(text: &str) -> Rewrite {
    let range = text.find("$0").zip(text.rfind("$0")).map(|(start, end)| start..end - 2);
    let text = text.replace("$0", "");
    rewrite(&text, Language::Yaml, &Options::default(), range).unwrap().unwrap()
}

#[test]
fn edits_touch_only_what_changes() {
    let rewrite = run("a:   'x y'\nb:\n- [1,2]\n");
    let edits: Vec<_> = rewrite.replacements().collect();
    assert_eq!(edits, [(3..6, "\""), (9..10, "\""), (14..14, "  "), (19..19, " ")]);
}

#[test]
fn a_range_keeps_to_its_lines() {
    assert_eq!(run("a:   1\n$0b:   2\n$0c:   3\n").text, "a:   1\nb: 2\nc:   3\n");
}

#[test]
fn a_range_grows_to_a_collection_whose_indentation_changes() {
    let rewrite = run("a:   1\nb:\n    x: 1\n    $0y$0: 2\n    z: 3\nc:   3\n");
    assert_eq!(rewrite.text, "a:   1\nb:\n  x: 1\n  y: 2\n  z: 3\nc:   3\n");
}

#[test]
fn a_diff_has_three_lines_of_context() {
    let text = "a:   1\nb: 2\nc: 3\nd: 4\ne: 5\nf: 6\ng: 7\nh: 8\ni: 9";
    let expected = "\
@@ -1,4 +1,4 @@\n-a:   1\n+a: 1\n b: 2\n c: 3\n d: 4\n\
@@ -6,4 +6,4 @@\n f: 6\n g: 7\n h: 8\n-i: 9\n\\ No newline at end of file\n+i: 9\n";
    assert_eq!(hunks(text, &run(text)), expected);
}
