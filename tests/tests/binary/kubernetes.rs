//! Navigation across a workspace of manifests.

use semi_ls_tests::{Client, Folder, data, position, uri};
use serde_json::json;

use crate::support::{check_link, items, places, server, server_with};

const POD_SPEC: &str = "
serviceAccountName: account
priorityClassName: urgent
runtimeClassName: sandbox
imagePullSecrets: [{name: pull}]
initContainers:
  - name: setup
    envFrom: [{configMapRef: {name: whole-map}}, {secretRef: {name: whole-secret}}]
containers:
  - name: main
    ports: [{name: web, containerPort: 8080}]
    livenessProbe: {httpGet: {port: web}}
    volumeMounts: [{name: cache, mountPath: /c}]
    env:
      - {name: A, valueFrom: {configMapKeyRef: {name: settings, key: colour}}}
      - {name: B, valueFrom: {secretKeyRef: {name: vault, key: token}}}
volumes:
  - {name: cache, persistentVolumeClaim: {claimName: disk}}
  - {name: v1, configMap: {name: settings, items: [{key: size}]}}
  - {name: v2, secret: {secretName: vault, items: [{key: salt}]}}
  - {name: v3, projected: {sources: [{configMap: {name: whole-map, x: 1}}, {secret: {name: whole-secret, x: 2}}]}}
  - {name: v4, csi: {nodePublishSecretRef: {name: pull, x: 3}}}
";

const OTHERS: &[(&str, &str, &str)] = &[
    ("v1 ServiceAccount", "account", "secrets: [{name: account-token}]"),
    ("v1 Secret", "account-token", ""),
    ("v1 Secret", "pull", ""),
    ("v1 Secret", "whole-secret", ""),
    ("v1 Secret", "tls", ""),
    ("v1 Secret", "vault", "data: {token: x}\nstringData: {salt: y}"),
    ("v1 ConfigMap", "whole-map", ""),
    ("v1 ConfigMap", "settings", "data: {colour: red, size: big}"),
    ("v1 PersistentVolumeClaim", "disk", "spec: {storageClassName: fast, volumeName: block}"),
    ("v1 PersistentVolume", "block", ""),
    ("storage.k8s.io/v1 StorageClass", "fast", ""),
    ("scheduling.k8s.io/v1 PriorityClass", "urgent", ""),
    ("node.k8s.io/v1 RuntimeClass", "sandbox", ""),
    (
        "v1 Service",
        "front",
        "spec: {selector: {app: shop}, ports: [{name: http, port: 80, targetPort: web}]}",
    ),
    (
        "policy/v1 PodDisruptionBudget",
        "budget",
        "spec: {selector: {matchExpressions: [{key: app, operator: In, values: [shop]}]}}",
    ),
    (
        "networking.k8s.io/v1 NetworkPolicy",
        "policy",
        "spec: {podSelector: {matchLabels: {app: shop}}, ingress: [{from: [{podSelector: {}}]}]}",
    ),
    ("networking.k8s.io/v1 IngressClass", "edge", ""),
    (
        "networking.k8s.io/v1 Ingress",
        "in",
        "spec: {ingressClassName: edge, tls: [{secretName: tls}], defaultBackend: {service: {name: front, port: {number: 80}}}, rules: [{http: {paths: [{backend: {service: {port: {name: http}, name: front}}}]}}]}",
    ),
    (
        "gateway.networking.k8s.io/v1 Gateway",
        "gate",
        "spec: {listeners: [{tls: {certificateRefs: [{name: tls}]}}]}",
    ),
    (
        "gateway.networking.k8s.io/v1 HTTPRoute",
        "route",
        "spec: {parentRefs: [{name: gate}], rules: [{backendRefs: [{name: front, port: 80}]}]}",
    ),
    ("rbac.authorization.k8s.io/v1 ClusterRole", "reader", ""),
    (
        "rbac.authorization.k8s.io/v1 RoleBinding",
        "binding",
        "roleRef: {kind: ClusterRole, name: reader}\nsubjects: [{kind: ServiceAccount, name: account}]",
    ),
    (
        "autoscaling/v2 HorizontalPodAutoscaler",
        "across",
        "spec: {scaleTargetRef: {kind: StatefulSet, name: shop}}",
    ),
    (
        "autoscaling.k8s.io/v1 VerticalPodAutoscaler",
        "up",
        "spec: {targetRef: {name: shop, kind: StatefulSet}}",
    ),
    (
        "apiextensions.k8s.io/v1 CustomResourceDefinition",
        "teas.shop.example",
        "spec: {group: shop.example, names: {kind: Tea}}",
    ),
    ("shop.example/v1 Tea", "green", ""),
];

