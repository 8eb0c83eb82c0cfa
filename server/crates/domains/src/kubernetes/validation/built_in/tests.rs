//! Every row of the tables rejects one example and accepts another.

use serde_json::{Value, json};

use super::{
    Place, Shape, check,
    constraint::{Constraint, Row},
    tables,
    types::STRUCTS,
};
use crate::kubernetes::{
    decode::Tree,
    validation::{report::Report, tests::parse},
};

/// For the rows with a function of their own: a type, a value that the row rejects, and one that it
/// accepts. `‹N›` stands for that many letters.
const EXAMPLES: &str = r#"
ObjectMeta | {annotations: {a: ‹262144›}} | {annotations: {a: ‹262143›}}
ObjectMeta | {ownerReferences: [{controller: true}, {controller: true}]} | {ownerReferences: [{controller: true}, {controller: false}]}
Container | {ports: [{containerPort: 1}, {containerPort: 1, protocol: TCP}]} | {ports: [{containerPort: 1}, {containerPort: 1, protocol: UDP}]}
EnvVarSource | {fieldRef: {fieldPath: metadata.labels}} | {fieldRef: {fieldPath: "metadata.labels['a']"}}
DownwardAPIVolumeFile | {fieldRef: {fieldPath: spec.nodeName}} | {fieldRef: {fieldPath: metadata.labels}}
ResourceFieldSelector | {resource: limit.cpu} | {resource: limits.hugepages-2Mi}
ResourceRequirements | {limits: {a.b/gpu: 0.5}} | {limits: {a.b/gpu: 1000m, cpu: 0.5}}
ResourceRequirements | {requests: {memory: 1Gi}, limits: {memory: 1G}} | {requests: {memory: 1G}, limits: {memory: 1Gi}}
ResourceRequirements | {requests: {a.b/gpu: 1}, limits: {a.b/gpu: 2}} | {requests: {a.b/gpu: 1}, limits: {a.b/gpu: "1"}}
ResourceRequirements | {requests: {hugepages-2Mi: 2Mi}} | {requests: {cpu: 1}}
PodSpec | {initContainers: [{livenessProbe: {}}]} | {initContainers: [{livenessProbe: {}, restartPolicy: Always}]}
PodSpec | {containers: [{ports: [{hostPort: 1}]}, {ports: [{hostPort: 1}]}]} | {containers: [{ports: [{hostPort: 0}]}, {ports: [{hostPort: 0}]}]}
PodSpec | {containers: [{lifecycle: {preStop: {sleep: {seconds: 31}}}}]} | {containers: [{lifecycle: {preStop: {sleep: {seconds: 31}}}}], terminationGracePeriodSeconds: 31}
PodSpec | {hostNetwork: yes, containers: [{ports: [{containerPort: 1, hostPort: 2}]}]} | {containers: [{ports: [{containerPort: 1, hostPort: 2}]}]}
PriorityClass | {metadata: {name: a}, value: 1000000001} | {metadata: {name: system-node-critical}, value: 2000001000}
DeploymentSpec | {selector: {matchLabels: {}}} | {selector: {matchExpressions: [{}]}}
DeploymentSpec | {selector: {matchLabels: {a: b}}, template: {spec: {}}} | {selector: {matchLabels: {a: b}}, template: {metadata: {labels: {a: b}}, spec: {}}}
DeploymentSpec | {minReadySeconds: 600} | {minReadySeconds: 600, progressDeadlineSeconds: 601}
RollingUpdateDeployment | {maxSurge: 0, maxUnavailable: 0%} | {maxSurge: 0}
DaemonSetUpdateStrategy | {rollingUpdate: {maxSurge: 1}} | {rollingUpdate: {maxSurge: 1, maxUnavailable: 0}}
Job | {metadata: {name: ‹64›}} | {metadata: {name: ‹64›}, spec: {manualSelector: true}}
JobSpec | {template: {spec: {}}} | {template: {spec: {restartPolicy: Never}}}
JobSpec | {template: {spec: {restartPolicy: Always}}} | {template: {spec: {restartPolicy: OnFailure}}}
HorizontalPodAutoscalerSpec | {minReplicas: 3, maxReplicas: 2} | {minReplicas: 2, maxReplicas: 2}
ServiceSpec | {ports: []} | {clusterIP: None}
ServiceSpec | {ports: [{name: a}, {port: 2}]} | {ports: [{port: 2}]}
EndpointSubset | {ports: [{name: a}, {port: 2}]} | {ports: [{name: a}, {name: b}]}
ServiceSpec | {ports: [{nodePort: 1}, {nodePort: 1}]} | {ports: [{nodePort: 1}, {nodePort: 1, protocol: UDP}]}
ServiceSpec | {externalTrafficPolicy: Local} | {externalTrafficPolicy: Local, externalIPs: [10.0.0.1]}
Ingress | {metadata: {annotations: {kubernetes.io/ingress.class: a}}, spec: {ingressClassName: b}} | {metadata: {annotations: {kubernetes.io/ingress.class: a}}, spec: {ingressClassName: a}}
NetworkPolicyPort | {port: 2, endPort: 1} | {port: 2, endPort: 2}
NetworkPolicyPort | {port: web, endPort: 1} | {port: web}
IPBlock | {cidr: 10.0.0.0/8, except: [11.0.0.0/16]} | {cidr: 0.0.0.0/0, except: [11.0.0.0/16]}
Volume | {name: a, emptyDir: {}, secret: {}} | {name: a, emptyDir: null, secret: {}}
SecretVolumeSource | {defaultMode: 644} | {defaultMode: 0644}
KeyToPath | {mode: -1} | {mode: 511}
PersistentVolumeSpec | {accessModes: [ReadWriteOncePod, ReadOnlyMany]} | {accessModes: [ReadWriteOncePod]}
PersistentVolumeSpec | {capacity: {storage: 0Gi}} | {capacity: {storage: 1}}
PersistentVolumeClaimSpec | {resources: {}} | {resources: {requests: {storage: 1Gi}}}
PersistentVolumeClaimSpec | {resources: {requests: {storage: 0}}} | {resources: {requests: {storage: 1Gi}}}
PersistentVolume | {spec: {nfs: {}, csi: {}}} | {spec: {nfs: {}, claimRef: {}}}
ConfigMap | {data: {a: b}, binaryData: {a: ""}} | {data: {a: b}, binaryData: {b: ""}}
ConfigMap | {data: {a: ‹1048577›}} | {data: {a: ‹1048576›}}
Secret | {kind: Secret, data: {a: ‹1398104›}} | {kind: Secret, data: {a: ‹1398100›}}
Secret | {type: kubernetes.io/tls, data: {tls.crt: ""}} | {type: kubernetes.io/tls, data: {tls.crt: ""}, stringData: {tls.key: ""}}
Secret | {type: kubernetes.io/service-account-token} | {type: kubernetes.io/basic-auth, data: {password: ""}}
LimitRangeItem | {type: container} | {type: a.b/c}
LimitRangeItem | {default: {cpu: 2}, max: {cpu: 1}} | {default: {cpu: 2}, max: {memory: 1}}
ClusterRoleBinding | {subjects: [{kind: ServiceAccount}]} | {subjects: [{kind: User}]}
MutatingWebhook | {admissionReviewVersions: [v2]} | {admissionReviewVersions: [v2, v1]}
WebhookConversion | {conversionReviewVersions: [v1alpha1]} | {conversionReviewVersions: [v1beta1]}
RuleWithOperations | {apiGroups: [apps, "*"]} | {apiGroups: ["*"]}
APIService | {metadata: {name: a.b}, spec: {group: a.b, version: v1}} | {metadata: {name: v1.a.b}, spec: {group: a.b, version: v1}}
CustomResourceDefinition | {metadata: {name: pot.a.b}, spec: {group: a.b, names: {plural: pots}}} | {metadata: {name: pots.a.b}, spec: {group: a.b, names: {plural: pots}}}
CustomResourceDefinition | {spec: {group: a.k8s.io}} | {spec: {group: a.x-k8s.io}}
CustomResourceDefinitionSpec | {versions: [{storage: true}, {storage: true}]} | {versions: [{storage: true}, {}]}
CustomResourceDefinitionSpec | {versions: [{storage: false}]} | {versions: [{storage: true}]}
CustomResourceValidation | {openAPIV3Schema: {type: object, properties: {a: {}}}} | {openAPIV3Schema: {type: object, properties: {a: {x-kubernetes-int-or-string: true}}, anyOf: [{}]}}
CustomResourceValidation | {openAPIV3Schema: {type: array}} | {openAPIV3Schema: {type: array, items: {type: string}}}
JSONSchemaProps | {properties: {a: {}}, additionalProperties: false} | {properties: {}, additionalProperties: {}}
JSONSchemaProps | {type: string, default: on} | {type: number, default: 1}
JSONSchemaProps | {x-kubernetes-list-type: map, x-kubernetes-list-map-keys: [a], items: {}} | {x-kubernetes-list-type: map, x-kubernetes-list-map-keys: [a, b], items: {required: [a], properties: {b: {default: ""}}}}
Container | {volumeDevices: [{name: a}], volumeMounts: [{name: a}]} | {volumeDevices: [{name: a}], volumeMounts: [{name: b}]}
SecurityContext | {allowPrivilegeEscalation: false, capabilities: {add: [CAP_SYS_ADMIN]}} | {allowPrivilegeEscalation: false, capabilities: {add: [SYS_ADMIN]}}
ResourceFieldSelector | {resource: limits.cpu, divisor: 1Mi} | {resource: limits.cpu, divisor: 1000m}
ResourceFieldSelector | {resource: limits.memory, divisor: 1m} | {resource: limits.memory, divisor: 0}
ResourceRequirements | {limits: {hugepages-2Mi: 2Mi}} | {limits: {hugepages-2Mi: 2Mi}, requests: {cpu: 1}}
PodSpec | {containers: [{resources: {claims: [{name: a}]}}]} | {containers: [{resources: {claims: [{name: a}]}}], resourceClaims: [{name: a}]}
PriorityClass | {metadata: {name: system-a}} | {metadata: {name: system-node-critical}}
Job | {spec: {selector: {matchLabels: {app: a}}}} | {spec: {selector: {matchLabels: {job-name: a}}}}
JobSpec | {completionMode: Indexed, parallelism: 2} | {completionMode: Indexed}
PodFailurePolicyOnExitCodesRequirement | {operator: In, values: [0]} | {operator: NotIn, values: [0]}
HorizontalPodAutoscalerSpec | {minReplicas: 0} | {minReplicas: 0, metrics: [{type: External}]}
ProjectedVolumeSource | {sources: [{secret: {items: [{path: a}]}}, {configMap: {items: [{path: a}]}}]} | {sources: [{secret: {items: [{path: a}, {path: b}]}}]}
ValidatingAdmissionPolicyBindingSpec | {validationActions: [Deny, Warn]} | {validationActions: [Deny, Audit]}
Secret | {type: kubernetes.io/dockerconfigjson, stringData: {.dockerconfigjson: a}} | {type: kubernetes.io/dockerconfigjson, stringData: {.dockerconfigjson: "{}"}}
"#;

