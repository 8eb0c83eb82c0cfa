//! A syntax error is reported at its cause, and named for what it is.

use semi_ls_tests::Folder;

use crate::support::place_of;

#[test]
fn each_slip_is_one_error_at_its_cause() {
    let cases = [
        ("yaml", "a:\n   $0b: 1\n  c: 2\nd:\n  e: 1\n", "indented by 3; expected 2"),
        ("yaml", "a:\n $0b:\n    c: 1\n  d: 2\n", "indented by 1; expected 2"),
        ("yaml", "a:\n    b: 1\n   $0c: 2\nd:\n    e: 1\n", "indented by 3; expected 4"),
        ("yaml", " $0a: 1\nb: 2\n", "indented by 1; expected 0"),
        ("yaml", "a:\n $0- b\n- c\n- d\n", "indented by 1; expected 0"),
        ("yaml", "a:\n  $0-b: 1\n    c: 2\n  - b: 3\n", "missing space after this `-`"),
        ("yaml", "a: 1\nb:$0\u{a0}2\nc:\u{a0}3\n", "no-break space"),
        ("yaml", "$0```yaml\na: 1\n```\n", "Markdown code fence"),
        ("json", "$0```json\n{\"a\": 1}\n```\n", "Markdown code fence"),
        ("json", "{\n$0\u{a0}\u{a0}\"a\": 1,\n\u{a0}\u{a0}\"b\": 2\n}", "no-break space"),
        ("json", "[1, $0NaN]", "no NaN or Infinity"),
        ("json", "[1, $0-Infinity]", "no NaN or Infinity"),
        ("json", "{\n  \"a\": $0{\n    \"b\": 1,\n  \"c\": 2\n}\n", "never closed"),
        ("json", "{\n  \"a\": $0{\"b\": 1,\n  \"c\": 2\n}\n", "never closed"),
        ("json", "{\n  \"a\":$0\n    \"b\": 1\n  },\n  \"c\": 2\n}\n", "missing `{` here"),
        ("json", "[\n  $0\n    \"b\": 1\n  }\n]\n", "missing `{` here"),
    ];
    let (folder, mut expected) = (Folder::with(&[]), Vec::new());
    for (number, (extension, marked, words)) in cases.into_iter().enumerate() {
        let name = format!("{number:02}.{extension}");
        folder.write(&name, marked.replace("$0", ""));
        expected.push((
            format!("{name}:{}: error", place_of(&marked.replace("$0", "\0"), "\0")),
            words,
        ));
    }
    let report = folder.run(&["--check", "--format", "concise"]).out;
    let is_expected = |(line, (place, words)): (&str, &(String, &str))| {
        line.starts_with(place) && line.contains(words)
    };
    assert!(
        report.lines().count() == expected.len() && report.lines().zip(&expected).all(is_expected),
        "{report}\n{expected:#?}"
    );
}
