//! `semi-ls.toml`, and comments that switch rules off.

use semi_ls_tests::Folder;

use crate::support::{brief, items, server};

const BAD: &str = "a: no\na: 2\n";

#[test]
fn the_nearest_configuration_applies() {
    let outer = "version = 1\nexclude = ['vendor', './top.yaml']\n[rules]\nambiguous-boolean = 'error'\n[languages]\n'*.conf' = 'yaml'\n'data/*.conf' = 'json'\n";
    let folder = Folder::with(&[
        ("semi-ls.toml", outer),
        ("inner/semi-ls.toml", "[rules]\nduplicate-key = 'off'\n"),
        ("data/x.conf", "[1,]"),
    ]);
    ["top.yaml", "sub/vendor/a.yaml", "inner/a.yaml", "sub/app.conf"]
        .iter()
        .for_each(|name| folder.write(name, BAD));
    assert_eq!(
        folder.check(&[]),
        [
            "data/x.conf:1:3 syntax",
            "sub/app.conf:1:4 ambiguous-boolean",
            "sub/app.conf:2:1 duplicate-key"
        ]
    );
    assert_eq!(folder.check(&["top.yaml", "sub/../sub/vendor/a.yaml"]), [""; 0]);
}

#[test]
fn a_mistake_in_the_configuration_is_placed() {
    let cases = [
        ("exlude = []", "1:1: unknown key `exlude`; did you mean `exclude`?"),
        ("[rules]\n syntx = 'off'", "2:2: unknown rule `syntx`; did you mean `syntax`?"),
        ("[rules]\nsyntax = 'loud'", "2:10: unknown severity `loud`; expected one of `error`"),
        ("[languages]\n'a[' = 'yaml'", "2:1: "),
        ("exclude = [1]", "1:12: expected a string"),
        ("version = 2", "1:11: this semi-ls reads version 1"),
        ("[rules", "1:7: "),
    ];
    for (text, expected) in cases {
        let output = Folder::with(&[("semi-ls.toml", text), ("a.yaml", ""), ("b.yaml", "")])
            .run(&["--check"]);
        assert!(
            output.status == 2
                && output.err.matches(&format!("semi-ls.toml:{expected}")).count() == 1,
            "{output:?}"
        );
    }
}

#[test]
fn the_editor_follows_the_configuration() {
    let folder = Folder::with(&[]);
    let (mut client, uri) = (server(&folder), folder.uri("sub/a.yaml"));
    client.open(&uri, "yaml", BAD);
    assert_eq!(brief(&client.diagnostics(&uri)), ["2:1 duplicate-key"]);
    folder.write("semi-ls.toml", "[rules]\nambiguous-boolean = 'hint'\nduplicate-key = 'off'\n");
    let changed = client.diagnostics_where(&uri, |params| {
        items(&params["diagnostics"]).iter().all(|found| found["severity"] == 4)
    });
    assert_eq!(brief(&changed), ["1:4 ambiguous-boolean"]);
    folder.write("semi-ls.toml", "rulez = 1");
    let shown = client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(shown["params"]["message"].as_str().unwrap().contains("did you mean `rules`?"));
}

#[test]
fn comments_switch_rules_off() {
    let yaml = "a: 1\na: 2 # semi-ls: disable-line duplicate-key -- on purpose\n# semi-ls: disable-next-line\na: *x\n\
                b: |\n  # semi-ls: disable-file\na: *y # semi-ls: disable-line syntax, undefined-alias\n";
    let jsonc = "/* semi-ls: disable-file duplicate-key */\n{\"a\": 1, \"a\": 2}";
    assert_eq!(
        Folder::with(&[("a.yaml", yaml), ("b.jsonc", jsonc)]).check(&[]),
        ["a.yaml:7:1 duplicate-key"]
    );
}

#[test]
fn suppressed_findings_do_not_count_toward_the_cap() {
    let text =
        format!("a: 0\n{}a: 2\n", "a: 1 # semi-ls: disable-line duplicate-key\n".repeat(2001));
    let folder = Folder::with(&[("a.yaml", &text)]);
    assert_eq!(folder.check(&[]), ["a.yaml:2003:1 duplicate-key"]);

    let (mut client, uri) = (server(&folder), folder.uri("a.yaml"));
    client.open(&uri, "yaml", &text);
    assert_eq!(brief(&client.diagnostics(&uri)), ["2003:1 duplicate-key"]);
}