/// Each row, with the position of each struct that it is for.
fn rows() -> Vec<(usize, &'static Row)> {
    let mut all = Vec::new();
    for &(names, rows) in tables::ALL.iter().copied().flatten() {
        for name in names.split_whitespace() {
            let is_named = |&number: &usize| STRUCTS[number].name.ends_with(&format!(".{name}"));
            let numbers: Vec<_> = (0..STRUCTS.len()).filter(is_named).collect();
            assert!(!numbers.is_empty(), "there is no type {name}");
            all.extend(
                numbers.into_iter().flat_map(|number| rows.iter().map(move |row| (number, row))),
            );
        }
    }
    all
}

/// Whether `row` finds a problem in `text`. The walk of the whole struct must then find it too.
fn rejects(number: usize, row: &Row, text: &str) -> bool {
    let file = parse(text);
    let tree = Tree::new(&file, file.index.document(0).unwrap()).unwrap();
    let (mut own, mut whole) = (Report::default(), Report::default());
    row.check(&mut own, tree.root());
    check(&mut whole, tree.root(), Shape::Struct(number), Place::default());
    for problem in &own.problems {
        assert!(whole.problems.iter().any(|other| other.message == problem.message), "{text}");
    }
    !own.problems.is_empty()
}

#[test]
fn each_function_rejects_and_accepts_its_examples() {
    let expand = |text: &str| match text.split(['‹', '›']).collect::<Vec<_>>()[..] {
        [before, count, after] => [before, &"a".repeat(count.parse().unwrap()), after].concat(),
        _ => text.to_owned(),
    };
    let mut functions = rows();
    functions.retain(|(_, row)| matches!(row.constraint, Constraint::Custom(_)));
    let mut shown = Vec::new();
    for line in EXAMPLES.trim().lines() {
        let [name, bad, good] = line.split(" | ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        let own = functions.iter().filter(|&&(number, row)| {
            tables::last_word(STRUCTS[number].name) == name
                && rejects(number, row, &expand(bad))
                && !rejects(number, row, &expand(good))
        });
        let known = shown.len();
        shown.extend(own.map(|&(_, row)| row));
        assert!(shown.len() > known, "no row tells these apart: {line}");
    }
    for (number, row) in functions {
        let has_example = shown.iter().any(|&known| std::ptr::eq(known, row));
        assert!(has_example, "no example for `{}` of {}", row.path, STRUCTS[number].name);
    }
}