fn object(kind: &str, name: &str, rest: &str) -> String {
    let (version, kind) = kind.split_once(' ').unwrap();
    format!("---\napiVersion: {version}\nkind: {kind}\nmetadata: {{name: {name}}}\n{rest}\n")
}

/// A workload with [`POD_SPEC`] under the keys of `path`.
fn workload(kind: &str, path: &[&str]) -> String {
    let template =
        format!("metadata: {{labels: {{app: shop}}}}\nspec:{}", POD_SPEC.replace('\n', "\n  "));
    let nested = path
        .iter()
        .rfold(template, |inner, key| format!("{key}:\n  {}", inner.replace('\n', "\n  ")));
    match path {
        [] => format!(
            "apiVersion: v1\nkind: Pod\n{}",
            nested.replacen("{labels", "{name: shop, labels", 1)
        ),
        _ => object(kind, "shop", &nested),
    }
}

fn others() -> String {
    OTHERS.iter().map(|(kind, name, rest)| object(kind, name, rest)).collect()
}

#[test]
fn every_kind_of_reference_goes_both_ways() {
    let app = workload("apps/v1 StatefulSet", &["spec", "template"]).replacen(
        "spec:\n",
        "spec:\n  serviceName: front\n",
        1,
    );
    let folder = Folder::with(&[("app.yaml", &app), ("others.yaml", &others())]);
    let mut client = server(&folder);
    let named = |name: &str| format!("metadata: {{name: $0{name}}}");
    let from_app = [
        ("AccountName: $0", "account"),
        ("priorityClassName: $0", "urgent"),
        ("runtimeClassName: $0", "sandbox"),
        ("Secrets: [{name: $0", "pull"),
        ("configMapRef: {name: $0", "whole-map"),
        ("secretRef: {name: $0", "whole-secret"),
        ("MapKeyRef: {name: $0", "settings"),
        ("secretKeyRef: {name: $0", "vault"),
        ("claimName: $0", "disk"),
        ("v1, configMap: {name: $0", "settings"),
        ("secretName: $0", "vault"),
        ("$0whole-map, x", "whole-map"),
        ("$0whole-secret, x", "whole-secret"),
        ("$0pull, x", "pull"),
        ("serviceName: $0", "front"),
    ];
    from_app.iter().for_each(|(from, to)| {
        check_link(&mut client, &folder, ("app.yaml", from), ("others.yaml", &named(to)))
    });
    for key in ["colour", "token", "size", "salt"] {
        check_link(
            &mut client,
            &folder,
            ("app.yaml", &format!("key: $0{key}")),
            ("others.yaml", &format!("{key}: ")),
        );
    }
    for (from, to) in [("cache, mountPath", "cache, persistent"), ("port: $0web", "web, container")]
    {
        check_link(&mut client, &folder, ("app.yaml", from), ("app.yaml", to));
    }
    let to_app = [
        "selector: {app",
        "selector: {matchExp",
        "podSelector: {matchL",
        "podSelector: {}",
        "Set, name: $0shop",
        "shop, kind",
    ];
    to_app.iter().for_each(|from| {
        check_link(&mut client, &folder, ("others.yaml", from), ("app.yaml", &named("shop")))
    });
    check_link(
        &mut client,
        &folder,
        ("others.yaml", "targetPort: $0web"),
        ("app.yaml", "web, container"),
    );
    let within = [
        ("[{name: $0account-token", named("account-token")),
        ("storageClassName: $0", named("fast")),
        ("volumeName: $0", named("block")),
        ("ingressClassName: $0", named("edge")),
        ("secretName: $0", named("tls")),
        ("certificateRefs: [{name: $0", named("tls")),
        ("service: {name: $0", named("front")),
        ("http}, name: $0", named("front")),
        ("backendRefs: [{name: $0", named("front")),
        ("number: $080", "80, targetPort".into()),
        ("port: {name: $0http", "http, port".into()),
        ("front, port: $080", "80, targetPort".into()),
        ("parentRefs: [{name: $0", named("gate")),
        ("ClusterRole, name: $0", named("reader")),
        ("ServiceAccount, name: $0", named("account")),
        ("\nkind: $0Tea", "{kind: $0Tea".into()),
    ];
    within.iter().for_each(|(from, to)| {
        check_link(&mut client, &folder, ("others.yaml", from), ("others.yaml", to))
    });
}

