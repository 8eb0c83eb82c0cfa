//! `--fmt`: which files it writes, how it writes them, and what it prints.

use std::fs;

use semi_ls_tests::Folder;

const UGLY: &str = "a:   'x'\n";
const PRETTY: &str = "a: \"x\"\n";

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn a_folder_is_formatted_in_place_and_only_changed_files_are_written() {
    let folder = Folder::with(&[
        ("a.yaml", UGLY),
        ("done.yaml", PRETTY),
        ("sub/b.json", "[1,2]"),
        ("log.jsonl", "{\"a\":1 }\n"),
        ("table.csv", "a,  b\n"),
        ("node_modules/p/c.yaml", UGLY),
    ]);
    let modified = || fs::metadata(folder.path("done.yaml")).unwrap().modified().unwrap();
    let before = modified();
    let output = folder.run(&["--fmt"]);
    assert_eq!((output.status, &*output.out), (0, ""));
    assert_eq!(output.err, "3 files changed, 1 file already formatted.\n");
    assert_eq!(modified(), before);
    let texts = ["a.yaml", "sub/b.json", "log.jsonl", "table.csv", "node_modules/p/c.yaml"];
    let expected = [PRETTY, "[1, 2]\n", "{\"a\":1}\n", "a,  b\n", UGLY];
    assert_eq!(texts.map(|name| read(&folder, name)), expected);
    assert_eq!(folder.run(&["--fmt", "--diff"]).status, 0);
}

#[test]
fn a_json_file_with_comments_is_formatted_unless_the_language_is_stated() {
    let folder = Folder::with(&[("a.json", "[1, // one\n2,]")]);
    assert_eq!(folder.run(&["--fmt", "--language=json", "a.json"]).status, 1);
    assert_eq!(folder.run(&["--fmt"]).status, 0);
    assert_eq!(read(&folder, "a.json"), "[\n  1, // one\n  2\n]\n");
}

#[test]
fn a_diff_writes_nothing_and_fails() {
    let folder = Folder::with(&[("sub/a.yaml", UGLY)]);
    let output = folder.run(&["--fmt", "--diff"]);
    let diff = "--- a/sub/a.yaml\n+++ b/sub/a.yaml\n@@ -1 +1 @@\n-a:   'x'\n+a: \"x\"\n";
    assert_eq!((output.status, &*output.out, &*output.err), (1, diff, "1 file would change.\n"));
    assert_eq!(read(&folder, "sub/a.yaml"), UGLY);
    assert_eq!(folder.run(&["--diff"]).status, 2);
}

#[test]
fn a_diff_in_a_runners_log_holds_no_command() {
    let folder = Folder::with(&[("a.yaml", "a:   |\n  ::error::x ##[group]\n")]);
    let mut command = folder.command(&["--fmt", "--diff"]);
    let output = semi_ls_tests::Output::of(command.env("GITHUB_ACTIONS", "true"), b"");
    assert!(output.out.ends_with("\n./   ::error::x ##⁅group]\n"), "{output:?}");
}

#[test]
fn broken_files_and_templates_are_named_and_left_alone() {
    let files = [
        ("chart/Chart.yaml", "name: c\n"),
        ("chart/templates/t.yaml", "{{ if .x }}\na:   1\n{{ end }}\n"),
        ("guess.yaml", "a:   {{ b }}\n"),
    ];
    let folder = Folder::with(&files);
    let output = folder.run(&["--fmt"]);
    assert_eq!(output.status, 0, "{output:?}");
    for (name, text) in &files[1..] {
        assert!(output.err.contains(&format!("semi-ls: {name}")), "{output:?}");
        assert_eq!(read(&folder, name), *text);
    }

    folder.write("broken.json", "[1,\n  2 3]");
    folder.write("latin.yaml", b"a:   caf\xe9\n");
    folder.write("z.yaml", UGLY);
    let output = folder.run(&["--fmt"]);
    assert_eq!(output.status, 1);
    assert!(output.err.contains("broken.json:2:"), "{output:?}");
    assert!(output.err.contains("latin.yaml:1:9: not formatted: these bytes are not UTF-8"));
    assert_eq!([read(&folder, "broken.json"), read(&folder, "z.yaml")], ["[1,\n  2 3]", PRETTY]);
    assert_eq!(folder.run(&["--fmt", "missing.yaml"]).status, 2);
}

