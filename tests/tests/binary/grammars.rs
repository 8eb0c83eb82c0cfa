//! Formats that a grammar describes.

use semi_ls_tests::{Folder, position};
use serde_json::json;

use crate::support::{brief, folds, items, names, server};

const INI: &str = "top = 1\n\n[server]\nhost = é\nport = 80\n\n; remark\n[client]\nretries = 3\n";
const PAIRS: &str = "pairs: (pair, -#a)*. pair: @key, -'=', value. key: [L]+. value: [Nd]+.";

#[test]
fn an_ini_file_has_breadcrumbs_folds_and_one_error() {
    let broken = INI.replace("[client]", "[client");
    let folder = Folder::with(&[
        ("semi-ls.toml", "[grammars]\n'*.ini' = 'ini'"),
        ("a.ini", INI),
        ("b.ini", &broken),
    ]);
    assert_eq!(folder.check(&[]), ["b.ini:8:8 syntax"]);
    assert_eq!(folder.run(&["--locate", "a.ini:5:8"]).out, ".server.port\n");

    let (mut client, uri) = (server(&folder), folder.uri("a.ini"));
    assert_eq!(client.about("semi/language", &uri), "grammar");
    client.open(&uri, "dosini", INI);
    assert_eq!(
        names(&client.at("semi/locate", &uri, position(INI, "80"))["crumbs"]),
        ["server", "port"]
    );
    assert_eq!(folds(&mut client, &uri), json!([[3, 5], [8, 9]]));
    client.edit(&uri, &position(INI, "host"), 8, "no separator here");
    assert_eq!(brief(&client.diagnostics(&uri)), ["4:18 syntax"]);
    assert_eq!(
        names(&client.about("textDocument/documentSymbol", &uri)),
        ["top", "server", "port", "client", "retries"]
    );
    assert_eq!(
        client
            .request("semi/find", json!({"textDocument": {"uri": uri}, "path": ".client.retries"}))
            ["start"],
        position(INI, "retries")
    );
}

#[test]
fn xml_is_dumped_with_the_right_status() {
    let folder = Folder::with(&[
        ("g.ixml", PAIRS),
        ("bad.ixml", "a: 'x'.\nb: c."),
        ("good", "a=1\n"),
        ("wrong", "a=x\n"),
    ]);
    let dump = |grammar, file| folder.run(&["--dump", "xml", "--grammar", grammar, file]);
    assert_eq!(
        dump("g.ixml", "good").out,
        "<pairs><pair key=\"a\"><value>1</value></pair></pairs>\n"
    );
    let [wrong, bad] = [dump("g.ixml", "wrong"), dump("bad.ixml", "good")];
    assert!(wrong.status == 1 && wrong.err.starts_with("wrong:1:3: error: expected"), "{wrong:?}");
    assert!(bad.status == 2 && bad.err.contains("bad.ixml:2:4: S02"), "{bad:?}");
    assert_eq!(folder.check(&[]), ["bad.ixml:2:4 syntax"]);
    assert_eq!(folder.check(&["--grammar", "g.ixml", "good", "wrong"]), ["wrong:1:3 syntax"]);
}

#[test]
fn saving_a_grammar_refreshes_its_documents() {
    let folder = Folder::with(&[
        ("semi-ls.toml", "[grammars]\n'*.pairs' = 'tools/g.ixml'"),
        ("tools/g.ixml", PAIRS),
    ]);
    let (mut client, uri, grammar) =
        (server(&folder), folder.uri("a.pairs"), folder.uri("tools/g.ixml"));
    client.open(&uri, "plaintext", "a=x\n");
    assert_eq!(client.diagnostics(&uri).len(), 1);
    folder.write("tools/g.ixml", PAIRS.replace("Nd", "L"));
    client.diagnostics_where(&uri, |params| items(&params["diagnostics"]).is_empty());
    assert_eq!(
        client.at("semi/locate", &uri, json!({"line": 0, "character": 2}))["path"],
        ".a.value"
    );
    folder.write("tools/g.ixml", "pairs: missing.");
    assert!(
        client.diagnostics_where(&grammar, |_| true)[0]["message"]
            .as_str()
            .unwrap()
            .starts_with("S02")
    );
}
