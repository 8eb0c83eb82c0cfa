//! Containers: their environment, ports, probes, resources and security.

use base::text::code;

use crate::kubernetes::{
    decode::{Node, Type},
    syntax::{self, Quantity},
    validation::{
        built_in::constraint::{has_word, quantity, repeats},
        report::{Cause, Report},
    },
};

table! {
    "Container EphemeralContainer" {
        "name" => Is(&DNS_LABEL);
        "image" => Required;
        "imagePullPolicy" => OneOf("Always IfNotPresent Never");
        "terminationMessagePolicy" => OneOf("File FallbackToLogsOnError");
        "restartPolicy" => OneOf("Always OnFailure Never");
        "restartPolicy" => Required, if "restartPolicyRules" is "+";
        "ports" => Unique("name");
        "ports" => Custom(distinct_ports);
        "volumeMounts" => Unique("mountPath");
        "volumeMounts[].mountPropagation" => OneOf("None HostToContainer"),
            if "securityContext.privileged" is "- false";
        "volumeDevices" => Unique("name");
        "volumeDevices" => Unique("devicePath");
        "" => Custom(devices_are_not_mounted), if "volumeDevices" is "+";
        "resizePolicy" => Unique("resourceName");
        "livenessProbe|startupProbe.successThreshold" => Within(0, 1);
        "readinessProbe.terminationGracePeriodSeconds" => Forbidden;
    }
    "ContainerPort" {
        "name" => Is(&PORT_NAME);
        "containerPort" => Within(1, 65535);
        "hostPort" => Within(0, 65535);
        "protocol" => OneOf("TCP UDP SCTP");
    }
    "ContainerResizePolicy" {
        "resourceName" => OneOf("cpu memory");
        "restartPolicy" => OneOf("NotRequired RestartContainer");
    }
    "ContainerRestartRuleOnExitCodes" {
        "operator" => OneOf("In NotIn");
    }
    "EnvVar" {
        "name" => Is(&ENV_NAME);
        "" => AtMostOne("value valueFrom");
    }
    "EnvVarSource" {
        "" => ExactlyOne("fieldRef resourceFieldRef configMapKeyRef secretKeyRef fileKeyRef");
        "fieldRef.fieldPath" => Custom(variable_field_path);
    }
    "EnvFromSource" {
        "" => ExactlyOne("configMapRef secretRef");
        "prefix" => Is(&ENV_NAME);
    }
    "ConfigMapKeySelector SecretKeySelector" {
        "name" => Is(&DNS_SUBDOMAIN);
        "key" => Is(&DATA_KEY);
    }
    "ConfigMapEnvSource SecretEnvSource" {
        "name" => Is(&DNS_SUBDOMAIN);
    }
    "ObjectFieldSelector" {
        "apiVersion" => OneOf("v1");
    }
    "DownwardAPIVolumeFile" {
        "fieldRef.fieldPath" => Custom(file_field_path);
    }
    "ResourceFieldSelector" {
        "resource" => Custom(exposed_resource);
        "divisor" => Custom(cpu_divisor), if "resource" is "limits.cpu requests.cpu";
        "divisor" => Custom(byte_divisor), if "resource" is "limits.memory requests.memory";
    }
    "VolumeMount" {
        "" => AtMostOne("subPath subPathExpr");
        "subPath|subPathExpr" => Is(&RELATIVE_PATH);
        "mountPropagation" => OneOf("None HostToContainer Bidirectional");
        "recursiveReadOnly" => OneOf("Disabled IfPossible Enabled");
        "readOnly" => Required, if "recursiveReadOnly" is "IfPossible Enabled";
    }
    "VolumeDevice" {
        "devicePath" => Is(&FORWARD_PATH);
    }
    "Probe" {
        "" => ExactlyOne("exec httpGet tcpSocket grpc");
        "initialDelaySeconds|timeoutSeconds|periodSeconds" => AtLeast(0);
        "successThreshold|failureThreshold" => AtLeast(0);
        "terminationGracePeriodSeconds" => AtLeast(1);
    }
    "LifecycleHandler" {
        "" => ExactlyOne("exec httpGet tcpSocket sleep");
    }
    "ExecAction" {
        "command" => Required;
    }
    "HTTPGetAction" {
        "scheme" => OneOf("HTTP HTTPS");
    }
    "HTTPGetAction TCPSocketAction GRPCAction" {
        "port" => Within(1, 65535);
    }
    "HTTPGetAction TCPSocketAction" {
        "port" => Is(&PORT_NAME);
    }
    "HTTPHeader" {
        "name" => Is(&HEADER_NAME);
        "value" => Optional;
    }
    "SleepAction" {
        "seconds" => Optional;
        "seconds" => AtLeast(0);
    }
    "core.v1.ResourceRequirements" {
        "limits|requests.{}" => Is(&CONTAINER_RESOURCE);
        "limits|requests.*" => AtLeast(0);
        "limits|requests" => Custom(whole_devices);
        "" => Custom(requests_within_limits);
        "" => Custom(huge_pages_are_not_alone);
        "claims" => Unique("name request=");
    }
    "SecurityContext PodSecurityContext" {
        "runAsUser|runAsGroup" => Within(0, 2_147_483_647);
    }
    "SecurityContext" {
        "procMount" => OneOf("Default Unmasked");
        "privileged" => Forbidden, if "allowPrivilegeEscalation" is "false";
        "capabilities.add[]" => Custom(not_administrator), if "allowPrivilegeEscalation" is "false";
    }
    "SeccompProfile AppArmorProfile" {
        "type" => OneOf("RuntimeDefault Localhost Unconfined");
        "localhostProfile" => Required, if "type" is "Localhost";
        "localhostProfile" => Forbidden, if "type" is "RuntimeDefault Unconfined";
    }
    "SeccompProfile" {
        "localhostProfile" => Is(&RELATIVE_PATH);
    }
}

