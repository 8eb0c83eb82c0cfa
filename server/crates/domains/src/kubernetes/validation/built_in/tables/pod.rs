//! The pod spec: where and how its containers run.

use crate::kubernetes::{
    decode::Node,
    validation::{built_in::constraint::check_unique, report::Report},
};

table! {
    "Pod" {
        "spec" => Required;
        "spec.containers|initContainers[].image" => Is(&IMAGE);
    }
    "PodTemplateSpec" {
        "spec" => Required;
    }
    "PodSpec" {
        "containers" => Required;
        "ephemeralContainers" => Forbidden;
        "initContainers[]" => Custom(only_sidecars_have_probes);
        "containers" => Custom(distinct_host_ports);
        "" => Custom(sleeps_within_grace_period);
        "containers[].ports[]" => Custom(same_host_port), if "hostNetwork" is "true";
        "restartPolicy" => OneOf("Always OnFailure Never");
        "dnsPolicy" => OneOf("ClusterFirst ClusterFirstWithHostNet Default None");
        "dnsConfig" => Required, if "dnsPolicy" is "None";
        "dnsConfig.nameservers" => Required, if "dnsPolicy" is "None";
        "preemptionPolicy" => OneOf("PreemptLowerPriority Never");
        "activeDeadlineSeconds" => Within(1, 2_147_483_647);
        "hostname|subdomain" => Is(&DNS_LABEL);
        "serviceAccountName|nodeName|priorityClassName|runtimeClassName" => Is(&DNS_SUBDOMAIN);
        "nodeSelector.{}" => Is(&QUALIFIED_NAME);
        "nodeSelector.*" => Is(&LABEL_VALUE);
        "shareProcessNamespace" => Forbidden, if "hostPID" is "true";
        "hostPID|hostIPC" => Forbidden, if "hostUsers" is "false";
        "topologySpreadConstraints" => Unique("topologyKey whenUnsatisfiable");
        "schedulingGates|resourceClaims" => Unique("name");
        "" => Custom(claims_are_declared);
        "containers[].resizePolicy[].restartPolicy" => OneOf("NotRequired"), if "restartPolicy" is "Never";
        "securityContext.windowsOptions" => Forbidden, if "os.name" is "linux";
        "containers|initContainers[].securityContext.windowsOptions" => Forbidden, if "os.name" is "linux";
        "hostPID|hostIPC|hostUsers|shareProcessNamespace" => Forbidden, if "os.name" is "windows";
        "securityContext.appArmorProfile|seLinuxOptions|seccompProfile|fsGroup|fsGroupChangePolicy|\
         sysctls|runAsUser|runAsGroup|supplementalGroups" => Forbidden, if "os.name" is "windows";
        "containers|initContainers[].securityContext.appArmorProfile|seLinuxOptions|seccompProfile|\
         capabilities|readOnlyRootFilesystem|privileged|allowPrivilegeEscalation|procMount|runAsUser|\
         runAsGroup" => Forbidden, if "os.name" is "windows";
    }
    "PodOS" {
        "name" => OneOf("linux windows");
    }
    "PodSecurityContext" {
        "fsGroup" => Within(0, 2_147_483_647);
        "supplementalGroups[]" => Within(0, 2_147_483_647);
        "fsGroupChangePolicy" => OneOf("OnRootMismatch Always");
        "supplementalGroupsPolicy" => OneOf("Merge Strict");
        "seLinuxChangePolicy" => OneOf("Recursive MountOption");
        "sysctls" => Unique("name");
    }
    "Sysctl" {
        "name" => Is(&SYSCTL);
        "value" => Optional;
    }
    "PodDNSConfig" {
        "nameservers" => MaxItems(3);
        "nameservers[]" => Is(&IP);
        "searches" => MaxItems(32);
        "options[].name" => Required;
    }
    "HostAlias" {
        "ip" => Is(&IP);
        "hostnames[]" => Is(&DNS_SUBDOMAIN);
    }
    "PodReadinessGate" {
        "conditionType" => Is(&QUALIFIED_NAME);
    }
    "PodSchedulingGate" {
        "name" => Is(&QUALIFIED_NAME);
    }
    "PodResourceClaim" {
        "name" => Is(&DNS_LABEL);
        "" => ExactlyOne("resourceClaimName resourceClaimTemplateName");
        "resourceClaimName|resourceClaimTemplateName" => Is(&DNS_SUBDOMAIN);
    }
    "Toleration Taint" {
        "key" => Is(&QUALIFIED_NAME);
        "effect" => OneOf("NoSchedule PreferNoSchedule NoExecute");
    }
    "Toleration" {
        "operator" => OneOf("Equal Exists Lt Gt");
        "key" => Required, if "operator" is "- Equal";
        "value" => Is(&LABEL_VALUE), if "operator" is "- Equal";
        "value" => Forbidden, if "operator" is "Exists";
        "tolerationSeconds" => Forbidden, if "effect" is "- NoSchedule PreferNoSchedule";
    }
    "NodeSelector" {
        "nodeSelectorTerms" => Required;
    }
    "NodeSelectorTerm" {
        "matchFields[].key" => OneOf("metadata.name");
    }
    "PreferredSchedulingTerm WeightedPodAffinityTerm" {
        "weight" => Within(1, 100);
    }
    "PreferredSchedulingTerm" {
        "preference" => Optional;
    }
    "PodAffinityTerm" {
        "topologyKey" => Is(&QUALIFIED_NAME);
        "namespaces[]" => Is(&DNS_LABEL);
        "matchLabelKeys|mismatchLabelKeys" => Forbidden, if "labelSelector" is "-";
    }
    "TopologySpreadConstraint" {
        "maxSkew|minDomains" => AtLeast(1);
        "whenUnsatisfiable" => OneOf("DoNotSchedule ScheduleAnyway");
        "minDomains" => Forbidden, if "whenUnsatisfiable" is "ScheduleAnyway";
        "nodeAffinityPolicy|nodeTaintsPolicy" => OneOf("Honor Ignore");
    }
    "PriorityClass" {
        "preemptionPolicy" => OneOf("PreemptLowerPriority Never");
        "" => Custom(user_priority);
        "metadata.name" => Custom(not_reserved);
    }
    "RuntimeClass" {
        "handler" => Is(&DNS_LABEL);
    }
}

