//! Faults that users reported against other tools. The expected results are model-labelled.

use semi_ls_tests::Folder;
use serde_json::{Value, json};

use crate::support::{folds, items, names, server, start};

#[test]
fn every_case_gives_its_results() {
    let cases: Vec<Value> =
        serde_json::from_str(include_str!("../../cases/reported.json")).unwrap();
    for case in &cases {
        let [name, language, text] =
            ["name", "language", "text"].map(|field| case[field].as_str().unwrap());
        let folder = Folder::with(&[]);
        let bytes: Vec<u8> = match case["encoding"].as_str() {
            Some("latin-1") => text.chars().map(|c| c as u8).collect(),
            Some("utf-16-le") => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.into(),
        };
        folder.write("case", bytes);

        let found =
            folder.run(&["--check", "--format", "json", "--language", language, "case"]).json();
        let errors = items(&found).iter().filter(|finding| finding["severity"] == "error");
        let errors: Value =
            errors.map(|error| format!("{}:{}", error["line"], error["column"])).collect();
        assert_eq!(errors, case["errors"], "{name}");
        for (place, path) in case["paths"].as_object().into_iter().flatten() {
            assert_eq!(
                folder
                    .run(&["--language", language, "--locate", &format!("case:{place}")])
                    .out
                    .trim(),
                path,
                "{name}"
            );
        }
        if case.get("encoding").is_none() {
            check_in_editor(&folder, case, name);
        }
    }
}

fn check_in_editor(folder: &Folder, case: &Value, name: &str) {
    let (mut client, uri) = (server(folder), folder.uri("case"));
    client.open(&uri, case["language"].as_str().unwrap(), case["text"].as_str().unwrap());
    let errors: Value = client
        .diagnostics(&uri)
        .iter()
        .filter(|found| found["severity"] == 1)
        .map(|found| start(&found["range"]))
        .collect();
    assert_eq!(errors, case["errors"], "{name}");
    if let Some(expected) = case.get("folds") {
        assert_eq!(folds(&mut client, &uri), *expected, "{name}");
    }
    let outline = names(&client.about("textDocument/documentSymbol", &uri));
    assert!(
        items(&case["outline"]).iter().all(|wanted| outline.iter().any(|name| name == wanted)),
        "{name}: {outline:?}"
    );
    for (place, target) in case["definitions"].as_object().into_iter().flatten() {
        let numbers: Vec<u64> = place.split(':').map(|number| number.parse().unwrap()).collect();
        let found = client.at(
            "textDocument/definition",
            &uri,
            json!({"line": numbers[0] - 1, "character": numbers[1] - 1}),
        );
        assert_eq!(
            items(&found).first().map(|location| start(&location["range"])).as_deref(),
            target.as_str(),
            "{name}"
        );
    }
}
