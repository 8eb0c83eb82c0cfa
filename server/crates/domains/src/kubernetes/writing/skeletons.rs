//! The least that a useful object of each common kind has. Each is valid as it stands.

use serde_json::{Value, json};

const NAME: &str = "${1:example}";
const RBAC: &str = "rbac.authorization.k8s.io";

/// As [templates](base::writing::Content::Template).
pub(super) fn built_in() -> Vec<Value> {
    let (labels, rbac) = (json!({"app": NAME}), format!("{RBAC}/v1"));
    let selector = json!({"matchLabels": labels});
    let containers = json!([{"name": NAME, "image": "${2:image}"}]);
    let template = json!({"metadata": {"labels": labels}, "spec": {"containers": containers}});
    let job = json!({"template": {"spec": {"restartPolicy": "Never", "containers": containers}}});
    let backend = json!({"service": {"name": "${3:service}", "port": {"number": "^${4:80}"}}});
    let paths = json!([{"path": "/", "pathType": "Prefix", "backend": backend}]);
    let rules = json!({"rules": [{"apiGroups": ["^\"$2\""], "resources": ["${3:pods}"], "verbs": ["${4:get}"]}]});
    let binding = |kind| {
        json!({
            "roleRef": {"apiGroup": RBAC, "kind": kind, "name": "${2:role}"},
            "subjects": [{"kind": "ServiceAccount", "name": "${3:account}", "namespace": "${4:default}"}],
        })
    };
    let spec = |spec| json!({"spec": spec});
    let kinds = [
        ("apps/v1", "Deployment", spec(json!({"selector": selector, "template": template}))),
        (
            "v1",
            "Service",
            spec(
                json!({"selector": {"app": "${2:example}"}, "ports": [{"port": "^${3:80}", "targetPort": "^${4:8080}"}]}),
            ),
        ),
        ("v1", "ConfigMap", json!({"data": {"${2:key}": "${3:value}"}})),
        ("v1", "Secret", json!({"stringData": {"${2:key}": "${3:value}"}})),
        (
            "networking.k8s.io/v1",
            "Ingress",
            spec(json!({"rules": [{"host": "${2:example.com}", "http": {"paths": paths}}]})),
        ),
        ("v1", "Pod", spec(json!({"containers": containers}))),
        (
            "apps/v1",
            "StatefulSet",
            spec(json!({"serviceName": NAME, "selector": selector, "template": template})),
        ),
        ("apps/v1", "DaemonSet", spec(json!({"selector": selector, "template": template}))),
        ("batch/v1", "Job", spec(job.clone())),
        (
            "batch/v1",
            "CronJob",
            spec(json!({"jobTemplate": {"spec": job}, "schedule": "^\"${3:0 * * * *}\""})),
        ),
        ("v1", "Namespace", json!({})),
        ("v1", "ServiceAccount", json!({})),
        (
            "v1",
            "PersistentVolumeClaim",
            spec(
                json!({"accessModes": ["${2:ReadWriteOnce}"], "resources": {"requests": {"storage": "${3:1Gi}"}}}),
            ),
        ),
        (&rbac, "Role", rules.clone()),
        (&rbac, "RoleBinding", binding("Role")),
        (&rbac, "ClusterRole", rules),
        (&rbac, "ClusterRoleBinding", binding("ClusterRole")),
        (
            "autoscaling/v2",
            "HorizontalPodAutoscaler",
            spec(json!({
                "scaleTargetRef": {"apiVersion": "apps/v1", "kind": "Deployment", "name": NAME},
                "minReplicas": "^${2:1}",
                "maxReplicas": "^${3:3}",
            })),
        ),
        (
            "policy/v1",
            "PodDisruptionBudget",
            spec(json!({"selector": selector, "minAvailable": "^${2:1}"})),
        ),
        (
            "networking.k8s.io/v1",
            "NetworkPolicy",
            spec(json!({"podSelector": selector, "policyTypes": ["${2:Ingress}"]})),
        ),
    ];
    kinds.into_iter().map(|(api_version, kind, rest)| object(api_version, kind, rest)).collect()
}

/// An object with the entries of `rest` after its type and its name, which is the first tab stop.
pub(super) fn object(api_version: &str, kind: &str, rest: Value) -> Value {
    let mut object = json!({"apiVersion": api_version, "kind": kind, "metadata": {"name": NAME}});
    for (key, value) in rest.as_object().into_iter().flatten() {
        object[key] = value.clone();
    }
    object
}
