//! Each test is an object, and what is said about it.

use std::path::Path;

use base::{
    Cancel, Document, Files, Format,
    files::NoFiles,
    rule::{DocumentContext, Schemas, ViolationKind},
    text::Source,
};
use expect_test::{Expect, expect};
use schema::{Chooser, Store};
use semi_index::Language;

pub(super) fn parse(text: &str) -> Document {
    Document::new(Source::flat(text), &Format::from(Language::Yaml), Path::new("test").into())
}

/// A line for each violation in the last document: the underlined text, the message and the fix.
fn violations(text: &str) -> String {
    let (file, store, files) = (parse(text), Store::default(), Files::new(NoFiles));
    assert!(file.index.problems().next().is_none(), "{text}");
    let chooser = Chooser {
        store: &store,
        forced: None,
        project_mappings: &[],
        editor_mappings: &[],
        sources: crate::SCHEMA_SOURCES,
        default_folder: Path::new("/"),
    };
    let document = file.index.documents().last().unwrap();
    let cancel = &Cancel::default();
    let context = DocumentContext {
        file: &file,
        document,
        branches: None,
        files: &files,
        schemas: &chooser,
        cancel,
    };
    let mut lines = String::new();
    for violation in chooser.validate(&context) {
        let mark = if violation.kind == ViolationKind::Doubtful { "?" } else { ":" };
        let fix =
            violation.suggestion.map(|own| format!(" -> {:?}", own.fix.text)).unwrap_or_default();
        lines += &format!("{}{mark} {}{fix}\n", &text[violation.range], violation.message);
    }
    lines
}

#[track_caller]
fn check_container(fields: &str, expected: Expect) {
    let head = "apiVersion: v1\nkind: Pod\nmetadata: {name: a}\nspec:\n  containers:\n  - name: a\n    image: a";
    expected.assert_eq(&violations(&format!("{head}{}", fields.replace('\n', "\n    "))));
}

/// `schema` is that of the `spec` of a custom resource.
fn custom(schema: &str, spec: &str) -> String {
    violations(&format!(
        "apiVersion: apiextensions.k8s.io/v1\nkind: CustomResourceDefinition\nspec:\n  group: a.b\n  \
         names: {{kind: Pot}}\n  versions:\n  - name: v1\n    subresources: {{status: {{}}}}\n    \
         schema: {{openAPIV3Schema: {{properties: {{status: {{required: [a]}}, spec: {schema}}}}}}}\n\
         ---\napiVersion: a.b/v1\nkind: Pot\nmetadata: {{name: a}}\nstatus: {{}}\nspec: {spec}\n"
    ))
}

