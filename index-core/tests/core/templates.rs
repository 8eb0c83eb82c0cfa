//! Each dialect's actions, and the structure that is read around them.

use semi_index::{ActionRole::*, Index, Kind, Language, Options, TemplateDialect};

fn read(language: Language, dialect: TemplateDialect, text: &str) -> Index<&[u8]> {
    Index::build(text.as_bytes(), Options::new(language).template(dialect)).unwrap()
}

#[test]
fn each_dialect_finds_its_actions_and_their_roles() {
    let cases: [(_, &[_]); 5] = [
        (TemplateDialect::Go, &[("{{- with $a := \"}}\" }}", Open), ("{{/* }} */}}", Silent)]),
        (
            TemplateDialect::Jinja,
            &[
                ("{%- for a in b if c -%}", Open),
                ("{{ {'a': {'b': '}}'}} }}", Output),
                ("{% set a = {'b': 1} %}", Silent),
                ("{% set a | indent(width=2) %}", Define),
                ("{% elif a %}", Else),
                ("{# it's {{ #}", Silent),
                ("{% endfor %}", End),
            ],
        ),
        (
            TemplateDialect::Erb,
            &[
                ("<% list.each do |a, b| -%>", Open),
                ("<%= ENV.fetch('A') { 5 } %>", Output),
                ("<% if a then b = 1 end %>", Silent),
                ("<%_ } else if (a) { _%>", Else),
                ("<%# it's %>", Silent),
                ("<% }) %>", End),
            ],
        ),
        (
            TemplateDialect::Handlebars,
            &[
                ("{{#each a}}", Open),
                ("{{{raw}}}", Output),
                ("{{!-- }} --}}", Silent),
                ("{{^}}", Else),
                ("{{~/each}}", End),
            ],
        ),
        (
            TemplateDialect::Placeholders,
            &[
                ("@project.version@", Output),
                ("${A:-${B}}", Output),
                ("{SUBNET}", Output),
                ("$NAME", Output),
                ("%(name)s", Output),
                ("__NAME__", Output),
                ("%{ for a in b ~}", Open),
                ("%{ endfor ~}", End),
            ],
        ),
    ];
    for (dialect, actions) in cases {
        let text: String = actions.iter().map(|(action, _)| format!("- a {action} b\n")).collect();
        let found = read(Language::Yaml, dialect, &text).actions().into_iter();
        let found: Vec<_> = found
            .map(|range| (&text[range.clone()], dialect.role(text[range].as_bytes())))
            .collect();
        assert_eq!(found, actions);
    }
}

#[test]
fn a_raw_block_holds_no_actions() {
    let text = "a: |\n  {% raw %}${#list} {% if %}\n  {%- endraw %} {{ b }}\n";
    let found = read(Language::Yaml, TemplateDialect::Jinja, text).actions().into_iter();
    let found: Vec<_> = found.map(|range| &text[range]).collect();
    assert_eq!(found, ["{% raw %}", "{%- endraw %}", "{{ b }}"]);
}

#[test]
fn an_action_that_is_never_closed_names_its_closer() {
    let closer = |action: &str| TemplateDialect::Jinja.missing_closer(action.as_bytes());
    assert_eq!(["{% if a }", "{%}", "{{ a }}"].map(closer), [Some("%}"), Some("%}"), None]);
}

#[test]
fn json_is_read_around_its_actions() {
    let text = r#"{"a": [{{ f("]") }} {% if b %}, "x{{ c }}"{% endif %}], "d": {}}"#;
    let index = read(Language::Json, TemplateDialect::Jinja, text);
    let node = |path| index.find(path).unwrap();
    assert_eq!([node(".a[0]").kind(), node(".d").kind()], [Kind::Scalar, Kind::FlowMapping]);
    assert_eq!(node(".a[0]").value().unwrap(), r#"{{ f("]") }}"#);
    assert_eq!(node(".a[1]").value().unwrap(), "x{{ c }}");
    assert!(node(".a").raw_value().ends_with(b"{% endif %}]"));
}
