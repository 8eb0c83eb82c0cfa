//! The controllers of pods, and what scales and protects them.

use crate::kubernetes::{
    decode::{Node, Type},
    syntax,
    validation::{
        built_in::constraint::check_syntax,
        report::{Cause, Report},
    },
};

table! {
    "DeploymentSpec ReplicaSetSpec StatefulSetSpec DaemonSetSpec ReplicationControllerSpec" {
        "minReadySeconds" => AtLeast(0);
        "template.spec.restartPolicy" => OneOf("Always");
        "template.spec.activeDeadlineSeconds" => Forbidden;
    }
    "DeploymentSpec ReplicaSetSpec StatefulSetSpec DaemonSetSpec" {
        "selector" => Custom(selects_something);
        "template" => Custom(has_labels), if "selector.matchLabels" is "+";
    }
    "DeploymentSpec ReplicaSetSpec StatefulSetSpec ReplicationControllerSpec" {
        "replicas" => AtLeast(0);
    }
    "DeploymentSpec DaemonSetSpec" {
        "revisionHistoryLimit" => AtLeast(0);
    }
    "ReplicaSetSpec ReplicationControllerSpec" {
        "template" => Required;
    }
    "DeploymentSpec" {
        "" => Custom(deadline_after_readiness);
    }
    "DeploymentStrategy" {
        "type" => OneOf("RollingUpdate Recreate");
        "rollingUpdate" => Forbidden, if "type" is "Recreate";
    }
    "RollingUpdateDeployment RollingUpdateDaemonSet" {
        "maxSurge|maxUnavailable" => AtLeast(0);
        "maxUnavailable" => Is(&SHARE);
    }
    "RollingUpdateDeployment" {
        "maxSurge" => Is(&PERCENTAGE);
        "" => Custom(deployment_can_roll);
    }
    "DaemonSetUpdateStrategy" {
        "type" => OneOf("RollingUpdate OnDelete");
        "rollingUpdate" => Custom(daemon_set_can_roll), if "type" is "- RollingUpdate";
    }
    "RollingUpdateDaemonSet" {
        "maxSurge" => Is(&SHARE);
    }
    "StatefulSetSpec" {
        "podManagementPolicy" => OneOf("OrderedReady Parallel");
        "serviceName" => Is(&DNS_LABEL);
        "ordinals.start" => AtLeast(0);
        "volumeClaimTemplates[].metadata.name" => Required;
    }
    "StatefulSetUpdateStrategy" {
        "type" => OneOf("RollingUpdate OnDelete Recreate");
        "rollingUpdate" => Forbidden, if "type" is "OnDelete";
        "rollingUpdate.partition" => AtLeast(0);
    }
    "StatefulSetPersistentVolumeClaimRetentionPolicy" {
        "whenDeleted|whenScaled" => OneOf("Retain Delete");
    }
    "Job JobTemplateSpec" {
        "spec" => Required;
    }
    "Job" {
        "metadata.name" => Custom(fits_in_label), if "spec.manualSelector" is "- false";
        "spec.selector.matchLabels.{}" => Custom(generated_label), if "spec.manualSelector" is "- false";
    }
    "JobSpec" {
        "template.spec" => Custom(does_not_restart);
        "template.spec.restartPolicy" => OneOf("Never"), if "podFailurePolicy" is "+";
        "parallelism|completions|activeDeadlineSeconds|ttlSecondsAfterFinished" => AtLeast(0);
        "backoffLimit|backoffLimitPerIndex|maxFailedIndexes" => AtLeast(0);
        "completionMode" => OneOf("NonIndexed Indexed");
        "backoffLimitPerIndex|successPolicy" => Forbidden, if "completionMode" is "- NonIndexed";
        "" => Custom(has_completions), if "completionMode" is "Indexed";
        "backoffLimitPerIndex" => Required, if "maxFailedIndexes" is "+";
        "podReplacementPolicy" => OneOf("TerminatingOrFailed Failed");
        "managedBy" => Is(&DOMAIN_PATH);
    }
    "PodFailurePolicy" {
        "rules" => MaxItems(20);
    }
    "PodFailurePolicyRule" {
        "action" => OneOf("FailJob FailIndex Ignore Count");
        "" => ExactlyOne("onExitCodes onPodConditions");
    }
    "PodFailurePolicyOnExitCodesRequirement" {
        "operator" => OneOf("In NotIn");
        "values" => Unique("");
        "values[]" => Custom(not_success), if "operator" is "In";
    }
    "PodFailurePolicyOnPodConditionsPattern" {
        "status" => OneOf("True False Unknown");
    }
    "SuccessPolicyRule" {
        "" => AtLeastOne("succeededIndexes succeededCount");
    }
    "CronJobSpec" {
        "schedule" => Is(&SCHEDULE);
        "timeZone" => Is(&TIME_ZONE);
        "concurrencyPolicy" => OneOf("Allow Forbid Replace");
        "startingDeadlineSeconds|successfulJobsHistoryLimit|failedJobsHistoryLimit" => AtLeast(0);
        "jobTemplate.spec.selector|manualSelector" => Forbidden;
    }
    "HorizontalPodAutoscalerSpec" {
        "minReplicas" => AtLeast(0);
        "maxReplicas" => AtLeast(1);
        "" => Custom(replicas_in_order);
        "" => Custom(can_wake_up), if "minReplicas" is "0";
    }
    "autoscaling.v1.HorizontalPodAutoscalerSpec" {
        "targetCPUUtilizationPercentage" => AtLeast(1);
    }
    "CrossVersionObjectReference" {
        "kind|name" => Is(&PATH_SEGMENT);
    }
    "MetricSpec" {
        "type" => OneOf("Resource ContainerResource Pods Object External");
        "" => AtMostOne("resource containerResource pods object external");
        "resource" => Required, if "type" is "Resource";
        "containerResource" => Required, if "type" is "ContainerResource";
        "pods" => Required, if "type" is "Pods";
        "object" => Required, if "type" is "Object";
        "external" => Required, if "type" is "External";
    }
    "MetricTarget" {
        "type" => OneOf("Utilization Value AverageValue");
        "averageUtilization" => AtLeast(1);
        "value|averageValue" => AtLeast(0);
    }
    "ResourceMetricSource ContainerResourceMetricSource" {
        "target" => ExactlyOne("averageUtilization averageValue");
    }
    "PodsMetricSource" {
        "target.averageValue" => Required;
    }
    "ObjectMetricSource" {
        "target" => AtLeastOne("value averageValue");
    }
    "ExternalMetricSource" {
        "target" => ExactlyOne("value averageValue");
    }
    "HPAScalingRules" {
        "selectPolicy" => OneOf("Max Min Disabled");
        "stabilizationWindowSeconds" => Within(0, 3600);
    }
    "HPAScalingPolicy" {
        "type" => OneOf("Pods Percent");
        "value" => AtLeast(1);
        "periodSeconds" => Within(1, 1800);
    }
    "PodDisruptionBudgetSpec" {
        "" => AtMostOne("minAvailable maxUnavailable");
        "minAvailable|maxUnavailable" => AtLeast(0);
        "minAvailable|maxUnavailable" => Is(&SHARE);
        "unhealthyPodEvictionPolicy" => OneOf("IfHealthyBudget AlwaysAllow");
    }
}