#[test]
fn each_other_row_rejects_and_accepts_a_value_at_its_field() {
    for (number, row) in rows() {
        for path in alternatives(row.path) {
            let place = format!("`{path}` of {}", STRUCTS[number].name);
            let shape =
                shape_at(Shape::Struct(number), &path).unwrap_or_else(|| panic!("no {place}"));
            let Some([bad, good]) = examples(row.constraint, shape) else { continue };
            let mut context = json!({});
            if let Some((field, words)) = row.condition {
                let shape =
                    shape_at(Shape::Struct(number), field).unwrap_or_else(|| panic!("no {field}"));
                let value = match words.rsplit(' ').next().unwrap() {
                    "-" => Value::Null,
                    "+" => filler(shape),
                    word => word.parse().unwrap_or(word.into()),
                };
                put(&mut context, field, value);
            }
            let verdicts = [bad, good].map(|value| {
                let mut owner = context.clone();
                put(&mut owner, &path, value);
                rejects(number, row, &owner.to_string())
            });
            assert_eq!(verdicts, [true, false], "{place}");
        }
    }
}

/// A value of `shape` that `constraint` rejects, and one that it accepts.
fn examples(constraint: Constraint, shape: Shape) -> Option<[Value; 2]> {
    let with_fields = |fields: &str, count| {
        let field = |name: &str| (name.to_owned(), filler(shape_at(shape, name).unwrap()));
        let all: Vec<_> = fields.split_whitespace().map(field).collect();
        Value::Object(all.into_iter().take(count).collect())
    };
    let is_text = matches!(shape, Shape::String | Shape::IntOrString);
    let is_number =
        matches!(shape, Shape::Int32 | Shape::Int64 | Shape::IntOrString | Shape::Quantity);
    Some(match (constraint, shape) {
        (Constraint::Optional | Constraint::Custom(_), _) => return None,
        (Constraint::Required, _) => [Value::Null, filler(shape)],
        (Constraint::Forbidden, _) => [filler(shape), Value::Null],
        (Constraint::OneOf(words), _) if is_text => {
            ["other".into(), words.rsplit(' ').next().into()]
        }
        (Constraint::Is(syntax), _) if is_text => {
            [syntax.examples[1].into(), syntax.examples[0].into()]
        }
        (Constraint::AtLeast(min), _) if is_number => [json!(min - 1), json!(min)],
        (Constraint::Within(_, max), _) if is_number => [json!(max + 1), json!(max)],
        (Constraint::MaxItems(max), Shape::List(item)) => {
            [max + 1, max].map(|len| vec![filler(*item); len].into())
        }
        (Constraint::Unique(""), Shape::List(_)) => [json!(["a", "a"]), json!(["a", "b"])],
        (Constraint::Unique(fields), Shape::List(item)) => {
            let names = fields.split(' ').map(|field| field.split('=').next().unwrap());
            names.clone().for_each(|name| assert!(shape_at(*item, name).is_some(), "no {name}"));
            let item = |value| names.clone().map(|name| (name, value)).collect::<Value>();
            [json!([item("a"), item("a")]), json!([item("a"), item("b")])]
        }
        (Constraint::ExactlyOne(fields) | Constraint::AtMostOne(fields), _) => {
            [with_fields(fields, 2), with_fields(fields, 1)]
        }
        (Constraint::AtLeastOne(fields), _) => [json!({}), with_fields(fields, 1)],
        _ => panic!("a constraint does not fit {shape:?}"),
    })
}

