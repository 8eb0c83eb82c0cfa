//! What only a large text meets: the outline near the cursor, messages that are read as they come, and
//! verdicts that are remembered.

use semi_ls_tests::{Folder, position};
use serde_json::json;

use crate::support::{names, server, server_with};

fn documents(count: usize) -> String {
    (0..count)
        .map(|n| format!("---\r\nname: \"é😀{n}\"\r\nspec:\r\n  deep:\r\n    key{n}: 1\r\n"))
        .collect()
}

#[test]
fn a_cut_outline_has_all_detail_near_its_focus() {
    let (folder, text) = (Folder::with(&[]), documents(10_000));
    let mut client =
        server_with(&folder, json!({"initializationOptions": {"limits": {"outlineSymbols": 2}}}));
    client.open("untitled:a", "yaml", &text);
    let place = position(&text, "key9000");
    let params =
        json!({"textDocument": {"uri": "untitled:a"}, "focus": [{"start": place, "end": place}]});
    let outline = client.request("semi/outline", params.clone());
    assert_eq!(outline["isComplete"], false);
    assert_eq!(
        names(&outline["symbols"]),
        ["[0] é😀0", "[1] é😀1", "[9000] é😀9000", "spec", "deep", "key9000"]
    );

    client.change("untitled:a", json!([{"text": "a: 1"}]));
    let outline = client.request("semi/outline", params);
    assert!(outline["isComplete"] == true && names(&outline["symbols"]) == ["a"], "{outline}");
}

#[test]
fn a_large_text_is_the_same_whether_it_is_opened_replaced_or_pasted() {
    let (folder, text) = (Folder::with(&[]), documents(6000));
    let mut client = server(&folder);
    client.open("untitled:opened", "yaml", &text);
    client.open("untitled:replaced", "yaml", "");
    client.change("untitled:replaced", json!([{"text": text}]));
    client.open("untitled:pasted", "yaml", "");
    client.edit("untitled:pasted", &position("", ""), 0, &text);
    let [opened, replaced, pasted] = ["untitled:opened", "untitled:replaced", "untitled:pasted"]
        .map(|uri| client.about("textDocument/documentSymbol", uri));
    assert_eq!(opened[5999]["selectionRange"]["start"], position(&text, "\"é😀5999"));
    assert!(opened == replaced && opened == pasted);
}

#[test]
fn a_large_object_is_judged_anew_unless_its_text_is_the_same_and_flawless() {
    let object = |size: &str| {
        let filler: String = (0..2000).map(|n| format!("  key{n}: text\n")).collect();
        format!(
            "apiVersion: v1\nkind: ConfigMap\nmetadata: {{name: a}}\ndata:\n  size: {size}\n{filler}"
        )
    };
    let (good, bad) = (object("x"), object("1"));
    let names = ["a.yaml", "b.yaml", "c.yaml", "d.yaml", "testdata/e.yaml"];
    let folder =
        Folder::with(&Vec::from_iter(names.into_iter().zip([&*good, &good, &bad, &bad, &bad])));
    assert_eq!(
        folder.verdicts(&[]),
        ["c.yaml:5 error", "d.yaml:5 error", "testdata/e.yaml:5 warning"]
    );
}