const DEFAULT_DEADLINE_SECONDS: i128 = 600;

fn selects_something(report: &mut Report, selector: Node<'_>) {
    let labels = selector.get("matchLabels");
    let is_empty = labels
        .is_none_or(|labels| labels.ty() == Type::Mapping && labels.entries().next().is_none());
    if selector.ty() == Type::Mapping && is_empty && selector.get("matchExpressions").is_none() {
        report.absence(selector, "the selector is empty; expected a label or an expression");
    }
}

/// Labels that are there but differ are left to the rule `k8s-selector-mismatch`.
fn has_labels(report: &mut Report, template: Node<'_>) {
    if template.get("spec").is_some() && template.get("metadata.labels").is_none() {
        report.absence(template, "the template needs those labels in its `metadata`");
    }
}

fn deadline_after_readiness(report: &mut Report, spec: Node<'_>) {
    let deadline = spec.get("progressDeadlineSeconds");
    if let Some(place) = deadline.or(spec.get("minReadySeconds"))
        && let Some(seconds) = spec.integer_or("progressDeadlineSeconds", DEFAULT_DEADLINE_SECONDS)
        && spec.integer_or("minReadySeconds", 0).is_some_and(|ready| seconds <= ready)
    {
        let message = format!(
            "`progressDeadlineSeconds`, which is {seconds}, must be above `minReadySeconds`"
        );
        report.add(
            if deadline.is_some() { Cause::Conflict } else { Cause::Absence },
            place,
            message,
        );
    }
}