#[test]
fn every_workload_has_a_pod_spec() {
    let template = &["spec", "template"][..];
    let kinds = ["Deployment", "DaemonSet", "ReplicaSet", "ReplicationController", "Job"]
        .map(|kind| (kind, template));
    let others_kinds = [
        ("Pod", &[][..]),
        ("PodTemplate", &["template"]),
        ("CronJob", &["spec", "jobTemplate", "spec", "template"]),
    ];
    for (kind, path) in kinds.into_iter().chain(others_kinds) {
        let folder = Folder::with(&[
            ("app.yaml", &workload(&format!("v1 {kind}"), path)),
            ("others.yaml", &others()),
        ]);
        check_link(
            &mut server(&folder),
            &folder,
            ("app.yaml", "key: $0token"),
            ("others.yaml", "token: "),
        );
    }
}

#[test]
fn kustomizations_lead_to_their_files() {
    let overlay = "resources: [../base, extra.yaml]\ncomponents: [../tls]\npatches: [{path: p/one.yaml}]\npatchesStrategicMerge: [p/two.yaml]\nconfigMapGenerator: [{files: [key=app.yaml]}]\n";
    let targets = [
        ("../base", "base/kustomization.yaml"),
        ("extra", "prod/extra.yaml"),
        ("../tls", "tls/kustomization.yml"),
        ("p/one", "prod/p/one.yaml"),
        ("p/two", "prod/p/two.yaml"),
        ("key=", "prod/app.yaml"),
    ];
    let folder = Folder::with(&targets.map(|(_, file)| (file, "a: 1\n")));
    folder.write("prod/kustomization.yaml", overlay);
    let mut client = server(&folder);
    targets.iter().for_each(|(from, file)| {
        check_link(&mut client, &folder, ("prod/kustomization.yaml", from), (file, "a"))
    });
}

fn user(namespace: &str) -> String {
    object(
        "v1 Pod",
        &format!("user, namespace: {namespace}"),
        "spec: {serviceAccountName: account}",
    )
}

fn accounts_of_user(client: &mut Client, folder: &Folder) -> Vec<String> {
    let found = client.at(
        "textDocument/definition",
        &folder.uri("prod/user.yaml"),
        position(&user("shop"), "Name: $0account"),
    );
    places(folder, &found).iter().map(|place| place.split(':').next().unwrap().to_owned()).collect()
}

