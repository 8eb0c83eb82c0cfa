//! CSV and its like.

use semi_ls_tests::{Folder, data, position};
use serde_json::{Value, json};

use crate::support::{brief, folds, names, server, server_with};

const CLEAN: &str = "item,price,note\ncafé,\"1,5\",hot\ntea,\"2,25\",\"two\nlines\"\n";

fn records() -> Value {
    json!([{"item": "café", "price": "1,5", "note": "hot"}, {"item": "tea", "price": "2,25", "note": "two\nlines"}])
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn the_public_suite_gives_its_records() {
    let suite = data("suites/csv");
    let tables = std::fs::read_dir(suite)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "csv"));
    let check = |path: std::path::PathBuf| {
        let expected: Value =
            serde_json::from_slice(&std::fs::read(path.with_extension("json")).unwrap()).unwrap();
        let mut text = std::fs::read_to_string(&path).unwrap();
        // A checkout may have turned the line ends that these files are about into LF.
        if path.to_str().unwrap().ends_with("_crlf.csv") && !text.contains('\r') {
            text = text.replace('\n', "\r\n");
        }
        assert_eq!(
            Folder::with(&[("t.csv", &text)]).run(&["--dump", "json", "t.csv"]).json(),
            expected,
            "{path:?}"
        );
    };
    assert_eq!(tables.map(check).count(), 11);
}

#[test]
fn tables_as_people_save_them_give_the_same_records() {
    let with = |delimiter: &str| {
        "item;price;note\ncafé;1,5;hot\ntea;2,25;\"two\nlines\"\n".replace(';', delimiter)
    };
    let texts = [
        CLEAN.to_owned(),
        with(";"),
        with("\t"),
        with("|"),
        format!("sep=^\n{}", with("^")),
        format!("\u{feff}{}", CLEAN.trim_end()),
        CLEAN.replace("e\n", "e\r\n\r\n").replace("hot\n", "hot\r,,\r  \r"),
        format!("Menu of the week\n\n{CLEAN}"),
        format!("Menu of the week,,\n,,\n{CLEAN}"),
        format!("Exported 3 May, 2024\n\n{}", with(";")),
        format!("Account:,123\nPeriod:,2024\n\n{CLEAN}"),
        format!("# source: the \"till\"\n# a, b, c\n{CLEAN}"),
    ];
    let folder = Folder::with(&[]);
    let utf16 =
        format!("\u{feff}{}", with("\t")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16]) {
        folder.write("t.CSV", &bytes);
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(folder.run(&["--dump", "json", "t.CSV"]).json(), records(), "{shown}");
        assert_eq!(folder.check(&[]), [""; 0], "{shown}");
    }
}

#[test]
fn an_odd_header_is_not_dropped() {
    let cases = [
        ("t.csv", "# of items,name\n1,tea\n", json!([{"# of items": "1", "name": "tea"}])),
        ("t.csv", "url\nhttp://a?x=1;y=2\n", json!([{"url": "http://a?x=1;y=2"}])),
        ("t.tsv", "name\nA, B\nC, D\n", json!([{"name": "A, B"}, {"name": "C, D"}])),
    ];
    for (name, text, records) in cases {
        assert_eq!(Folder::with(&[(name, text)]).run(&["--dump", "json", name]).json(), records);
    }
}

#[test]
fn windows_1252_is_read_with_one_warning() {
    let folder = Folder::with(&[]);
    folder.write("t.csv", b"a,b\n\x93x\x94,caf\xe9\n\x80\x80,1,2\n");
    assert_eq!(folder.check(&[]), ["t.csv:2:1 encoding", "t.csv:3:6 ragged-row"]);
    assert_eq!(folder.run(&["--check", "--ignore", "ragged-row"]).status, 0);
    assert!(folder.run(&["--locate", "t.csv:2:1"]).err.contains("windows-1252"));
    assert_eq!(
        folder.pipe(&["--dump", "json", "--language", "csv", "-"], b"a\n\x80 caf\xe9").json(),
        json!([{"a": "€ café"}])
    );
}

#[test]
fn each_mistake_is_one_finding() {
    let cases = [
        ("a,b,c\n1,2,3\n1,2\n", "3:4 ragged-row", "has 2 fields; expected 3"),
        ("a,b\n1,2,3\n1,2,3\n", "2:5 ragged-row", "has 3 fields; expected 2"),
        ("a,b\n1,\"open\n2,x\n3,\"y\"\n", "2:3 syntax", "never closed"),
        ("a,b\n1,3\" by 4\"\n", "2:4 stray-quote", "within a field"),
        ("a,b,a\n1,2,3\n", "1:5 repeated-column", "`a` repeats"),
        ("Name,,\nAda,1,2\nBob,3,4\n", "1:1 ambiguous-table", "may be the header"),
        ("name\nSmith, John\nDoe, Jane\n", "1:1 ambiguous-table", "may be the header"),
        ("price\n1,5\n2,5\n", "1:1 ambiguous-table", "may be the header"),
    ];
    for (text, first, message) in cases {
        let output = Folder::with(&[("t.csv", text)]).run(&["--check", "--format", "json"]);
        assert_eq!(output.findings()[0], format!("t.csv:{first}"), "{text}");
        assert!(
            output.out.contains(message)
                && output.findings().len() == text.matches("1,2,3\n1,2,3").count() + 1,
            "{output:?}"
        );
    }
    assert_eq!(Folder::with(&[("t.tsv", "a\tb\n1\t3\" wide\n")]).check(&[]), [""; 0]);
}