#[test]
fn slips_get_a_suggestion() {
    check_container(
        "
imagePullPolicy: Allways
ports: [{containerPort: 80, protocol: tcp}, {containerPort: '81'}, {containerport: 82}]
resources: {limits: {memory: 128MB, cpu: lots}}
env: [{name: A, value: yes}, {name: B, value: 1_000}, {name: C, value: a, valueFrom: {}}]
on: 1",
        expect![[r#"
            Allways: expected `Always`, `IfNotPresent` or `Never`, found the string `Allways`; did you mean `Always`? -> "Always"
            tcp: expected `TCP`, `UDP` or `SCTP`, found the string `tcp`; did you mean `TCP`? -> "TCP"
            '81': expected an integer, found the string `81`
            containerport: unknown key `containerport`; did you mean `containerPort`? -> "containerPort"
            128MB: expected a quantity such as `500m` or `128Mi`, found the string `128MB`; did you mean `128M`? -> "128M"
            lots: expected a quantity such as `500m` or `128Mi`, found the string `lots`
            yes: expected a string, found `yes`, which kubectl reads as a boolean -> "\"yes\""
            1_000: expected a string, found the number `1_000` -> "\"1_000\""
            valueFrom: `value` and `valueFrom` cannot be used together
            on: unknown key `true`; kubectl reads `on` as a boolean
        "#]],
    );
}

#[test]
fn scalars_aliases_and_merge_keys_are_read_as_kubectl_reads_them() {
    check_container(
        "
tty: on
args: [fd00::, 'no', !!str 1, 1:30, 2001-01-01]
ports: [{containerPort: 80.0}, {containerPort: 0x51}, {containerPort: 1e10}]
livenessProbe: &probe {tcpSocket: {port: 0}, periodSeconds: -1}
readinessProbe: {<<: *probe, periodSeconds: 1, exec: {command: [a]}}
startupProbe: {<<: !include probe.yaml}",
        expect![[r#"
            1e10: expected 1 to 65535, found the number `1e10`
            tcpSocket: `exec` and `tcpSocket` cannot be used together
            0: expected 1 to 65535, found the number `0`
            -1: expected at least 0, found the number `-1`
        "#]],
    );
}

#[test]
fn placeholders_pass_and_their_look_alikes_are_doubtful() {
    check_container(
        "
imagePullPolicy: ${POLICY}
ports: [{containerPort: !Ref Port, name: MY_PORT}, {containerPort: 1, name: HTTP}]
resources: {requests: {cpu: 2}, limits: {cpu: $(CPU), memory: '[size]'}}
livenessProbe: {{ probe }}
readinessProbe:
  exec: #@ probe()
env: [{name: A, value: $(A), valueFrom: {secretKeyRef: {name: <name>, key: a}}}]",
        expect![[r#"
            MY_PORT? expected a port name: up to 15 lower-case letters, digits and single inner `-`, with a letter among them, found the string `MY_PORT`
            HTTP: expected a port name: up to 15 lower-case letters, digits and single inner `-`, with a letter among them, found the string `HTTP`
            '[size]'? expected a quantity such as `500m` or `128Mi`, found the string `[size]`
        "#]],
    );
}

#[test]
fn names_follow_their_kind() {
    let verdict = |kind: &str, metadata: &str| {
        let (api_version, kind) = kind.split_once(' ').unwrap();
        violations(&format!("{{apiVersion: {api_version}, kind: {kind}, metadata: {metadata}}}"))
            .is_empty()
    };
    let role = "rbac.authorization.k8s.io/v1 Role";
    let cases = [
        ("v1 ConfigMap", "{name: a.b}", "{name: 'a:b'}"),
        ("v1 Namespace", "{name: 1a}", "{name: a.b}"),
        (role, "{name: 'system:A'}", "{name: a/b}"),
        ("v1 ConfigMap", "{generateName: a-}", "{generateName: A-}"),
        ("v1 ConfigMap", "{name: a, namespace: ''}", "{name: a, namespace: a.b}"),
        ("v1 ConfigMap", "{name: a, labels: {b: ''}}", "{labels: {b: ''}}"),
        (
            "storage.k8s.io/v1 StorageClass",
            "{name: a}, provisioner: a",
            "{name: a}, provisioner: ''",
        ),
    ];
    for (kind, good, bad) in cases {
        assert!(verdict(kind, good) && !verdict(kind, bad), "{kind} {good} {bad}");
    }
}

#[test]
fn one_cause_is_one_finding() {
    let job = |pod: &str| {
        violations(&format!(
            "{{apiVersion: batch/v1, kind: Job, metadata: {{name: a}}, spec: {{template: {{spec: {{{pod}}}}}}}}}"
        ))
    };
    let containers = "containers: [{name: a, image: a}]";
    let all = ["restartPolicy: Sometimes", "restartPolcy: Never", "restartPolicy: null"];
    expect![[r#"
        Sometimes: expected `Never` or `OnFailure`, found the string `Sometimes`
        restartPolcy: unknown key `restartPolcy`; did you mean `restartPolicy`? -> "restartPolicy"
        {restartPolicy: null, containers: [{name: a, image: a}]}: the pod of a Job needs `restartPolicy: Never` or `OnFailure`
    "#]].assert_eq(&all.map(|policy| job(&format!("{policy}, {containers}"))).concat());
}

#[test]
fn the_keywords_of_a_definition_hold() {
    let cases = [
        ("{type: number}", "1", "'1'"),
        ("{type: string}", "'on'", "on"),
        ("{x-kubernetes-int-or-string: true, anyOf: [{type: integer}]}", "a", "0.5"),
        ("{enum: [1, 2]}", "2.0", "3"),
        ("{enum: [green]}", "green", "Green"),
        ("{pattern: '^[[:alpha:]]\\d$'}", "a1", "é1"),
        ("{format: ipv4}", "10.0.0.1", "10.0.0"),
        ("{format: int32}", "0x7fffffff", "0x80000000"),
        ("{minimum: 1, exclusiveMinimum: true}", "1.5", "1"),
        ("{maximum: 511}", "0777", "777"),
        ("{multipleOf: 0.1}", "0.3", "0.35"),
        ("{minLength: 1, maxLength: 1}", "é", "ab"),
        ("{minItems: 1}", "[a]", "[]"),
        ("{maxProperties: 1, properties: {a: {}, b: {}}}", "{a: 1, b: null}", "{a: 1, b: 2}"),
        ("{required: [a, b], properties: {a: {}, b: {default: 1}}}", "{a: 1}", "{a: null}"),
        ("{required: [a], properties: {a: {nullable: true}}}", "{a: null}", "{}"),
        (
            "{properties: {a: {properties: {b: {}}, x-kubernetes-preserve-unknown-fields: true}}}",
            "{a: {c: 1}}",
            "{c: 1}",
        ),
        ("{additionalProperties: {type: string}}", "{a: b}", "{a: 1}"),
        (
            "{x-kubernetes-embedded-resource: true, properties: {a: {}}}",
            "{kind: A, metadata: {}}",
            "{metadata: {labels: {a: _}}}",
        ),
        ("{items: {}, x-kubernetes-list-type: set}", "[1, '1']", "[1, 0x1]"),
        (
            "{items: {properties: {a: {}, b: {default: x}}}, x-kubernetes-list-type: map, x-kubernetes-list-map-keys: [a, b]}",
            "[{a: 1}, {a: 1, b: z}]",
            "[{a: 1}, {a: 1, b: x}]",
        ),
        ("{allOf: [{minimum: 1}, {maximum: 2}]}", "2", "3"),
        ("{anyOf: [{required: [a]}, {required: [b]}]}", "{a: 1, b: 1}", "{c: 1}"),
        ("{oneOf: [{required: [a]}, {required: [b]}]}", "{b: 1}", "{a: 1, b: 1}"),
        (
            "{properties: {a: {default: x}, b: {}}, oneOf: [{properties: {a: {not: {enum: [x]}}}}, {properties: {a: {enum: [x]}, b: {format: ipv4}}}]}",
            "{b: 10.0.0.1}",
            "{b: host}",
        ),
        ("{items: {type: string}}", "['']", "[null]"),
        ("{not: {enum: [a]}}", "$(A)", "a"),
    ];
    let mut messages = String::new();
    for (schema, good, bad) in cases {
        assert_eq!(custom(schema, good), "", "{schema}");
        let found = custom(schema, bad);
        assert_eq!(found.lines().count(), 1, "{schema}: {found}");
        messages += &found;
    }
    expect![[r#"
        '1': expected a number, found the string `1`
        on: expected a string, found `on`, which kubectl reads as a boolean -> "\"on\""
        0.5: expected an integer or a string, found the number `0.5`
        3: expected `1` or `2`, found the number `3`
        Green: expected `green`, found the string `Green`; did you mean `green`? -> "green"
        é1: expected a string that matches `^[[:alpha:]]\d$`
        10.0.0: expected an IPv4 address
        0x80000000: expected an integer of 32 bits, found the number `0x80000000`
        1: expected more than 1
        777: expected at most 511
        0.35: expected a multiple of 0.1
        ab: too long; expected a length of at most 1
        []: too few items; expected at least 1
        {a: 1, b: 2}: too many keys; expected at most 1
        null: `a` needs a value
        {}: missing the required key `a` -> "a: "
        c: unknown key `c`; did you mean `a`? -> "a"
        1: expected a string, found the number `1` -> "\"1\""
        _: expected a label value: up to 63 letters, digits, and inner `-`, `_` and `.`, found the string `_`
        0x1: an item repeats; expected each once
        1: an earlier item has the same `a` and `b`
        3: expected at most 2
        {c: 1}: missing the required key `a` or `b`
        {a: 1, b: 1}: `a` and `b` cannot be used together
        host: expected an IPv4 address
        null: expected a string, found no value
        a: the schema forbids this value here
    "#]].assert_eq(&messages);
}

#[test]
fn rules_see_defaults_and_types_and_speak_for_themselves() {
    let properties =
        "properties: {low: {default: 1}, high: {type: number}, wait: {format: duration}, at: {}}";
    let cases = [
        ("{rule: self.low <= self.high, message: low is above high}", "{high: 1}", "{high: 0}"),
        ("{rule: self.high / 2.0 > 0.0, fieldPath: .high}", "{high: 1}", "{high: 0}"),
        ("{rule: self.wait < duration('1h'), message: too long}", "{wait: 59m}", "{wait: 60m}"),
        (
            "{rule: self.low < 2, messageExpression: \"string(self.low) + ' is high'\"}",
            "{}",
            "{low: 2}",
        ),
        ("{rule: self.high > 0, message: not positive}", "{high: $(HIGH)}", "{}"),
        ("{rule: \"url(self.at).getScheme() == 'https'\"}", "{at: 'https://a'}", "{at: a}"),
        (
            "{rule: self == oldSelf}, {rule: '('}, {rule: later(self)}, {rule: self.low > 0}",
            "{}",
            "{low: 0}",
        ),
    ];
    let mut messages = String::new();
    for (rules, good, bad) in cases {
        let schema = format!("{{{properties}, x-kubernetes-validations: [{rules}]}}");
        assert_eq!(custom(&schema, good), "", "{rules}");
        messages += &custom(&schema, bad);
    }
    expect![[r#"
        {high: 0}: low is above high
        0: this fails the rule `self.high / 2.0 > 0.0`
        {wait: 60m}: too long
        {low: 2}: 2 is high
        {}: not positive (the rule reads `high`, which is not set)
        {at: a}: this fails the rule `url(self.at).getScheme() == 'https'`
        {low: 0}: this fails the rule `self.low > 0`
    "#]]
    .assert_eq(&messages);
}

#[test]
fn alternatives_cannot_take_for_ever() {
    let nested = (0..14).fold("&l0 {minimum: 5}".to_owned(), |inner, n| {
        format!("&l{} {{anyOf: [{inner}, *l{n}]}}", n + 1)
    });
    let found = custom(&format!("{{items: {nested}}}"), &format!("[{}]", "1, ".repeat(5000)));
    assert!(found.starts_with("1: expected at least 5") && found.lines().count() < 100, "{found}");
}

#[test]
fn aliases_cannot_make_an_object_endless() {
    let head = "apiVersion: v1\nkind: ConfigMap\n";
    let levels: String =
        (0..30).map(|n| format!("l{}: &l{} [*l{n}, *l{n}, *l{n}]\n", n + 1, n + 1)).collect();
    let found = [format!("l0: &l0 x\n{levels}"), "a: &a {b: *a}".to_owned()];
    expect![[r#"
        *l11: aliases expand to more than 1000000 nodes in this document
        *a: this alias is inside what it stands for, so the document has no end as JSON
    "#]]
    .assert_eq(&found.map(|text| violations(&format!("{head}{text}"))).concat());
}
