//! Templates outside a chart's `templates`: how they are recognised, and what is still an error.

use semi_ls_tests::Folder;
use serde_json::json;

use crate::support::{folds, names, server};

/// Checks each file. An error is expected on the lines that have `$0`, and no other finding.
#[track_caller]
fn check(files: &[(&str, &str)]) {
    let (folder, mut expected) = (Folder::with(&[]), Vec::new());
    for (name, marked) in files {
        folder.write(name, marked.replace("$0", ""));
        let lines = marked.lines().zip(1..).filter(|(line, _)| line.contains("$0"));
        expected.extend(lines.map(|(_, number)| format!("{name}:{number} error")));
    }
    let mut found = folder.verdicts(&[]);
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn each_dialect_is_recognised_from_the_text() {
    check(&[
        ("go.yaml", "a:\n{{- range .list }}\n  - {{ . }}: 1\n{{- end }}\n"),
        ("go-quoted.yaml", "a: \"{{ include \"b\" . }}\"\n"),
        ("go-commented.yaml", "# {{ if .a }}\nb: 1\n# {{ else }}\nb: 2\n# {{ end }}\n"),
        (
            "jinja.yaml",
            "{% for a in b %}\n{{ a }}:\n  c: {{ d | default({'e': {}}) }}\n{% endfor %}\n",
        ),
        ("jinja-trimmed.yaml", "a:\n  b: 1\n  {% if c %}\nd: 1\n  {% endif %}\ne: 1\n"),
        ("erb.yml", "a:\n  <% if b %>\n  c: 1\n  <% else %>\n  c: <%= d ? 1 : 2 %>\n  <% end %>\n"),
        ("ejs.json", "{\n<%_ if (a) { _%>\n  \"b\": 1,\n<%_ } _%>\n  \"c\": <%- d %>\n}\n"),
        (
            "handlebars.json",
            "[\n{{#each a}}\n  \"{{this}}\"{{#unless @last}},{{/unless}}\n{{/each}}\n]\n",
        ),
        ("terraform.yaml", "a:\n%{ for b in c ~}\n  - ${b}\n%{ endfor ~}\n"),
        ("shell.json", "{\"port\": ${PORT}, \"size\": $SIZE, \"count\": %d}\n"),
        (
            "conda_build_config.yaml",
            "c:  # [unix]\n  - gcc  # [unix]\nc:  # [win]\n  - vs  # [win]\n",
        ),
        ("header.json.j2", "#jinja2: trim_blocks: False\n{\"a\": {{ b }}}\n"),
        ("go-string.yaml", "a: \"b\n  {{- range .c }}\n  d\n  {{- end }}\"\ne: 1\n"),
        ("dict.json.j2", "{% set a = {\n  b: 1\n} %}\n{{ a | to_json }}\n"),
        ("commented.yaml.j2", "#% if a %#\nb: #{ c }#\n#% else %#\nb: \"{{ d }}\"\n#% endif %#\n"),
        ("unbalanced.yaml", "{% if a %}\nb: 1\n"),
        ("object.yaml", "apiVersion: v1\nkind: Namespace\nmetadata:\n  name: {{ name }}\n"),
    ]);
}

#[test]
fn what_holds_for_every_rendering_is_an_error() {
    check(&[
        ("twice.yaml", "{% if a %}\nb: 1\n$0b: 2\n{% endif %}\n"),
        ("selector.yaml", "a: 1  # [win]\n$0a: 2  # [win]\n"),
        ("indent.yaml", "a: {{ b }}/c\nd:\n  e: 1\n  f: 1\n$0   g: 1\n"),
        (
            "comma.json",
            "{\n  \"a\": {{ b }},\n  \"c\": 1,\n  \"d\": 2\n$0  \"e\": 3,\n  \"f\": 4\n}\n",
        ),
        ("block.yaml.j2", "$0{% if a %}\nb: 1\n"),
        ("action.yaml.gotmpl", "$0a: {{ .b }\nc: 1\n"),
        ("block.yml.hbs", "a: 1\n$0{{/if}}\n"),
        (
            "schema.yaml.j2",
            "apiVersion: v1\nkind: Namespace\nmetadata:\n  name: {{ a }}\n$0  lables: {}\n",
        ),
    ]);
}

#[test]
fn an_action_in_a_plain_file_makes_no_template() {
    check(&[
        ("roles/web/tasks/setup.yml", "- file:\n$0    path: {{ root }}/logs\n"),
        ("group_vars/all.yml", "$0logs: {{ root }}/logs\n"),
        ("roles/web/templates/app.yml", "logs: {{ root }}/logs\n"),
        ("alert.yaml", "$0summary: {{ $labels.job }} is down\n"),
        ("workflow.yaml", "a: ${{ b }}\nc: |\n  {{ d }}\n$0e: \"${{ f }}\n"),
        ("braces.json", "$0{{\"a\": {\"b\": 1}}\n"),
    ]);
}

#[test]
fn a_template_of_an_unknown_dialect_gets_only_warnings() {
    let folder = Folder::with(&[("a.yaml.tmpl", "[[ if .a ]]\nb: 1\n[[ end ]]\n")]);
    let found = folder.verdicts(&[]);
    assert!(
        !found.is_empty() && found.iter().all(|verdict| verdict.ends_with("warning")),
        "{found:?}"
    );
}

#[test]
fn a_stated_dialect_must_balance() {
    let folder =
        Folder::with(&[("a.yaml", "{% if a %}\nb: 1\n"), ("b.json", "[{% if a %}1{% endif %}]")]);
    let output = folder.run(&["--check", "--language", "jinja", "--format", "concise"]);
    assert_eq!(
        output.out,
        "a.yaml:1:1: error: this block never ends; expected `{% endif %}` [syntax]\n"
    );
}

#[test]
fn a_template_has_an_outline_folds_and_paths() {
    let text = "web:\n  {% if tls %}\n  port: {{ port }}\n  {% endif %}\n  hosts:\n    - a\n";
    let folder =
        Folder::with(&[("a.yaml", text), ("b.json.erb", "{\"a\": [<%= b %>, {\"c\": 1}]}")]);
    let (mut client, uri) = (server(&folder), folder.uri("a.yaml"));
    client.open(&uri, "yaml", text);
    assert_eq!(
        names(&client.about("textDocument/documentSymbol", &uri))[..3],
        ["web", "port", "hosts"]
    );
    assert_eq!(folds(&mut client, &uri), json!([[1, 6], [5, 6]]));
    assert_eq!(folder.run(&["--locate", "b.json.erb:1:25"]).out, ".a[1].c\n");
    assert_eq!(client.about("semi/language", &folder.uri("b.json.erb")), "erb");
}
