//! Days of editing, in a minute: the answers do not drift, and the memory does not grow.

use semi_ls_tests::{Client, Folder, current_memory};
use serde_json::{Value, json};

use crate::support::{items, server_with};

const DOCUMENTS: usize = 50;
const TYPED: &[&str] = &[
    "a",
    "é",
    "😀",
    " ",
    "  ",
    "\n",
    "\r\n",
    "\r",
    ": ",
    "- ",
    ",",
    "\"",
    "'",
    "[",
    "]",
    "{",
    "}",
    "#",
    "&x ",
    "*x",
    "|",
    "\t",
    "---\n",
    "{{ if .a }}",
    "{{ end }}",
    "key: value\n",
    "name: web\n",
    "=",
];
const KINDS: &[(&str, &str)] = &[
    (
        "yaml",
        "---\napiVersion: v1\nkind: Pod\nmetadata: &x {name: web}\nspec:\n  containers:\n    - name: main\n      args: [a, \"b\"]\n",
    ),
    ("json", "[{\"name\": \"web\", \"list\": [1, 2]},\n0]\n"),
    ("jsonl", "{\"id\": 1, \"tags\": [\"a\"]}\n"),
    ("csv", "item,note\ntea,\"hot, strong\"\n"),
    ("helm", "{{ if .a }}\nkey: {{ .b }}\n{{ end }}\n---\n"),
    ("ini", "[section]\nkey = value\n"),
];
const AT_POSITION: &[&str] =
    &["hover", "completion", "definition", "references", "documentHighlight", "prepareRename"];

struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % end
    }
}

/// The position of a character's start, which is moved out of the middle of a CRLF.
fn place(text: &str, offset: usize) -> (usize, Value) {
    let mut offset = text.floor_char_boundary(offset);
    offset -= usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'));
    let before = &text[..offset];
    let line = before.bytes().filter(|byte| b"\r\n".contains(byte)).count()
        - before.matches("\r\n").count();
    (
        offset,
        json!({"line": line, "character": before.rsplit(['\n', '\r']).next().unwrap().encode_utf16().count()}),
    )
}

fn answers(client: &mut Client, uri: &str) -> [Value; 3] {
    ["documentSymbol", "foldingRange", "diagnostic"]
        .map(|method| client.about(&format!("textDocument/{method}"), uri))
}

/// The edits that formatting, a rename, a fix or a completion makes to the document at `uri`.
fn ask_for_edits(client: &mut Client, uri: &str, range: Value, choice: usize) -> Vec<Value> {
    let (method, only) = [
        ("formatting", None),
        ("rangeFormatting", None),
        ("rename", None),
        ("completion", None),
        ("codeAction", Some(["quickfix"])),
        ("codeAction", Some(["source.fixAll"])),
    ][choice];
    let params = json!({
        "textDocument": {"uri": uri},
        "position": range["start"],
        "range": range,
        "newName": "renamed",
        "options": {"tabSize": 2, "insertSpaces": true},
        "context": {"diagnostics": [], "only": only},
    });
    let id = client.ask(&format!("textDocument/{method}"), params);
    let reply = client.reply(id);
    // A refusal has its own code. Any other error is a fault of the server.
    assert!(reply["error"].is_null() || reply["error"]["code"] == -32803, "{method}: {reply}");
    let result = &reply["result"];
    match method {
        "rename" => items(&result["changes"][uri]).to_vec(),
        "codeAction" => items(&result[0]["edit"]["changes"][uri]).to_vec(),
        "completion" => {
            Vec::from_iter(result.get("items").unwrap_or(result)[0].get("textEdit").cloned())
        }
        _ => items(result).to_vec(),
    }
}

