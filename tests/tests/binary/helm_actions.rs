//! The code within a Helm template's actions: completion, hover, links, rename and mistakes.

use expect_test::expect;
use semi_ls_tests::{Folder, position};
use serde_json::{Value, json};

use crate::support::{
    await_findings, edited, folds, items, names, open_marked, place_of, places, server,
};

const VALUES: &str = "\
global:
  zone: eu
image:
  # -- Where the image is kept.
  repository: shop # without a tag
  pull-policy: Always
hosts:
  - name: a
    paths: [{path: /}]
cache:
  size: 2
";
const HELPERS: &str = "{{/* The usual labels. */}}\n{{- define \"shop.labels\" -}}\n{{ if .a }}\napp: shop\n{{ end }}\n{{- end }}\n";
const PAGE: &str = "templates/a.yaml";

fn chart() -> Folder {
    Folder::with(&[
        ("Chart.yaml", "name: shop\ndependencies: [{name: redis, alias: cache}]\n"),
        ("values.yaml", VALUES),
        ("templates/_helpers.tpl", HELPERS),
        ("charts/redis/Chart.yaml", "name: redis\n"),
        ("charts/redis/values.yaml", "size: 1\nport: 6379\n"),
        ("charts/redis/templates/b.yaml", "size: {{ .Values.size }}\n"),
    ])
}

/// The result of `method` at the `$0` of each text, as the file `name` of the chart.
fn ask<const N: usize>(folder: &Folder, method: &str, name: &str, texts: [&str; N]) -> [Value; N] {
    let mut client = server(folder);
    texts.map(|marked| {
        let (uri, at) = open_marked(&mut client, folder, name, marked);
        let result = client.at(&format!("textDocument/{method}"), &uri, at);
        client.close(&uri);
        result
    })
}