#[test]
fn all_matches_in_the_namespace_come_nearest_first() {
    let account = |metadata| object("v1 ServiceAccount", metadata, "");
    let (anywhere, in_shop, in_bank) = (
        account("account"),
        account("account, namespace: shop"),
        account("account, namespace: bank"),
    );
    let folder = Folder::with(&[
        ("base/a.yaml", &anywhere),
        ("prod/z.yaml", &in_shop),
        ("prod/bank.yaml", &in_bank),
        ("prod/deep/a.yaml", &anywhere),
    ]);
    let mut client = server(&folder);
    client.open(&folder.uri("prod/user.yaml"), "yaml", &user("shop"));
    assert_eq!(
        accounts_of_user(&mut client, &folder),
        ["prod/z.yaml", "prod/deep/a.yaml", "base/a.yaml"]
    );
    let hover = client.at(
        "textDocument/hover",
        &folder.uri("prod/user.yaml"),
        position(&user("shop"), "Name: $0account"),
    );
    assert!(
        hover["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("ServiceAccount/account in namespace shop (z.yaml)"),
        "{hover}"
    );

    let symbols = client.request("workspace/symbol", json!({"query": "podusr"}));
    assert_eq!(
        (items(&symbols).len(), &symbols[0]["name"], &symbols[0]["containerName"]),
        (1, &json!("Pod/user"), &json!("shop"))
    );
}

#[test]
fn the_workspace_follows_buffers_and_files() {
    let account = object("v1 ServiceAccount", "account", "");
    let folder = Folder::with(&[
        ("a.yaml", &account),
        ("ignored/c.yaml", &account),
        (".gitignore", "ignored"),
    ]);
    let capabilities = json!({"window": {"workDoneProgress": true}, "workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = server_with(&folder, json!({"capabilities": capabilities}));
    client.wait_for(|message| message["params"]["value"]["kind"] == "end");
    client.open(&folder.uri("prod/user.yaml"), "yaml", &user("shop"));
    client.open(&folder.uri("a.yaml"), "yaml", "emptied: true");
    assert_eq!(accounts_of_user(&mut client, &folder), [""; 0]);
    client.close(&folder.uri("a.yaml"));
    assert_eq!(accounts_of_user(&mut client, &folder), ["a.yaml"]);

    std::fs::rename(folder.path("a.yaml"), folder.path("b.yaml")).unwrap();
    let changes = ["a.yaml", "b.yaml", "ignored/c.yaml"]
        .map(|name| json!({"uri": folder.uri(name), "type": 2}));
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    assert_eq!(accounts_of_user(&mut client, &folder), ["b.yaml"]);
}

#[test]
fn without_a_watcher_the_server_looks_for_itself() {
    let folder = Folder::with(&[]);
    let mut client = server(&folder);
    client.open(&folder.uri("prod/user.yaml"), "yaml", &user("shop"));
    assert_eq!(accounts_of_user(&mut client, &folder), [""; 0]);
    folder.write("late.yaml", object("v1 ServiceAccount", "account", ""));
    let mut tries = std::iter::repeat_with(|| {
        std::thread::sleep(std::time::Duration::from_millis(100));
        accounts_of_user(&mut client, &folder)
    });
    assert!(tries.by_ref().take(600).any(|found| found == ["late.yaml"]));
}

#[test]
fn a_patch_is_partial_by_nature() {
    let spec = "spec:\n  template:\n    spec:\n      containers: [{name: a, image: b, volumeMounts: [{name: c, mountPath: /c}]}]\n";
    let (job, deployment) =
        (object("batch/v1 Job", "j", spec), object("apps/v1 Deployment", "d", spec));
    let folder = Folder::with(&[("more.yaml", &(job.clone() + &deployment))]);
    let found =
        ["more.yaml:7:5 schema", "more.yaml:8:62 k8s-missing-volume", "more.yaml:14:1 schema"];
    assert_eq!(folder.check(&[]), found);
    folder.write("kustomization.yaml", "patches: [{path: more.yaml}]");
    assert_eq!(folder.check(&[]), [""; 0]);
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn grafana_leads_to_its_account_secret_and_port() {
    let tree = data("corpus/trees/kube-prometheus");
    let tree = tree.canonicalize().unwrap();
    let folder = Folder::with(&[]);
    let cases = [
        ("grafana-deployment.yaml", "serviceAccountName: $0", "grafana-serviceAccount.yaml"),
        ("grafana-deployment.yaml", "secretName: $0grafana-config", "grafana-config.yaml"),
        ("grafana-service.yaml", "targetPort: $0", "grafana-deployment.yaml"),
    ];
    for (file, needle, target) in cases {
        let params =
            json!({"rootUri": uri(&tree), "capabilities": {"window": {"workDoneProgress": true}}});
        let mut client = Client::start(&mut folder.command(&[]), params);
        client.wait_for(|message| message["params"]["value"]["kind"] == "end");
        let path = [tree.join(file), tree.join("manifests").join(file)]
            .into_iter()
            .find(|path| path.exists())
            .unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        client.open(&uri(&path), "yaml", &text);
        let found = client.at("textDocument/definition", &uri(&path), position(&text, needle));
        assert!(
            matches!(items(&found), [only] if only["uri"].as_str().unwrap().ends_with(target)),
            "{found}"
        );
    }
}