#[test]
fn standard_input_goes_to_standard_output_under_the_given_name() {
    let folder = Folder::with(&[("sub/.prettierrc", "tabWidth: 4"), (".prettierignore", "skip.*")]);
    let pipe = |args: &[&str], text: &str| {
        let output = folder.pipe(&[&["--fmt"], args].concat(), text.as_bytes());
        (output.status, output.out)
    };
    assert_eq!(pipe(&["-"], UGLY), (0, PRETTY.into()));
    let named = pipe(&["--stdin-filename", "sub/new.json"], "{\n\"a\":1}");
    assert_eq!(named, (0, "{\n    \"a\": 1\n}\n".into()));
    assert_eq!(pipe(&["-", "--stdin-filename", "skip.yaml"], UGLY), (0, UGLY.into()));
    assert_eq!(pipe(&["-"], "a:   [\n"), (1, "a:   [\n".into()));
    let (status, diff) = pipe(&["--diff", "--stdin-filename", "x.yaml", "-"], UGLY);
    assert!(status == 1 && diff.starts_with("--- a/x.yaml\n"), "{diff}");
}

#[test]
fn check_takes_a_name_for_standard_input_too() {
    let args = ["--check", "--format=json", "--stdin-filename=sub/a.json", "-"];
    assert_eq!(Folder::with(&[]).pipe(&args, b"[1,]").findings(), ["sub/a.json:1:3 syntax"]);
}

#[test]
fn a_file_keeps_its_encoding_and_byte_order_mark() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encodings {
        for mark in ["", "\u{feff}"] {
            folder.write("a.yaml", encode(&format!("{mark}a:   é😀\n")));
            assert_eq!(folder.run(&["--fmt"]).status, 0);
            assert_eq!(
                fs::read(folder.path("a.yaml")).unwrap(),
                encode(&format!("{mark}a: é😀\n"))
            );
        }
    }
}

#[cfg(unix)]
mod unix {
    use std::{
        os::unix::fs::{PermissionsExt, symlink},
        process::Command,
    };

    use semi_ls_tests::{Output, binary};

    use super::*;

    #[test]
    fn permissions_stay_and_a_link_stays_a_link() {
        let folder = Folder::with(&[("outside/a.yaml", UGLY), ("project/b.yaml", PRETTY)]);
        let (target, link) = (folder.path("outside/a.yaml"), folder.path("project/link.yaml"));
        fs::set_permissions(&target, fs::Permissions::from_mode(0o751)).unwrap();
        symlink("../outside/a.yaml", &link).unwrap();

        assert_eq!(folder.run(&["--fmt", "project"]).status, 0);
        assert_eq!(read(&folder, "outside/a.yaml"), UGLY, "a link must be named");
        assert_eq!(folder.run(&["--fmt", "project/link.yaml"]).status, 0);
        assert_eq!(read(&folder, "outside/a.yaml"), PRETTY);
        assert!(link.is_symlink());
        assert_eq!(fs::metadata(target).unwrap().permissions().mode() & 0o777, 0o751);
    }

    #[test]
    fn a_read_only_file_is_refused_even_to_root() {
        let folder = Folder::with(&[("a.yaml", UGLY)]);
        fs::set_permissions(folder.path("a.yaml"), fs::Permissions::from_mode(0o444)).unwrap();
        let output = folder.run(&["--fmt"]);
        assert!(output.status == 2 && output.err.contains("a.yaml"), "{output:?}");
        assert_eq!(read(&folder, "a.yaml"), UGLY);
    }

    #[test]
    fn hard_links_are_not_parted() {
        let folder = Folder::with(&[("a.yaml", UGLY)]);
        fs::hard_link(folder.path("a.yaml"), folder.path("other")).unwrap();
        let output = folder.run(&["--fmt"]);
        assert!(output.status == 2 && output.err.contains("hard links"), "{output:?}");
        assert_eq!(read(&folder, "a.yaml"), UGLY);
    }

    /// A limit on the size of files stands in for a full disk. Unless its signal is ignored, it also
    /// kills the process in the middle of writing.
    #[test]
    fn a_full_disk_or_a_kill_leaves_the_old_file_whole() {
        let text = "-   item\n".repeat(10_000);
        let folder = Folder::with(&[("a.yaml", &text)]);
        let limited = |prelude: &str| {
            let mut command = Command::new("sh");
            command
                .arg("-c")
                .arg(format!("{prelude} ulimit -c 0; ulimit -f 8; \"$0\" --fmt; exit $?"));
            Output::of(command.arg(binary()).current_dir(folder.path("")), b"")
        };
        let full = limited("trap '' XFSZ;");
        assert!(full.status == 2 && full.err.contains("a.yaml: not written"), "{full:?}");
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1, "a file is left behind");
        assert!(limited("").status > 128);
        assert_eq!(read(&folder, "a.yaml"), text);
    }
}
