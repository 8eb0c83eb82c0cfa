//! The formatting requests.

use semi_ls_tests::{Client, Folder};
use serde_json::{Value, json};

struct Editor {
    folder: Folder,
    client: Client,
}

impl Editor {
    fn start(files: &[(&str, &str)], settings: Value) -> Editor {
        let folder = Folder::with(files);
        let client =
            Client::start(&mut folder.command(&[]), json!({"initializationOptions": settings}));
        Editor { folder, client }
    }

    /// The reply for `text`, from an editor that indents by four.
    fn ask(&mut self, name: &str, text: &str, range: Option<Value>) -> Value {
        let uri = self.folder.uri(name);
        self.client.open(&uri, name.rsplit('.').next().unwrap(), text);
        let method = if range.is_some() { "rangeFormatting" } else { "formatting" };
        let options = json!({"tabSize": 4, "insertSpaces": true});
        let params = json!({"textDocument": {"uri": uri}, "options": options, "range": range});
        let id = self.client.ask(&format!("textDocument/{method}"), params);
        let reply = self.client.reply(id);
        self.client.close(&uri);
        reply
    }

    fn format(&mut self, name: &str, text: &str) -> String {
        apply(text, &self.ask(name, text, None)["result"])
    }
}

fn range(start: [usize; 2], end: [usize; 2]) -> Value {
    let position = |[line, character]: [usize; 2]| json!({"line": line, "character": character});
    json!({"start": position(start), "end": position(end)})
}

/// `text` is ASCII.
fn apply(text: &str, edits: &Value) -> String {
    let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
    let starts: Vec<_> = std::iter::once(0).chain(breaks).collect();
    let number = |value: &Value| value.as_u64().unwrap() as usize;
    let offset =
        |position: &Value| starts[number(&position["line"])] + number(&position["character"]);
    let mut text = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        text.replace_range(range, edit["newText"].as_str().unwrap());
    }
    text
}

#[test]
fn edits_are_minimal_and_keep_the_line_ends() {
    let mut editor = Editor::start(&[], json!({}));
    let edits = &editor.ask("a.yaml", "😀:   1\r\nb: 2", None)["result"];
    let expected = json!([
        {"range": range([0, 4], [0, 6]), "newText": ""},
        {"range": range([1, 4], [1, 4]), "newText": "\r\n"},
    ]);
    assert_eq!(*edits, expected);
    assert_eq!(editor.ask("a.yaml", "a: 1\n", None)["result"], json!([]));
}

#[test]
fn a_range_is_formatted_alone() {
    let (mut editor, text) = (Editor::start(&[], json!({})), "a:   1\nb:   2\nc:   3\n");
    let reply = editor.ask("a.yaml", text, Some(range([1, 0], [2, 0])));
    assert_eq!(apply(text, &reply["result"]), "a:   1\nb: 2\nc:   3\n");
}

#[test]
fn the_edits_of_a_large_file_are_joined() {
    let (mut editor, text) = (Editor::start(&[], json!({})), "-   a\n".repeat(12_000));
    let edits = &editor.ask("a.yaml", &text, None)["result"];
    assert_eq!(edits.as_array().unwrap().len(), 4000);
    assert_eq!(apply(&text, edits), "- a\n".repeat(12_000));
}

#[test]
fn the_editors_options_count_until_the_project_has_its_own() {
    let settings =
        json!({"yaml": {"format": {"singleQuote": true}}, "format": {"bracketSpacing": false}});
    let (mut editor, text) = (Editor::start(&[], settings), "a:\n- {b: \"x\"}\n");
    assert_eq!(editor.format("a.yaml", text), "a:\n    - {b: 'x'}\n");
    editor.folder.write(".prettierrc", "{}");
    assert_eq!(editor.format("a.yaml", text), "a:\n  - { b: \"x\" }\n");
    editor.folder.write(".prettierrc", "tabWidth: wide");
    let error = &editor.ask("a.yaml", text, None)["error"]["message"];
    assert!(error.as_str().unwrap().contains(".prettierrc:1:11"), "{error}");
}

#[test]
fn nothing_is_edited_in_a_broken_ignored_or_switched_off_file() {
    let settings = json!({"languages": {"json": {"formatting": false}}});
    let mut editor = Editor::start(&[(".prettierignore", "skip.yaml")], settings);
    for (name, text) in
        [("a.yaml", "a:   ["), ("skip.yaml", "a:   1"), ("a.json", "[1,2]"), ("a.csv", "a,  b")]
    {
        assert_eq!(editor.ask(name, text, None).get("result"), Some(&Value::Null), "{name}");
    }
}
