//! Short forms of what the server says.

use semi_ls_tests::{Client, Folder, position};
use serde_json::{Value, json};

/// A server with `folder` as its workspace.
pub(crate) fn server(folder: &Folder) -> Client {
    server_with(folder, json!({}))
}

pub(crate) fn server_with(folder: &Folder, mut params: Value) -> Client {
    params["rootUri"] = folder.uri("").into();
    Client::start(&mut folder.command(&["--stdio"]), params)
}

/// `line:column` of a range's start, counted from 1.
pub(crate) fn start(range: &Value) -> String {
    let number = |field: &str| range["start"][field].as_u64().unwrap() + 1;
    format!("{}:{}", number("line"), number("character"))
}

/// `line:column rule` for each.
pub(crate) fn brief(diagnostics: &[Value]) -> Vec<String> {
    diagnostics
        .iter()
        .map(|found| format!("{} {}", start(&found["range"]), found["code"].as_str().unwrap()))
        .collect()
}

/// Waits until the diagnostics that are published for `uri` are `expected`, in [`brief`] form.
pub(crate) fn await_findings(client: &mut Client, uri: &str, expected: &[&str]) {
    client.diagnostics_where(uri, |params| brief(items(&params["diagnostics"])) == expected);
}

pub(crate) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// `file:line:column` for each location, with the file's path within `folder`.
pub(crate) fn places(folder: &Folder, locations: &Value) -> Vec<String> {
    let place = |location: &Value| {
        format!(
            "{}:{}",
            location["uri"].as_str().unwrap().strip_prefix(&folder.uri("")).unwrap(),
            start(&location["range"])
        )
    };
    items(locations).iter().map(place).collect()
}

/// `line:column` of `needle` in `text`, counted from 1.
pub(crate) fn place_of(text: &str, needle: &str) -> String {
    start(&json!({"start": position(text, needle)}))
}

/// Checks the way from `from` to `to`, and back. Each is a file and a needle in it. Only the file
/// that is asked about is open.
#[track_caller]
pub(crate) fn check_link(
    client: &mut Client,
    folder: &Folder,
    from: (&str, &str),
    to: (&str, &str),
) {
    let text = |file| std::fs::read_to_string(folder.path(file)).unwrap();
    for (method, (file, needle), (other, target)) in
        [("definition", from, to), ("references", to, from)]
    {
        let uri = folder.uri(file);
        client.open(&uri, "", &text(file));
        let found = places(
            folder,
            &client.at(&format!("textDocument/{method}"), &uri, position(&text(file), needle)),
        );
        let expected = format!("{other}:{}", place_of(&text(other), target));
        assert!(
            if method == "definition" { found == [&*expected] } else { found.contains(&expected) },
            "{method} of {needle}: {found:?}, not {expected}"
        );
        client.close(&uri);
    }
}

/// The names in an outline, in order.
pub(crate) fn names(symbols: &Value) -> Vec<String> {
    let with_children = |symbol: &Value| {
        [vec![symbol["name"].as_str().unwrap().to_owned()], names(&symbol["children"])].concat()
    };
    items(symbols).iter().flat_map(with_children).collect()
}

/// First and last lines, counted from 1.
pub(crate) fn folds(client: &mut Client, uri: &str) -> Value {
    let lines = |fold: &Value| {
        json!(["startLine", "endLine"].map(|field| fold[field].as_u64().unwrap() + 1))
    };
    items(&client.about("textDocument/foldingRange", uri)).iter().map(lines).collect()
}

/// Opens the file `name` with the text `marked`. Returns its URI, and the position of `$0`.
pub(crate) fn open_marked(
    client: &mut Client,
    folder: &Folder,
    name: &str,
    marked: &str,
) -> (String, Value) {
    let uri = folder.uri(name);
    client.open(&uri, "", &marked.replace("$0", ""));
    (uri, position(&marked.replace("$0", "\0"), "\0"))
}

/// `text` after some `TextEdit`s. Their lines must be ASCII up to them.
pub(crate) fn edited<'a>(text: &str, edits: impl IntoIterator<Item = &'a Value>) -> String {
    let offset = |at: &Value| {
        let [line, column] =
            ["line", "character"].map(|field| at[field].as_u64().unwrap() as usize);
        text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    };
    let mut edits: Vec<_> = edits.into_iter().collect();
    edits.sort_by_key(|edit| offset(&edit["range"]["start"]));
    let mut result = text.to_owned();
    for edit in edits.into_iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}
