//! What the Kubernetes API server would reject, as `--check` and the editor report it.

use expect_test::expect;
use semi_ls_tests::{Folder, data, position};
use serde_json::{Value, json};

use crate::support::{items, server};

const DEFINITION: &str = "apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: pots.shop.example}
spec:
  group: shop.example
  scope: Namespaced
  names: {kind: Pot, plural: pots}
  versions:
    - name: v1
      storage: true
      schema: {openAPIV3Schema: {type: object, properties: {size: {type: integer}}}}
";
const POT: &str = "apiVersion: shop.example/v1\nkind: Pot\nmetadata: {name: a}\nsize: big\n";

/// It has a wrong value, a conflict, and a key too few.
const JOB: &str = "apiVersion: batch/v1
kind: Job
metadata: {name: a}
spec:
  template:
    spec:
      containers:
        - name: a
          image: a
          imagePullPolicy: never
          resources: {requests: {cpu: 2}, limits: {cpu: 1}}
";

fn concise(folder: &Folder, args: &[&str]) -> String {
    folder.run(&[&["--check", "--format", "concise"], args].concat()).out
}

#[test]
fn the_cases_have_their_errors_and_warnings() {
    let cases: Value = serde_json::from_str(include_str!("../../cases/kubernetes.json")).unwrap();
    for case in items(&cases) {
        let folder = Folder::with(&[]);
        for (name, text) in case["files"].as_object().unwrap() {
            folder.write(name, text.as_str().unwrap());
        }
        let args: Vec<_> =
            case["args"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
        let found = concise(&folder, &args);
        for (field, word) in [("errors", ": error: "), ("warnings", ": warning: ")] {
            let count = found.matches(word).count() as u64;
            assert_eq!(count, case[field].as_u64().unwrap_or(0), "{}: {found}", case["name"]);
        }
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn the_manifests_of_kubectl_validate_get_their_verdicts() {
    let suite = data("suites/kubernetes");
    let found = concise(&Folder::with(&[]), &[suite.to_str().unwrap()]);
    let names =
        std::fs::read_dir(suite.join("manifests")).unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
    assert_eq!(names.len(), 31);
    for name in names {
        let is_about =
            |line: &str| line.contains(&format!("manifests/{name}:")) && line.contains(": error: ");
        assert_eq!(found.lines().any(is_about), name.starts_with("error_"), "{name}: {found}");
    }
}

#[test]
fn kinds_and_versions_are_judged_by_the_release() {
    let types = [
        "apps/v1 Deploymnet",
        "v1 Deploymnet",
        "apps/v1 Banana",
        "apps/v1 Service",
        "app/v1 Deployment",
        "apps/v2 Deployment",
        "rbac.authorization.k8s.io/v1 NetworkPolicy",
        "extensions/v1beta1 Ingress",
        "policy/v1beta1 PodSecurityPolicy",
        "flowcontrol.apiserver.k8s.io/v1beta3 FlowSchema",
        "networking.k8s.io/v1 ServiceCIDR",
        "v1 Config",
        "v1 Template",
        "v1 List",
        "skaffold/v4 Service",
        "serving.knative.dev/v1 Service",
        "resource.k8s.io/v1alpha3 Later",
        "${API} Deployment",
    ];
    let object = |ty: &str| {
        let (api_version, kind) = ty.split_once(' ').unwrap();
        format!("--- {{apiVersion: '{api_version}', kind: {kind}, metadata: {{name: a}}}}\n")
    };
    let folder = Folder::with(&[("a.yaml", &types.map(object).concat())]);
    expect![[r#"
        a.yaml:1:35: error: `apps/v1` has no kind `Deploymnet`; did you mean `Deployment`? [k8s-unknown-kind]
        a.yaml:2:30: error: `v1` has no kind `Deploymnet`; did you mean `Deployment`, in `apps/v1`? [k8s-unknown-kind]
        a.yaml:3:35: error: `apps/v1` has no kind `Banana` [k8s-unknown-kind]
        a.yaml:4:18: error: Service is not in `apps/v1`; use `v1` [k8s-unknown-kind]
        a.yaml:5:18: error: Deployment is not in `app/v1`; use `apps/v1` [k8s-unknown-kind]
        a.yaml:6:18: error: Deployment is not in `apps/v2`; use `apps/v1` [k8s-unknown-kind]
        a.yaml:7:18: error: NetworkPolicy is not in `rbac.authorization.k8s.io/v1`; use `networking.k8s.io/v1` [k8s-unknown-kind]
        a.yaml:8:18: warning: Ingress in `extensions/v1beta1` was removed in Kubernetes 1.22; use `networking.k8s.io/v1` [k8s-api-version]
        a.yaml:9:18: warning: PodSecurityPolicy in `policy/v1beta1` was removed in Kubernetes 1.25; use Pod Security Admission [k8s-api-version]
        a.yaml:10:18: warning: FlowSchema in `flowcontrol.apiserver.k8s.io/v1beta3` was removed in Kubernetes 1.32; use `flowcontrol.apiserver.k8s.io/v1` [k8s-api-version]
    "#]].assert_eq(&concise(&folder, &[]));

    let by_flag =
        concise(&folder, &["--kubernetes-version", "v1.30.2", "--ignore", "k8s-unknown-kind"]);
    expect![[r#"
        a.yaml:8:18: error: Ingress in `extensions/v1beta1` was removed in Kubernetes 1.22, so 1.30 does not serve it; use `networking.k8s.io/v1` [k8s-api-version]
        a.yaml:9:18: error: PodSecurityPolicy in `policy/v1beta1` was removed in Kubernetes 1.25, so 1.30 does not serve it; use Pod Security Admission [k8s-api-version]
        a.yaml:10:18: warning: FlowSchema in `flowcontrol.apiserver.k8s.io/v1beta3` is deprecated since Kubernetes 1.29, and is removed in 1.32; use `flowcontrol.apiserver.k8s.io/v1` [k8s-api-version]
        a.yaml:11:18: error: ServiceCIDR in `networking.k8s.io/v1` is new in Kubernetes 1.33, so 1.30 does not serve it [k8s-api-version]
    "#]].assert_eq(&by_flag);
    folder.write("semi-ls.toml", "kubernetes-version = '1.30'\nrules.k8s-unknown-kind = 'off'");
    assert_eq!(concise(&folder, &[]), by_flag);
    assert!(!concise(&folder, &["--kubernetes-version", "1.21"]).contains("8:18: error"));

    assert_eq!(folder.run(&["--check", "--kubernetes-version", "30"]).status, 2);
    folder.write("semi-ls.toml", "kubernetes-version = 'latest'");
    assert!(folder.run(&["--check"]).err.contains("semi-ls.toml:1:22: expected a release"));
}

#[test]
fn what_another_tool_completes_is_excused() {
    let lines = |files: &[(&str, &str)]| {
        let found = Folder::with(files).check(&[]);
        found
            .iter()
            .map(|finding| finding.split(':').nth(1).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(lines(&[("job.yaml", JOB)]), ["6", "10", "11"]);
    let base = [("base/job.yaml", JOB), ("base/kustomization.yaml", "resources: [job.yaml]")];
    assert!(concise(&Folder::with(&base), &[]).starts_with("base/job.yaml:6:5: warning"));
    let overlay =
        ("prod/kustomization.yaml", "resources: [../base]\npatches: [{target: {kind: Job}}]");
    assert_eq!(lines(&[base[0], base[1], overlay]), ["10", "11"]);
    assert_eq!(lines(&[("job-patch.yaml", &JOB.replace("{name: a}", "{name: _}"))]), ["10"]);
    assert_eq!(lines(&[("job.yaml", &format!("{JOB}status: {{succeeded: 1}}"))]), ["10", "11"]);
    assert_eq!(lines(&[("01-assert.yaml", JOB)]), ["10", "11"]);
    assert_eq!(lines(&[("job.yaml", &format!("{JOB}#@overlay/match by=overlay.all"))]), ["10"]);
    let imageless = Folder::with(&[("job.yaml", &JOB.replace("image: a", "resources: {}"))]);
    assert!(concise(&imageless, &[]).contains("warning: missing the required key `image`"));
    let unnamed = "{apiVersion: v1, kind: Namespace, metadata: {name: _}}";
    assert_eq!(lines(&[("a.yaml", unnamed)]), ["1"]);
    assert_eq!(
        lines(&[("a.yaml", unnamed), ("kustomization.yaml", "resources: [a.yaml]")]),
        [""; 0]
    );
    let chart = ("Chart.yaml", "name: a");
    let with_word = JOB.replace("image: a", "image: {{ .Values.image }}");
    assert_eq!(lines(&[chart, ("templates/job.yaml", &with_word)]), ["10", "11"]);
    let with_lines = format!("{JOB}      {{{{- toYaml .Values.rest | nindent 6 }}}}");
    assert_eq!(lines(&[chart, ("templates/job.yaml", &with_lines)]), ["10"]);
    assert_eq!(Folder::with(&[("job.yaml", JOB)]).check(&["--ignore", "schema"]), [""; 0]);
}

#[test]
fn a_definition_in_an_unrelated_folder_gives_warnings() {
    let severity = |definition| {
        let folder = Folder::with(&[(definition, DEFINITION), ("apps/shop/pot.yaml", POT)]);
        concise(&folder, &[]).split(": ").nth(1).unwrap().to_owned()
    };
    for related in
        ["crd.yaml", "apps/shop/own/a.yaml", "crds/shop/a.yaml", "config/crd/bases/a.yaml"]
    {
        assert_eq!(severity(related), "error", "{related}");
    }
    for unrelated in ["apps/bank/crds/a.yaml", "other/a.yaml", "apps/shop/vendor/a.yaml"] {
        assert_eq!(severity(unrelated), "warning", "{unrelated}");
    }
}

#[test]
fn a_run_on_one_file_finds_the_definitions_of_its_repository() {
    let folder = Folder::with(&[
        ("repo/.git/HEAD", ""),
        ("repo/apps/pot.yaml", POT),
        ("crds/a.yaml", DEFINITION),
    ]);
    assert_eq!(folder.check(&["repo/apps/pot.yaml"]), [""; 0]);
    folder.write("repo/crds/a.yaml", DEFINITION);
    assert_eq!(folder.check(&["repo/apps/pot.yaml"]), ["repo/apps/pot.yaml:4:7 schema"]);
    folder.write("repo/.gitignore", "crds");
    assert_eq!(folder.check(&["repo/apps"]), [""; 0]);
}

#[test]
fn the_editor_offers_allowed_values_and_quotes() {
    let folder = Folder::with(&[]);
    let (mut client, uri) = (server(&folder), folder.uri("a.yaml"));
    let text = format!("{JOB}          env: [{{name: A, value: off}}]\n");
    client.open(&uri, "yaml", &text);
    let hover = client.at("textDocument/hover", &uri, position(&text, "imagePullPolicy"));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("Allowed"), "{hover}");
    let offered = client.at("textDocument/completion", &uri, position(&text, "Policy: n$0ever"));
    let offered = if offered.is_array() { &offered } else { &offered["items"] };
    let labels: Vec<_> = items(offered).iter().map(|item| &item["label"]).collect();
    assert_eq!(labels, ["Always", "IfNotPresent", "Never"]);

    client.diagnostics_where(&uri, |params| params["diagnostics"] != json!([]));
    let at = position(&text, "off");
    let params = json!({"textDocument": {"uri": uri}, "range": {"start": at, "end": at}, "context": {"diagnostics": []}});
    let actions = client.request("textDocument/codeAction", params);
    assert!(actions.to_string().contains(r#""newText":"\"off\"""#), "{actions}");
}