/// How many resources of a container are compared with each other.
const MAX_RESOURCES: usize = 100;

/// A server-side apply refuses a port that is given twice. Other requests take it, and people rely
/// on that to give one port two names.
fn distinct_ports(report: &mut Report, ports: Node<'_>) {
    for (first, repeat) in repeats(ports.items(), "containerPort protocol=TCP") {
        let message = "an earlier item has the same `containerPort` and `protocol`";
        let place = repeat.get("containerPort").unwrap_or(repeat);
        if let Some(problem) = report.add(Cause::Conflict, place, message) {
            let differs =
                |field| first.get(field).map(Node::text) != repeat.get(field).map(Node::text);
            problem.is_doubtful = ["name", "hostPort", "hostIP"].into_iter().any(differs);
        }
    }
}

fn devices_are_not_mounted(report: &mut Report, container: Node<'_>) {
    for (in_mount, in_device) in [("name", "name"), ("mountPath", "devicePath")] {
        let mounts =
            container.each("volumeMounts").filter_map(|mount| mount.get(in_mount)?.string());
        let mounted: foldhash::HashSet<_> = mounts.collect();
        let own = container.each("volumeDevices").filter_map(|device| device.get(in_device));
        for value in own.filter(|value| mounted.contains(&value.text())) {
            report
                .conflict(value, format!("an item of `volumeMounts` has this as its `{in_mount}`"));
        }
    }
}

fn not_administrator(report: &mut Report, capability: Node<'_>) {
    if capability.text() == "CAP_SYS_ADMIN" {
        report.conflict(capability, "`CAP_SYS_ADMIN` is not allowed here");
    }
}

fn cpu_divisor(report: &mut Report, divisor: Node<'_>) {
    check_divisor(report, divisor, "1 1m");
}

fn byte_divisor(report: &mut Report, divisor: Node<'_>) {
    check_divisor(report, divisor, "1 1k 1M 1G 1T 1P 1E 1Ki 1Mi 1Gi 1Ti 1Pi 1Ei");
}