const DEFAULT_GRACE_SECONDS: i128 = 30;
const MAX_USER_PRIORITY: i128 = 1_000_000_000;

fn only_sidecars_have_probes(report: &mut Report, container: Node<'_>) {
    if container.get("restartPolicy").is_some() {
        return;
    }
    for field in ["lifecycle", "livenessProbe", "readinessProbe", "startupProbe"] {
        if let Some(value) = container.get(field).filter(|value| !value.is_placeholder()) {
            let message =
                format!("an init container may have `{field}` only with `restartPolicy: Always`");
            report.absence(value.key().unwrap_or(value), message);
        }
    }
}

fn distinct_host_ports(report: &mut Report, containers: Node<'_>) {
    let ports = containers.items().flat_map(|container| container.each("ports"));
    let on_host = ports.filter(|port| port.integer_or("hostPort", 0).is_some_and(|port| port != 0));
    check_unique(report, on_host, "hostPort protocol=TCP hostIP=");
}

fn same_host_port(report: &mut Report, port: Node<'_>) {
    if let Some(host) = port.get("hostPort")
        && let Some(own) = port.get("containerPort").and_then(Node::integer)
        && host.integer().is_some_and(|host| host != 0 && host != own)
    {
        report.conflict(host, "`hostPort` must equal `containerPort`");
    }
}

fn sleeps_within_grace_period(report: &mut Report, pod: Node<'_>) {
    let Some(grace) = pod.integer_or("terminationGracePeriodSeconds", DEFAULT_GRACE_SECONDS) else {
        return;
    };
    pod.select("containers[].lifecycle.*.sleep.seconds", &mut |sleep| {
        if sleep.integer().is_some_and(|seconds| seconds > grace.max(1)) {
            let message =
                format!("this is longer than `terminationGracePeriodSeconds`, which is {grace}");
            report.absence(sleep, message);
        }
    });
}

fn user_priority(report: &mut Report, class: Node<'_>) {
    if class.string_or("metadata.name", "").is_some_and(|name| !name.starts_with("system-"))
        && let Some(value) = class.get("value")
        && value.integer() > Some(MAX_USER_PRIORITY)
    {
        report.unexpected(value, &format!("at most {MAX_USER_PRIORITY}"));
    }
}

fn not_reserved(report: &mut Report, name: Node<'_>) {
    let text = name.text();
    if text.starts_with("system-")
        && !matches!(&*text, "system-cluster-critical" | "system-node-critical")
    {
        report.unexpected(name, "a name that does not start with `system-`");
    }
}

fn claims_are_declared(report: &mut Report, pod: Node<'_>) {
    let containers = pod.each("containers").chain(pod.each("initContainers"));
    let uses = containers.flat_map(|container| container.each("resources.claims"));
    let mut names = uses.filter_map(|claim| claim.get("name")).peekable();
    if names.peek().is_none() || pod.get("resourceClaims").is_some_and(Node::has_placeholder) {
        return;
    }
    let declared = pod.each("resourceClaims").filter_map(|claim| claim.get("name")?.string());
    let declared: foldhash::HashSet<_> = declared.collect();
    for name in names.filter(|name| !declared.contains(&name.text())) {
        report.absence(name, "the pod's `resourceClaims` have no item of this name");
    }
}