#[test]
fn the_configuration_settles_the_layout() {
    let toml = "[tables]\n'a.txt' = {delimiter = ':', header = false}\n'b.csv' = {header = 3}\n";
    let folder = Folder::with(&[
        ("semi-ls.toml", toml),
        ("a.txt", "1,5:2\n3:4\n"),
        ("b.csv", "x,y\n\nb,b\n1,2\n"),
    ]);
    assert_eq!(folder.run(&["--dump", "json", "a.txt"]).json(), json!([["1,5", "2"], ["3", "4"]]));
    assert_eq!(folder.run(&["--dump", "json", "b.csv"]).json(), json!([{"b": "1", "b_2": "2"}]));
    assert_eq!(folder.run(&["--locate", "a.txt:2:3"]).out, ".[1][1]\n");
}

#[test]
fn the_editor_knows_the_row_and_the_column() {
    let text = format!("Menu\n{CLEAN}");
    let folder = Folder::with(&[]);
    let (mut client, uri) = (server(&folder), folder.uri("t.csv"));
    client.open(&uri, "csv", &text);
    let place = client.at("semi/locate", &uri, position(&text, "lines"));
    assert_eq!(
        (&place["path"], names(&place["crumbs"])),
        (&json!(".[1].note"), vec!["row 2".to_owned(), "note".to_owned()])
    );
    assert_eq!(
        client.at("textDocument/hover", &uri, position(&text, "hot"))["contents"]["value"],
        ".[0].note\n\nrow 1, note"
    );
    assert_eq!(
        names(&client.about("textDocument/documentSymbol", &uri)),
        ["item", "price", "note"]
    );
    assert_eq!(folds(&mut client, &uri), json!([[4, 5]]));
    assert_eq!(
        client.request("semi/find", json!({"textDocument": {"uri": uri}, "path": ".[1].price"}))["start"],
        position(&text, "\"2,25")
    );

    let range = json!({"start": {"line": 3, "character": 0}, "end": {"line": 9, "character": 0}});
    let tokens = client.request(
        "textDocument/semanticTokens/range",
        json!({"textDocument": {"uri": uri}, "range": range}),
    );
    assert_eq!(tokens["data"], json!([3, 0, 3, 1, 0, 0, 4, 6, 2, 0, 0, 7, 4, 3, 0, 1, 0, 6, 3, 0]));

    client.edit(&uri, &position(&text, "hot"), 0, "x,");
    assert_eq!(brief(&client.diagnostics(&uri)), ["3:14 ragged-row"]);
}

#[test]
fn the_outline_takes_in_records_on_request() {
    let folder = Folder::with(&[]);
    let mut client =
        server_with(&folder, json!({"initializationOptions": {"limits": {"outlineCells": 5}}}));
    client.open("untitled:t", "csv", "a,b\n1,2\n3,4\n");
    assert_eq!(
        names(&client.about("textDocument/documentSymbol", "untitled:t")),
        ["a", "b", "row 1", "a", "b", "row 2", "a"]
    );
}

#[test]
fn comments_and_padded_quotes_make_no_ragged_rows() {
    let folder = Folder::with(&[
        ("comments.csv", "a,b\n1,2\n# the 3\" ones, at last, are in\n#f00,4\n"),
        ("padded.csv", "a,b\n1, \"x, y\"\n2, \"z\"\n3,4,5\n"),
    ]);
    assert_eq!(folder.check(&[]), ["padded.csv:2:3 stray-quote", "padded.csv:4:5 ragged-row"]);
    assert_eq!(
        folder.run(&["--dump", "json", "comments.csv"]).json(),
        json!([{"a": "1", "b": "2"}, {"a": "#f00", "b": "4"}])
    );
}

#[test]
fn a_first_row_of_numbers_is_a_record() {
    let folder = Folder::with(&[("a.csv", "0.5,0.5\n1,2\n")]);
    assert_eq!(
        folder.run(&["--dump", "json", "a.csv"]).json(),
        json!([["0.5", "0.5"], ["1", "2"]])
    );
}

#[test]
fn a_legacy_code_page_is_guessed() {
    let cases: [(&[u8], _, _); 3] = [
        (
            b"\xcc\xee\xf1\xea\xe2\xe0 \xe8 \xee\xe1\xeb\xe0\xf1\xf2\xfc",
            "Москва и область",
            "windows-1251",
        ),
        (
            b"\x93\x8c\x8b\x9e\x82\xcc\x82\xa8\x92\x83\x82\xc6\x95\x5c",
            "東京のお茶と表",
            "Shift_JIS",
        ),
        (b"caf\xe9 cr\xe8me", "café crème", "windows-1252"),
    ];
    for (bytes, text, code_page) in cases {
        let folder = Folder::with(&[]);
        folder.write("a.csv", [b"name,size\n", bytes, b",1\n"].concat());
        assert_eq!(folder.run(&["--dump", "json", "a.csv"]).json()[0]["name"], text);
        let report = folder.run(&["--check", "--format", "concise"]).out;
        assert!(report.lines().count() == 1 && report.contains(code_page), "{report}");
    }
}
