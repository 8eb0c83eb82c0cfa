//! Where the formatter's options come from.

use semi_ls_tests::{Folder, Output};

const TEXT: &str = "a:\n- 'x'\n";
const DEFAULT: &str = "a:\n  - \"x\"\n";
const WIDE: &str = "a:\n    - \"x\"\n";
const SINGLE: &str = "a:\n  - 'x'\n";

fn run(files: &[(&str, &str)], name: &str) -> Output {
    Folder::with(files).pipe(&["--fmt", "--stdin-filename", name], TEXT.as_bytes())
}

#[track_caller]
fn check(files: &[(&str, &str)], name: &str, expected: &str) {
    let output = run(files, name);
    assert_eq!((output.status, &*output.out, &*output.err), (0, expected, ""), "{files:?}");
}

#[track_caller]
fn check_error(files: &[(&str, &str)], expected: &str) {
    let output = run(files, "a.yaml");
    assert!(output.status == 2 && output.err.contains(expected), "{output:?}");
}

#[test]
fn each_form_of_prettiers_configuration_is_read() {
    for file in [
        (".prettierrc", "{\"singleQuote\":true, \"semi\": false}"),
        (".prettierrc", "# ours\nsingleQuote: true\n"),
        (".prettierrc.json", "// ours\n{\"singleQuote\": true,}"),
        (".prettierrc.yml", "singleQuote: true"),
        (".prettierrc.json5", "{singleQuote: true, quoteProps: 'preserve',}"),
        (".prettierrc.toml", "singleQuote = true"),
        ("package.json", "{\"prettier\": {\"singleQuote\": true}}"),
    ] {
        check(&[file], "sub/a.yaml", SINGLE);
    }
    check(&[(".prettierrc", "")], "a.yaml", DEFAULT);
}

#[test]
fn only_the_nearest_prettier_configuration_counts() {
    let outer = (".prettierrc", "singleQuote: true");
    check(&[outer, ("sub/.prettierrc", "tabWidth: 4")], "sub/a.yaml", WIDE);
    let manifest = ("sub/package.json", "{\"devDependencies\": {\"prettier\": \"3\"}}");
    check(&[outer, manifest], "sub/a.yaml", SINGLE);
}

#[test]
fn overrides_pick_files() {
    let text =
        "overrides:\n- files: ['*.{yml,yaml}']\n  excludeFiles: old/**\n  options: {tabWidth: 4}";
    check(&[(".prettierrc", text)], "sub/a.yaml", WIDE);
    check(&[(".prettierrc", text)], "old/a.yaml", DEFAULT);
}

#[test]
fn editorconfig_files_add_up_to_their_root() {
    let outer =
        (".editorconfig", "[*]\nend_of_line = CRLF\nnonsense\n[sub/**.yaml]\nindent_size = 4\n");
    check(&[outer], "a.yaml", &DEFAULT.replace('\n', "\r\n"));
    check(&[outer, ("sub/.editorconfig", "[*]\nend_of_line = unset")], "sub/x/a.yaml", WIDE);
    check(&[outer, ("sub/.editorconfig", "root = true")], "sub/a.yaml", DEFAULT);
    check(&[(".editorconfig", "[*]\rindent_size = \"4\" # wide\r")], "a.yaml", WIDE);
    check(&[outer, ("sub/.git/HEAD", "")], "sub/a.yaml", DEFAULT);
}

#[test]
fn for_each_option_semi_ls_toml_wins_over_prettier_and_that_over_editorconfig() {
    let editorconfig = (".editorconfig", "[*]\nindent_style = space\nindent_size = 4\n");
    check(&[editorconfig, (".prettierrc", "singleQuote: true")], "a.yaml", "a:\n    - 'x'\n");
    check(&[editorconfig, (".prettierrc", "tabWidth: 2")], "a.yaml", DEFAULT);
    let own =
        "[format]\nindent-width = 2\n[format.overrides]\n'k8s/**' = { indent-sequences = false }";
    let files = [("semi-ls.toml", own), (".prettierrc", "{tabWidth: 4, singleQuote: true}")];
    check(&files, "a.yaml", SINGLE);
    check(&files, "k8s/a.yaml", TEXT);
}

#[test]
fn ignored_files_are_left_alone() {
    let ignore = (".prettierignore", "# made by tools\nbuild/\n*.yaml\n!own.yaml\n");
    check(&[ignore], "build/own.yaml", TEXT);
    check(&[ignore], "sub/a.yaml", TEXT);
    check(&[ignore], "sub/own.yaml", DEFAULT);
    check(&[("semi-ls.toml", "exclude = ['a.*']")], "a.yaml", TEXT);
    check(&[("semi-ls.toml", "format.exclude = ['a.*']")], "a.yaml", TEXT);
}

#[test]
fn a_mistake_is_placed() {
    check_error(
        &[(".prettierrc", "semi: true\ntabWidth: four")],
        ".prettierrc:2:11: expected a whole",
    );
    check_error(&[(".prettierrc", "a: 1\nb: \"x")], ".prettierrc:2:");
    check_error(
        &[("semi-ls.toml", "[format]\nline_width = 1")],
        ":2:1: unknown key `line_width`; did",
    );
    check_error(&[("semi-ls.toml", "[format]\nprose-wrap = 1")], ":2:14: expected `preserve`");
}

#[test]
fn a_configuration_that_is_a_program_needs_a_format_table() {
    let program = ("prettier.config.js", "export default { singleQuote: true };");
    check_error(&[program], "`[format]` table");
    check_error(&[("package.json", "{\"prettier\": \"@company/config\"}")], "`[format]` table");
    check(&[program, ("semi-ls.toml", "format.single-quote = true")], "a.yaml", SINGLE);
}