/// Makes `edits` as an editor would. Each must lie within its lines, and none may overlap another.
fn apply(client: &mut Client, uri: &str, text: &mut String, edits: &[Value]) {
    let breaks =
        text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    let line_starts = Vec::from_iter([0].into_iter().chain(breaks.map(|(at, _)| at + 1)));
    let offset = |position: &Value| {
        let [line, column] =
            ["line", "character"].map(|field| position[field].as_u64().unwrap() as usize);
        let own = text[line_starts[line]..].split(['\n', '\r']).next().unwrap();
        let units = Vec::from_iter(own.encode_utf16().take(column));
        assert_eq!(units.len(), column, "{position} is past the end of {own:?}");
        line_starts[line] + String::from_utf16(&units).unwrap().len()
    };
    let placed = edits
        .iter()
        .map(|edit| (offset(&edit["range"]["start"])..offset(&edit["range"]["end"]), edit));
    let mut edits = Vec::from_iter(placed);
    edits.sort_by_key(|(range, _)| range.start);
    assert!(edits.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start), "{edits:?}");
    let changes = edits.into_iter().rev().map(|(range, edit)| {
        text.replace_range(range, edit["newText"].as_str().unwrap());
        json!({"range": edit["range"], "text": edit["newText"]})
    });
    client.change(uri, changes.collect());
}

/// `SEMI_LS_FULL_SIZE` asks for 100,000 steps.
#[test]
fn random_edits_and_requests_leave_no_trace() {
    let steps = if std::env::var_os("SEMI_LS_FULL_SIZE").is_some() { 100_000 } else { 5000 };
    let folder = Folder::with(&[(
        "semi-ls.toml",
        "rules.trailing-spaces = 'warning'\nrules.colons = 'warning'\ngrammars.'*.ini' = 'ini'",
    )]);
    let start =
        || server_with(&folder, json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    let kind = |number: usize| KINDS[number % KINDS.len()];
    let uri = |number: usize| folder.uri(&format!("{number}.{}", kind(number).0));
    // One document spans several segments.
    let fresh =
        |number: usize| kind(number).1.repeat(if number == 0 { 700 } else { 1 + number / 3 });
    let (mut client, mut random) = (start(), Random(1));
    let mut texts: Vec<_> = (0..DOCUMENTS).map(fresh).collect();
    texts
        .iter()
        .enumerate()
        .for_each(|(number, text)| client.open(&uri(number), kind(number).0, text));

    let mut memory = Vec::new();
    for step in 0..steps {
        let number = random.below(DOCUMENTS);
        let (text, uri) = (&mut texts[number], uri(number));
        let (from, start) = place(text, random.below(text.len() + 1));
        match random.below(100) {
            0 => {
                client.close(&uri);
                *text = fresh(number);
                client.open(&uri, kind(number).0, text);
            }
            1..=3 => drop(answers(&mut client, &uri)),
            4..=19 => drop(client.at(
                &format!("textDocument/{}", AT_POSITION[random.below(AT_POSITION.len())]),
                &uri,
                start,
            )),
            30..=37 => {
                let range = json!({"start": start, "end": place(text, from + random.below(200)).1});
                let edits = ask_for_edits(&mut client, &uri, range, random.below(6));
                apply(&mut client, &uri, text, &edits);
            }
            20..=29 => assert!(client.at("semi/locate", &uri, start)["path"].is_string()),
            _ => {
                let ((to, end), typed) =
                    (place(text, from + random.below(8)), TYPED[random.below(TYPED.len())]);
                text.replace_range(from..to, typed);
                client
                    .change(&uri, json!([{"range": {"start": start, "end": end}, "text": typed}]));
            }
        }
        if (step + 1) % (steps / 4) == 0 {
            memory.extend(current_memory(client.id()));
        }
    }

    let mut second = start();
    texts
        .iter()
        .enumerate()
        .for_each(|(number, text)| second.open(&uri(number), kind(number).0, text));
    for (number, text) in texts.iter().enumerate() {
        assert_eq!(
            answers(&mut client, &uri(number)),
            answers(&mut second, &uri(number)),
            "{text:?}"
        );
    }
    println!("memory at each quarter: {memory:?}");
    // What the allocator keeps for each thread comes and goes, by some megabytes.
    assert!(memory.iter().all(|&later| later < memory[0] + (12 << 20)), "{memory:?}");
}
