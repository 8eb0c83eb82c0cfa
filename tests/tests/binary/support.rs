//! Short forms of what the server says.

use semi_ls_tests::{Client, Folder};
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

pub(crate) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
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
