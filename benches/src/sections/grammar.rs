//! The Invisible XML interpreter.

use semi_index::{Grammar, Index};
use semi_ls_benches::{Sample, generate};
use semi_ls_tests::{Client, Folder, peak_memory};
use serde_json::json;

use crate::measure::{megabytes, millis, race, row, table, timer, times};

/// Simple enough for the peer, which does not accept the built-in one.
const COMMON: &str = r#"ini: section+.
section: -"[", name, -"]", -#a, entry*.
entry: key, -" = ", value, -#a.
@name: ["a"-"z"; "0"-"9"; "_"]+.
@key: ["a"-"z"; "0"-"9"; "_"]+.
value: ["a"-"z"; "0"-"9"; " /._"]+.
"#;

pub(super) fn run(_: &[Sample]) {
    let (ours, built_in) = (Grammar::new(COMMON).unwrap(), Grammar::builtin("ini").unwrap());
    let theirs = rustixml::NativeParser::new(rustixml::parse_ixml_grammar(COMMON).unwrap());
    let folder = Folder::with(&[("semi-ls.toml", "[grammars]\n'*.ini' = 'ini'")]);
    table(&[
        "INI",
        "Index, built-in grammar",
        "Server's peak memory",
        "XML, common grammar",
        "rustixml",
        "Ratio",
    ]);
    for kilobytes in [100, 300, 1000] {
        let text = generate::ini(kilobytes * 1000);
        let index = timer(|| Index::from_grammar(&text[..], &built_in, &|| false));
        let [index, xml, peer] = race([
            index,
            timer(|| ours.to_xml(&text).unwrap()),
            timer(|| theirs.parse(&text).unwrap()),
        ]);
        let mut client = Client::start(&mut folder.command(&[]), json!({}));
        client.open(&folder.uri("a.ini"), "", &text);
        assert!(client.diagnostics(&folder.uri("a.ini")).is_empty());
        let memory = megabytes(peak_memory(client.id()).unwrap_or(0) as f64);
        row(
            &format!("{kilobytes} KB"),
            [millis(index), memory, millis(xml), millis(peer), times(peer / xml)],
        );
    }
}