/// The paths that `path` stands for, without `|`.
fn alternatives(path: &str) -> Vec<String> {
    path.split('.').fold(vec![String::new()], |paths, step| {
        let (names, suffix) = step.split_at(step.find("[]").unwrap_or(step.len()));
        let longer =
            |path: String| names.split('|').map(move |name| format!("{path}.{name}{suffix}"));
        paths
            .into_iter()
            .flat_map(longer)
            .map(|path| path.trim_start_matches('.').to_owned())
            .collect()
    })
}

fn steps(path: &str) -> Vec<String> {
    path.replace("[]", ".[]")
        .split('.')
        .filter(|step| !step.is_empty())
        .map(str::to_owned)
        .collect()
}

fn shape_at(shape: Shape, path: &str) -> Option<Shape> {
    steps(path).iter().try_fold(shape, |shape, step| match (shape, &**step) {
        (Shape::List(inner), "[]") | (Shape::Map(inner), "*" | "storage") => Some(*inner),
        (Shape::Map(_), "{}") => Some(Shape::String),
        (Shape::Struct(number), name) => {
            Some(STRUCTS[number].fields[STRUCTS[number].position(name)?].1)
        }
        _ => None,
    })
}

fn put(mut owner: &mut Value, path: &str, value: Value) {
    for step in steps(path) {
        owner = match &*step {
            "{}" => return owner[value.as_str().unwrap()] = Value::Null,
            "[]" => {
                *owner = json!([null]);
                &mut owner[0]
            }
            name => &mut owner[name.replace('*', "key")],
        };
    }
    *owner = value;
}

/// Some value of `shape` that counts as set.
fn filler(shape: Shape) -> Value {
    match shape {
        Shape::Boolean => true.into(),
        Shape::Int32 | Shape::Int64 | Shape::Number | Shape::Quantity | Shape::IntOrString => {
            1.into()
        }
        Shape::List(item) => json!([filler(*item)]),
        Shape::Map(_) | Shape::Struct(_) | Shape::Either(..) => json!({}),
        _ => "aaaa".into(),
    }
}