/// Whether the count or percentage at `field` is zero. `None` if that cannot be told.
fn is_zero(update: Node<'_>, field: &str, default: bool) -> Option<bool> {
    let Some(node) = update.get(field) else { return Some(default) };
    let amount = node.integer().or_else(|| Some(syntax::percentage(&node.text())?.into()));
    amount.map(|amount| amount == 0)
}

fn deployment_can_roll(report: &mut Report, update: Node<'_>) {
    if ["maxSurge", "maxUnavailable"].map(|field| is_zero(update, field, false)) == [Some(true); 2]
    {
        let place = update.get("maxUnavailable").unwrap_or(update);
        report.conflict(place, "`maxSurge` and `maxUnavailable` cannot both be 0");
    }
}

fn daemon_set_can_roll(report: &mut Report, update: Node<'_>) {
    if let Some(surge) = is_zero(update, "maxSurge", true)
        && is_zero(update, "maxUnavailable", false) == Some(surge)
        && update.ty() == Type::Mapping
    {
        let message = "expected exactly one of `maxSurge` and `maxUnavailable`, which is 1 by default, to be 0";
        report.absence(update, message);
    }
}

/// A Job's name becomes a label of its pods.
fn fits_in_label(report: &mut Report, name: Node<'_>) {
    if name.text().len() > 63 {
        check_syntax(report, name, &syntax::LABEL_VALUE);
    }
}

fn does_not_restart(report: &mut Report, pod: Node<'_>) {
    match pod.get("restartPolicy") {
        None if pod.ty() == Type::Mapping => {
            report.absence(pod, "the pod of a Job needs `restartPolicy: Never` or `OnFailure`");
        }
        Some(policy)
            if policy.string().is_some_and(|word| word != "Never" && word != "OnFailure") =>
        {
            report.not_among(policy, ["Never", "OnFailure"].into_iter());
        }
        _ => {}
    }
}

fn replicas_in_order(report: &mut Report, spec: Node<'_>) {
    if let Some(max) = spec.get("maxReplicas")
        && let Some(min) = spec.get("minReplicas").and_then(Node::integer)
        && max.integer().is_some_and(|max| max < min)
    {
        report.conflict(max, format!("this is below `minReplicas`, which is {min}"));
    }
}

/// With no pod left, only a metric from outside the pods can ask for one.
fn can_wake_up(report: &mut Report, spec: Node<'_>) {
    let is_of_pods = |metric: Node<'_>| {
        metric.string_or("type", "").is_some_and(|ty| ty != "Object" && ty != "External")
    };
    if let Some(min) = spec.get("minReplicas")
        && !spec.get("metrics").is_some_and(Node::is_placeholder)
        && spec.each("metrics").all(is_of_pods)
    {
        report.absence(min, "a metric of the type `Object` or `External` is needed");
    }
}

fn generated_label(report: &mut Report, key: Node<'_>) {
    if !["job-name", "controller-uid"].iter().any(|own| key.text().ends_with(own)) {
        report.conflict(key, "a Job's selector is generated, and cannot have this label");
    }
}

/// `completions` is 1 by default only if `parallelism` is left out too.
fn has_completions(report: &mut Report, job: Node<'_>) {
    if job.get("parallelism").is_some() && job.get("completions").is_none() {
        report.missing(Cause::Absence, job, &["completions"]);
    }
}

fn not_success(report: &mut Report, code: Node<'_>) {
    if code.integer() == Some(0) {
        report.unexpected(code, "an exit code other than 0");
    }
}
