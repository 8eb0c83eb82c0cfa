//! Helm templates: no false errors, and real ones still found.

use semi_ls_tests::{Folder, data};

use crate::support::{check_link, folds, names, place_of, server};

const TEMPLATE: &str = r#"{{- /* A comment: [with
"anything" in it */}}
{{- if .Values.web.enabled }}
{{- $name := include "shop.name" . }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name | trunc 63 }}-web
  labels: {{- include "shop.labels" . | nindent 4 }}
    tier: web
    {{ .Values.key }}: "{{ printf "%s: %s" "a" "b" }}"
spec:
  {{- if .Values.auto }}
  replicas: 1
  {{- else }}
  replicas: {{ .Values.web.replicas }}
  {{- end }}
  paused: {{ if .Values.paused }}"yes"{{ else }}false{{ end }}
  template:
    spec:
      containers:
        - name: main
          args:
            - |
              {{- tpl .Values.script
                      . | nindent 14 }}
             echo
          {{- with .Values.env }}
          env:
            {{- toYaml . | nindent 12 }}
          {{- end }}
          workingDir: /app
          tty: true
{{- end }}
"#;
const HELPERS: &str = r#"{{- define "shop.name" -}}
not: yaml: [at all
{{- end }}
{{- define "shop.labels" }}{{ end }}
{{- define "head" }}{{ end }}
"#;

fn chart(template: &str) -> Folder {
    let values = "web:\n  enabled: true\n  replicas: 2\n";
    Folder::with(&[
        ("Chart.yaml", "name: shop\n"),
        ("values.yaml", values),
        ("templates/web.yaml", template),
        ("templates/_helpers.tpl", HELPERS),
    ])
}

#[test]
fn actions_are_opaque() {
    let folder = chart(TEMPLATE);
    assert_eq!(folder.check(&[]), [""; 0]);
    let (mut client, uri) = (server(&folder), folder.uri("templates/web.yaml"));
    client.open(&uri, "yaml", TEMPLATE);
    assert_eq!(client.diagnostics(&uri).len(), 0);
    let outline = names(&client.about("textDocument/documentSymbol", &uri));
    assert!(
        ["Deployment/{{ $name | trunc 63 }}-web", "tier", "{{ .Values.key }}", "main"]
            .iter()
            .all(|name| outline.contains(&name.to_string()))
    );
    assert_eq!(folds(&mut client, &uri)[0], serde_json::json!([7, 11]));
    let place = format!("templates/web.yaml:{}", place_of(TEMPLATE, "tty"));
    assert_eq!(folder.run(&["--locate", &place]).out, ".spec.template.spec.containers[0].tty\n");
}

#[test]
fn what_depends_on_the_rendering_is_no_error() {
    let templates = [
        "a:\n{{ if .x }}\n  b: 1\n{{ else }}\n  - c\n{{ end }}\n",
        "a:\n{{ if .x }}\n  b: 1\n{{ end }}\n{{ if not .x }}\n  - c\n{{ end }}\n",
        "a: 1\n{{ if .x }}\na: 2\n{{ end }}\n",
        "name: app\n{{- if .x -}}\n-canary\n{{- end }}\n",
        "apiVersion: networking.k8s.io/v1\nkind: Ingress\nspec:\n  {{- if .new }}\n  defaultBackend: {}\n  {{- else }}\n  backend: {}\n  {{- end }}\n",
        "{{ include \"head\" . }}\n    a: 1\n  b: 2\nc: 3\n",
        "{{ include \"head\" . }}\nspec: 1\n{{ include \"head\" . }}\nspec: 2\n",
        "{{ if .x }}a:{{ else }}b:{{ end }}\n  c: 1\nd: 2\n",
        "a:{{ toYaml .x | nindent 2 }}\nb: |{{ .chomp }}\n  text\nc: \"{{ .a\n  }}\"\n",
        "a: [\n{{ range .x }}\n  {{ . }},\n{{ end }}\n  1 ]\n",
        "{{ toYaml .anchors }}\na: *b\n",
        "apiVersion: v1\nkind: Pod\nspec:\n  volumes:\n    - name: v\n      {{ if .x }}\n      secret:\n      {{ else }}\n      emptyDir:\n      {{ end }}\n        optional: true\n",
    ];
    for template in templates {
        assert_eq!(chart(template).check(&["--strict"]), [""; 0], "{template}");
    }
}

#[test]
fn planted_mistakes_are_found() {
    let mistakes = [
        ("          tty: true", "           $0tty: true", "syntax"),
        ("          tty: true", "          tty: true\n          $0workingDir: /", "duplicate-key"),
        ("  replicas: 1", "  replicas: 1\n  $0replicas: 2", "duplicate-key"),
        ("  name: {{ $name", "$0\tname: {{ $name", "syntax"),
        ("workingDir: /app", "workingDir: $0\"/app", "syntax"),
        ("workingDir: /app", "$0workngDir: /app", "schema"),
        ("tty: true", "tty: $07", "schema"),
        ("name: main", "name: main\n          $0image:{{ .Values.image }}", "syntax"),
        ("replicas: {{ .Values.web.replicas }}", "replicas: $0{{ .Values.web.replicas }", "syntax"),
        (
            "{{- with .Values.env }}\n          env:\n            {{- toYaml . | nindent 12 }}\n          {{- end }}",
            "$0{{- with .Values.env }}",
            "syntax",
        ),
        ("tty: true\n{{- end }}", "tty: true\n{{- end }}\n$0{{ end }}", "syntax"),
    ];
    for (right, wrong, rule) in mistakes {
        let marked = TEMPLATE.replacen(right, wrong, 1);
        let expected =
            format!("templates/web.yaml:{} {rule}", place_of(&marked.replace("$0", "\0"), "\0"));
        assert_eq!(chart(&marked.replace("$0", "")).check(&[]), [expected], "{wrong}");
    }
}

#[test]
fn values_and_defines_are_linked() {
    let folder = chart(TEMPLATE);
    let mut client = server(&folder);
    check_link(
        &mut client,
        &folder,
        ("templates/web.yaml", "web.$0replicas"),
        ("values.yaml", "replicas"),
    );
    check_link(
        &mut client,
        &folder,
        ("templates/web.yaml", "shop.name"),
        ("templates/_helpers.tpl", "shop.name"),
    );
}

#[test]
fn values_are_followed_through_with_and_parentheses() {
    let templates = [
        "{{ with .Values.web }}{{ if .enabled }}\na: {{ .replicas }}\n{{ end }}{{ end }}",
        "{{ with $.Values.x }}{{ else with .Values.web }}\na: {{ .replicas }}\n{{ end }}",
        "a: {{ (.Values.web).replicas }}",
    ];
    for template in templates {
        let folder = chart(template);
        let places = (("templates/web.yaml", ".$0replicas"), ("values.yaml", "replicas"));
        check_link(&mut server(&folder), &folder, places.0, places.1);
    }
}

#[test]
fn an_action_below_a_key_belongs_to_it() {
    let template =
        "spec:\n  limits:\n    {{- toYaml .a\n      | nindent 4 }}\n    {{ b }}\n  {{ c }}\nd: 1\n";
    let folder = chart(template);
    let (mut client, uri) = (server(&folder), folder.uri("templates/web.yaml"));
    client.open(&uri, "yaml", template);
    assert_eq!(folds(&mut client, &uri), serde_json::json!([[1, 6], [2, 5]]));
    let path = |word| {
        let place = format!("templates/web.yaml:{}", place_of(template, word));
        folder.run(&["--locate", &place]).out
    };
    assert_eq!(
        ["toYaml", "b }}", "c }}"].map(path),
        [".spec.limits\n", ".spec.limits\n", ".spec\n"]
    );
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn real_trees_have_no_error() {
    let corpus = data("corpus");
    let output = Folder::with(&[]).run(&[
        "--check",
        "--strict",
        "--format",
        "concise",
        corpus.to_str().unwrap(),
    ]);
    assert!(output.status == 0 && output.err.starts_with("Checked 2"), "{output:?}");
}