#[test]
fn completion_follows_the_dot_and_the_variables() {
    let texts = [
        "a: {{ .Values.$0 }}",
        "a: {{ .Values.image.re$0\nb: 1",
        "a: {{ index .Values.image \"$0\" }}",
        "{{ with .Values.image }}{{ .$0 }}{{ end }}",
        "{{ with .Values.image }}{{ $.Values.cache.$0 }}{{ end }}",
        "{{ range .Values.hosts }}{{ range $i, $p := .paths }}{{ $p.$0",
        "{{ $a := .Values.hosts | default list }}{{ range $a }}{{ (.$0) }}{{ end }}",
        "{{ with .Values.image }}{{ else }}{{ .$0 }}{{ end }}",
        "a: {{ .Capabilities.KubeVersion.$0 }}",
        "a: {{ include \"sh$0",
        "{{ $a := 1 }}{{ if $a }}{{ $b := 2 }}{{ end }}{{ $c := 3 }}{{ quote $$0 }}",
        "{{/* .Values.$0 */}}",
    ];
    let labels = |result: Value| {
        let all = items(result.get("items").unwrap_or(&result)).iter();
        all.map(|item| item["label"].as_str().unwrap()).collect::<Vec<_>>().join(" ") + "\n"
    };
    let folder = chart();
    expect![[r#"
        global image hosts cache
        repository
        repository pull-policy
        repository
        size port
        path
        name paths
        Values Release Chart Capabilities Files Template Subcharts
        Version Major Minor
        shop.labels
        $c $a

    "#]]
    .assert_eq(&ask(&folder, "completion", PAGE, texts).map(labels).concat());

    let [first, piped] =
        ask(&folder, "completion", PAGE, ["{{- ra$0", "a: {{ .a | n$0 }}"]).map(labels);
    assert!(first.contains(" range ") && piped.contains(" nindent ") && !piped.contains(" range "));
}

#[test]
fn hover_shows_a_default_and_its_comment() {
    let texts = [
        "{{ .Values.image.repo$0sitory }}",
        "{{ .Values.cache.si$0ze }}",
        "{{ include \"shop.$0labels\" . }}",
        "{{ .Release.Na$0me | nindent 2 }}",
        "{{ .a | nin$0dent 2 }}",
    ];
    let text = |hover: Value| hover["contents"]["value"].as_str().unwrap().to_owned() + "\n====\n";
    expect![[r#"
        .Values.image.repository

        repository: shop

        Where the image is kept.
        without a tag
        ====
        .Values.cache.size

        size: 2
        ====
        The usual labels.

        {{- define "shop.labels" -}}
        {{ if .a }}
        app: shop
        {{ end }}
        {{- end }}
        ====
        .Release.Name

        The release's name.
        ====
        nindent WIDTH TEXT

        Starts a new line, and indents every line.
        ====
    "#]]
    .assert_eq(&ask(&chart(), "hover", PAGE, texts).map(text).concat());
}

#[test]
fn definition_follows_variables_index_and_subcharts() {
    let folder = chart();
    let texts = [
        "{{ range $host := .Values.hosts }}{{ $host.na$0me }}{{ end }}",
        "{{ range $host := .Values.hosts }}{{ $ho$0st }}{{ end }}",
        "{{ index .Values \"image\" \"pull-$0policy\" }}",
        "{{ .Values.cache.po$0rt }}",
    ];
    assert_eq!(
        ask(&folder, "definition", PAGE, texts).map(|found| places(&folder, &found).join(" ")),
        [
            "values.yaml:8:5",
            "templates/a.yaml:1:10",
            "values.yaml:6:3",
            "charts/redis/values.yaml:2:1"
        ]
    );
    let texts = ["{{ .Values.global.zo$0ne }}", "{{ .Values.si$0ze }}"];
    assert_eq!(
        ask(&folder, "definition", "charts/redis/templates/b.yaml", texts)
            .map(|found| places(&folder, &found).join(" ")),
        ["values.yaml:2:3", "charts/redis/values.yaml:1:1 values.yaml:11:3"]
    );
}

#[test]
fn rename_reaches_every_file_of_the_chart() {
    let folder = chart();
    folder.write(
        PAGE,
        "a: {{ with .Values.cache }}{{ .size }}{{ end }} {{ include \"shop.labels\" . }}\n",
    );
    folder.write("values-prod.yaml", "cache: {size: 9}\nsize: 0\n");
    folder.write(
        "charts/redis/values.schema.json",
        r#"{"required": ["size"], "properties": {"size": {}}}"#,
    );
    let mut client = server(&folder);
    let mut rename = |name: &str, needle: &str, new_name: &str| {
        let read = |name: &str| std::fs::read_to_string(folder.path(name)).unwrap();
        client.open(&folder.uri(name), "", &read(name));
        let params = json!({"textDocument": {"uri": folder.uri(name)}, "position": position(&read(name), needle), "newName": new_name});
        let id = client.ask("textDocument/rename", params);
        let reply = client.reply(id);
        client.close(&folder.uri(name));
        let Some(changes) = reply["result"]["changes"].as_object() else {
            return format!("{}\n", reply["error"]["message"]);
        };
        let mut lines = Vec::new();
        for (uri, edits) in changes {
            let name = uri.strip_prefix(&folder.uri("")).unwrap();
            let after = edited(&read(name), items(edits));
            lines.extend(
                after
                    .lines()
                    .filter(|line| line.contains(new_name))
                    .map(|line| format!("{name}: {line}\n")),
            );
        }
        lines.sort();
        lines.concat()
    };
    let results = [
        rename("values.yaml", "size", "slots"),
        rename(PAGE, "shop.labels", "shop.tags"),
        rename(PAGE, "size", "port"),
        rename(PAGE, "size", "max-size"),
    ];
    expect![[r#"
        charts/redis/templates/b.yaml: size: {{ .Values.slots }}
        charts/redis/values.schema.json: {"required": ["slots"], "properties": {"slots": {}}}
        charts/redis/values.yaml: slots: 1
        templates/a.yaml: a: {{ with .Values.cache }}{{ .slots }}{{ end }} {{ include "shop.labels" . }}
        values-prod.yaml: cache: {slots: 9}
        values.yaml:   slots: 2

        templates/_helpers.tpl: {{- define "shop.tags" -}}
        templates/a.yaml: a: {{ with .Values.cache }}{{ .size }}{{ end }} {{ include "shop.tags" . }}

        "The values already have a key `port` there."

        "A template can refer only to a name of letters, digits and `_`."
    "#]].assert_eq(&results.join("\n"));
}

#[test]
fn what_the_go_parser_rejects_is_an_error() {
    let rejected = [
        "{{ .a | $0qoute }}",
        "{{ $0$missing }}",
        "{{ if .a }}{{ $b := 1 }}{{ end }}{{ $0$b }}",
        "{{ $a := 1 }}{{ define \"b\" }}{{ $0$a }}{{ end }}",
        "{{ if .a }}{{ else }}$0{{ else }}{{ end }}",
        "{{ with .a }}$0{{ else if .b }}{{ end }}",
        "{{ if .a }}$0{{ define \"b\" }}{{ end }}{{ end }}",
        "$0{{ break }}",
        "$0{{ if }}{{ end }}",
        "{{ if .a }}{{ end $0.a }}",
        "{{ .Values.pull$0-policy }}",
        "{{$0-.a }}",
        "{{ .a$0. }}",
        "{{ quote $0(.a }}",
        "{{ quote .a$0) }}",
        "{{ not$0(.a) }}",
        "{{ .a | $0\"b\" }}",
        "{{ $a$0, $b := .c }}",
        "{{$0 /* a */ }}",
        "$0{{ template shop }}",
    ];
    let accepted = "{{- /* a */ -}}{{ range $k, $v := .a }}{{ if(not $v) }}{{ break }}{{ else if $k }}{{ end }}{{ end }}\n\
                    {{ with $a := .b }}{{ else with .c }}{{ $a = -1.5e-3 }}{{ end }}{{ template \"shop.labels\" }}\n\
                    a: {{ (index . `a\"` 'b').c|quote | }}\n";
    let folder = chart();
    folder.write("templates/accepted.yaml", accepted);
    let mut expected = Vec::new();
    for (number, marked) in rejected.into_iter().enumerate() {
        let name = format!("templates/{number:02}.yaml");
        folder.write(&name, marked.replace("$0", ""));
        expected
            .push(format!("{name}:{} helm-syntax", place_of(&marked.replace("$0", "\0"), "\0")));
    }
    assert_eq!(folder.check(&[]), expected);
}

#[test]
fn an_undefined_template_is_a_warning_if_all_dependencies_are_there() {
    let folder = chart();
    folder.write(PAGE, "a: {{ include \"shop.lables\" . }}\n");
    assert_eq!(folder.verdicts(&[]), ["templates/a.yaml:1 warning"]);
    std::fs::remove_dir_all(folder.path("charts")).unwrap();
    assert_eq!(folder.verdicts(&[]), [""; 0]);
}

#[test]
fn a_near_miss_of_a_value_is_a_hint_in_the_editor() {
    let (folder, text) = (chart(), "a: {{ .Values.image.repositry }} {{ .Values.unheardOf }}\n");
    folder.write(PAGE, text);
    assert_eq!(folder.check(&[]), [""; 0]);
    let mut client = server(&folder);
    client.open(&folder.uri(PAGE), "yaml", text);
    await_findings(&mut client, &folder.uri(PAGE), &["1:21 helm-unknown-value"]);
}

#[test]
fn the_outline_of_helpers_is_their_named_templates() {
    let folder = chart();
    let (mut client, uri) = (server(&folder), folder.uri("templates/_helpers.tpl"));
    client.open(&uri, "smarty", HELPERS);
    assert_eq!(names(&client.about("textDocument/documentSymbol", &uri)), ["shop.labels"]);
    assert_eq!(folds(&mut client, &uri), json!([[2, 6]]));
    let place = client.at("semi/locate", &uri, position(HELPERS, "app:"));
    assert_eq!(place["crumbs"][0]["name"], "shop.labels");
}