fn check_divisor(report: &mut Report, divisor: Node<'_>, units: &'static str) {
    let own = quantity(divisor).filter(|&own| own != Quantity::default());
    if own.is_some() && units.split(' ').all(|unit| Quantity::parse(unit) != own) {
        report.not_among(divisor, units.split(' '));
    }
}

fn huge_pages_are_not_alone(report: &mut Report, resources: Node<'_>) {
    let lists = resources.entries().map(|(_, list)| list);
    let mut names = lists.flat_map(Node::entries).map(|(name, _)| name);
    if let Some(pages) = names.clone().find(|name| name.raw().contains("hugepages-"))
        && !names.any(|name| matches!(&*name.text(), "cpu" | "memory"))
        && !resources.has_placeholder()
    {
        report.absence(pages, "huge pages need `cpu` or `memory` beside them");
    }
}

fn variable_field_path(report: &mut Report, path: Node<'_>) {
    let known = "metadata.name metadata.namespace metadata.uid spec.nodeName spec.host \
        spec.serviceAccountName status.hostIP status.hostIPs status.podIP status.podIPs";
    field_path(report, path, known);
}

fn file_field_path(report: &mut Report, path: Node<'_>) {
    let known =
        "metadata.name metadata.namespace metadata.uid metadata.labels metadata.annotations";
    field_path(report, path, known);
}

fn field_path(report: &mut Report, path: Node<'_>, known: &'static str) {
    let Some(text) = path.string() else { return };
    let is_known = match text.strip_suffix("']").and_then(|text| text.split_once("['")) {
        Some(("metadata.labels", key)) => (syntax::QUALIFIED_NAME.accepts)(key),
        Some(("metadata.annotations", key)) => (syntax::ANNOTATION_KEY.accepts)(key),
        _ => has_word(known, &text),
    };
    if !is_known {
        let keyed = ["metadata.labels['KEY']", "metadata.annotations['KEY']"];
        report.not_among(path, known.split(' ').chain(keyed));
    }
}

fn exposed_resource(report: &mut Report, resource: Node<'_>) {
    let known = "limits.cpu limits.memory limits.ephemeral-storage requests.cpu requests.memory \
        requests.ephemeral-storage";
    if resource
        .string()
        .is_some_and(|name| !has_word(known, &name) && !name.contains(".hugepages-"))
    {
        report.not_among(resource, known.split(' '));
    }
}

fn is_device(resource: &str) -> bool {
    resource.contains('/') && !resource.contains("kubernetes.io/")
}

fn whole_devices(report: &mut Report, resources: Node<'_>) {
    for (name, value) in resources.entries() {
        if is_device(name.raw())
            && quantity(value).is_some_and(|count| count.to_integer().is_none())
        {
            report.unexpected(value, "a whole number");
        }
    }
}

fn requests_within_limits(report: &mut Report, resources: Node<'_>) {
    let limits = resources.get("limits");
    let are_limits_known =
        limits.is_none_or(|own| own.ty() == Type::Mapping && !own.has_placeholder());
    let requests = resources.get("requests").into_iter().flat_map(Node::entries);
    for (key, request) in requests.take(MAX_RESOURCES) {
        let name = key.text();
        let must_equal = is_device(&name) || name.starts_with("hugepages-");
        let limit = limits.and_then(|limits| limits.entry(&name));
        match (quantity(request), limit.and_then(|limit| Some((quantity(limit)?, limit)))) {
            (Some(own), Some((most, limit))) if own > most || must_equal && own != most => {
                let (relation, limit) =
                    (if own > most { "above" } else { "not" }, code(limit.text()));
                report.conflict(request, format!("this request is {relation} its limit, {limit}"));
            }
            (Some(_), None) if must_equal && limit.is_none() && are_limits_known => {
                report.absence(key, format!("a request for {} needs an equal limit", code(&name)));
            }
            _ => {}
        }
    }
}
