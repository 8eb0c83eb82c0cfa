//! `--as kubeconform`.

use expect_test::expect;
use semi_ls_tests::{Folder, Output, binary};

/// One resource that is valid, one that is invalid, and one that has no schema.
const MIXED: &str = "apiVersion: v1
kind: ConfigMap
metadata: {name: good, namespace: shop}
---
---
apiVersion: v1
kind: List
items:
  - {apiVersion: v1, kind: ConfigMap, metadata: {generateName: bad-}, data: {a: 1}}
---
apiVersion: shop.example/v1
kind: Pot
metadata: {name: blue}
size: big
";

fn run(folder: &Folder, args: &str, input: &str) -> Output {
    let args: Vec<_> = ["--as", "kubeconform"].into_iter().chain(args.split_whitespace()).collect();
    folder.pipe(&args, input.as_bytes())
}

/// The status, and the counts of valid, invalid, failed and skipped resources.
fn counts(folder: &Folder, args: &str, input: &str) -> (i32, [u64; 4]) {
    let output = run(folder, &format!("-summary -output=json {args}"), input);
    let summary = &output.json()["summary"];
    (
        output.status,
        ["valid", "invalid", "errors", "skipped"].map(|field| summary[field].as_u64().unwrap()),
    )
}

#[test]
fn each_format_has_its_layout() {
    let folder = Folder::with(&[("in/a.yaml", MIXED), ("in/b.JSON", ""), ("in/c.txt", "?")]);
    let out = |args| run(&folder, args, MIXED).out;
    expect![[r#"
        stdin - ConfigMap bad-{{ generateName }} is invalid: at '/data/a': expected a string, found the number `1`
        stdin - Pot blue failed validation: could not find schema for Pot
        Summary: 3 resources found parsing stdin - Valid: 1, Invalid: 1, Errors: 1, Skipped: 0
    "#]].assert_eq(&out("-summary"));
    expect![[r#"
        in/a.yaml - ConfigMap good is valid
        in/a.yaml - ConfigMap bad-{{ generateName }} is invalid: at '/data/a': expected a string, found the number `1`
        in/a.yaml - blue Pot skipped
        Summary: 3 resources found in 2 files - Valid: 1, Invalid: 1, Errors: 0, Skipped: 1
    "#]].assert_eq(&out("--verbose -summary -ignore-missing-schemas ./in"));
    expect![[r#"
        ^[33m-^[0m stdin: ^[33mConfigMap good skipped^[0m
        ^[33m-^[0m stdin: ^[33mConfigMap bad-{{ generateName }} skipped^[0m
        ^[31m✖^[0m stdin: ^[31mPot failed validation: blue could not find schema for Pot^[0m
    "#]]
    .assert_eq(&out("-output pretty -verbose -skip ConfigMap").replace('\x1b', "^"));
    expect![[r#"
        {
          "resources": [
            {
              "filename": "stdin",
              "kind": "ConfigMap",
              "name": "bad-{{ generateName }}",
              "version": "v1",
              "status": "statusInvalid",
              "msg": "at '/data/a': expected a string, found the number `1`",
              "validationErrors": [
                {
                  "path": "/data/a",
                  "msg": "expected a string, found the number `1`"
                }
              ]
            }
          ],
          "summary": {
            "valid": 1,
            "invalid": 1,
            "errors": 0,
            "skipped": 0
          }
        }
    "#]]
    .assert_eq(&out("-output json -summary -exit-on-error"));
    expect![[r#"
        TAP version 13
        ok 1 - in/a.yaml (v1/ConfigMap/shop/good)
        not ok 2 - in/a.yaml (v1/ConfigMap//bad-{{ generateName }}): at '/data/a': expected a string, found the number `1`
        ok 3 - in/a.yaml (shop.example/v1/Pot//blue) # skip
        ok 4 - in/b.JSON (empty)
        1..4
    "#]].assert_eq(&out("-output tap -skip Pot in"));
    let junit = out("-output junit in/a.yaml");
    expect![[r#"
        ="3" failures="1" disabled="0" errors="1">
          <testsuite name="in/a.yaml" id="1" tests="3" failures="1" errors="1" disabled="0" skipped="0">
            <testcase name="shop/good" classname="ConfigMap@v1" time="0"></testcase>
            <testcase name="bad-{{ generateName }}" classname="ConfigMap@v1" time="0">
              <failure message="at '/data/a': expected a string, found the number `1`" type=""></failure>
            </testcase>
            <testcase name="blue" classname="Pot@shop.example/v1" time="0">
              <error message="could not find schema for Pot" type=""></error>
            </testcase>
          </testsuite>
        </testsuites>
    "#]].assert_eq(junit.split_once(" tests").unwrap().1);
}

#[test]
fn flags_choose_the_verdicts() {
    let schema = r#"{"properties": {"size": {"type": "integer"}}}"#;
    let folder = Folder::with(&[
        ("a.yaml", MIXED),
        ("s/pot_v1.json", schema),
        ("s/master-standalone/pot-shop-v1.json", schema),
    ]);
    let cases = [
        ("-", (1, [1, 1, 1, 0])),
        ("-skip v1/ConfigMap,Pot", (0, [0, 0, 0, 3])),
        ("-reject ConfigMap -ignore-missing-schemas=true -n 1", (1, [0, 0, 2, 1])),
        (
            "-schema-location default -schema-location s/{{.ResourceKind}}_{{.ResourceAPIVersion}}.json",
            (1, [1, 2, 0, 0]),
        ),
        ("-schema-location s", (1, [1, 2, 0, 0])),
        ("-schema-location s -strict", (1, [1, 1, 1, 0])),
        ("-ignore-filename-pattern ^s/ -ignore-filename-pattern a.y.ml .", (0, [0, 0, 0, 0])),
        ("absent.yaml", (1, [0, 0, 1, 0])),
    ];
    for (args, expected) in cases {
        assert_eq!(counts(&folder, args, MIXED), expected, "{args}");
    }
    for wrong in [
        "-nope",
        "-output xml",
        "-n",
        "-kubernetes-version x",
        "-schema-location {{.A}}.json",
        "-cache absent",
    ] {
        let output = run(&folder, wrong, "");
        assert!(output.status == 1 && output.out.is_empty() && !output.err.is_empty(), "{wrong}");
    }
}

#[test]
fn strictness_versions_and_syntax_decide_as_in_kubeconform() {
    let folder = Folder::with(&[]);
    let map = "apiVersion: v1\nkind: ConfigMap\nmetadata: {name: a}\n";
    let old = "apiVersion: policy/v1beta1\nkind: PodDisruptionBudget\nmetadata: {name: a}\n";
    let cases = [
        ("", format!("{map}dta: {{}}"), [1, 0, 0, 0]),
        ("-strict", format!("{map}dta: {{}}"), [0, 1, 0, 0]),
        ("", format!("{map}data: {{a: b, a: c}}"), [1, 0, 0, 0]),
        ("-strict", format!("{map}data: {{a: b, a: c}}"), [0, 0, 1, 0]),
        ("", format!("# yaml-language-server: $schema=none\n{map}data: 1"), [0, 1, 0, 0]),
        ("", format!("a: [\n---\n{map}---\nb: 1\n---\n# nothing\n---\nnull"), [1, 0, 2, 0]),
        ("", old.to_owned(), [0, 0, 1, 0]),
        ("-kubernetes-version 1.24.0", old.to_owned(), [0, 0, 0, 1]),
    ];
    for (args, input, expected) in cases {
        assert_eq!(counts(&folder, args, &input).1, expected, "{args} {input}");
    }
}

#[test]
#[cfg(unix)]
fn a_link_with_the_name_of_the_tool_acts_as_it() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(binary(), folder.path("kubeconform")).unwrap();
    let mut command = std::process::Command::new(folder.path("kubeconform"));
    assert!(
        Output::of(command.arg("-summary"), b"")
            .out
            .starts_with("Summary: 0 resource found parsing stdin")
    );
    let unknown = folder.run(&["--as", "kubeval"]);
    assert!(unknown.status == 2 && unknown.err.contains("kubeconform"));
}
