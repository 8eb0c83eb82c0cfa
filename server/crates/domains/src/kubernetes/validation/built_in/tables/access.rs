//! Who may do what: RBAC, admission webhooks and policies, and the API's own extensions.

use crate::kubernetes::{
    decode::{Node, Type},
    validation::report::{Cause, Report},
};

table! {
    "PolicyRule" {
        "verbs" => Required;
        "apiGroups" => Required, if "nonResourceURLs" is "-";
        "resources" => Required, if "nonResourceURLs" is "-";
        "apiGroups|resources|resourceNames" => Forbidden, if "nonResourceURLs" is "+";
    }
    "Role" {
        "rules[].nonResourceURLs" => Forbidden;
    }
    "AggregationRule" {
        "clusterRoleSelectors" => Required;
    }
    "RoleRef" {
        "apiGroup" => OneOf("rbac.authorization.k8s.io");
        "kind" => OneOf("Role ClusterRole");
        "name" => Is(&PATH_SEGMENT);
    }
    "ClusterRoleBinding" {
        "roleRef.kind" => OneOf("ClusterRole");
        "subjects[]" => Custom(account_has_namespace);
    }
    "rbac.v1.Subject" {
        "kind" => OneOf("ServiceAccount User Group");
        "name" => Is(&DNS_SUBDOMAIN), if "kind" is "ServiceAccount";
        "apiGroup" => Forbidden, if "kind" is "ServiceAccount";
        "apiGroup" => OneOf("rbac.authorization.k8s.io"), if "kind" is "User Group";
    }
    "MutatingWebhookConfiguration ValidatingWebhookConfiguration" {
        "webhooks" => Unique("name");
    }
    "MutatingWebhook ValidatingWebhook" {
        "name" => Is(&WEBHOOK_NAME);
        "sideEffects" => OneOf("None NoneOnDryRun");
        "matchPolicy" => OneOf("Equivalent Exact");
        "timeoutSeconds" => Within(1, 30);
        "admissionReviewVersions" => Unique("");
        "admissionReviewVersions" => Custom(has_known_version);
        "admissionReviewVersions" => Required;
    }
    "MutatingWebhook ValidatingWebhook ValidatingAdmissionPolicySpec MutatingAdmissionPolicySpec" {
        "failurePolicy" => OneOf("Fail Ignore");
        "matchConditions" => MaxItems(64);
        "matchConditions" => Unique("name");
        "matchConditions[].name" => Is(&QUALIFIED_NAME);
    }
    "MutatingWebhook MutatingAdmissionPolicySpec" {
        "reinvocationPolicy" => OneOf("Never IfNeeded");
    }
    "WebhookClientConfig" {
        "" => ExactlyOne("url service");
        "url" => Is(&HTTPS_URL);
    }
    "ServiceReference" {
        "port" => Within(1, 65535);
    }
    "admissionregistration.v1.ServiceReference apiextensions.v1.ServiceReference" {
        "path" => Is(&ABSOLUTE_PATH);
    }
    "WebhookConversion" {
        "conversionReviewVersions" => Custom(has_known_version);
    }
    "RuleWithOperations NamedRuleWithOperations" {
        "operations" => Required;
        "apiGroups" => Required;
        "apiVersions" => Required;
        "resources" => Required;
        "operations[]" => OneOf("CREATE UPDATE DELETE CONNECT *");
        "operations|apiGroups|apiVersions" => Custom(wildcard_is_alone);
        "scope" => OneOf("Cluster Namespaced *");
    }
    "ValidatingAdmissionPolicySpec MutatingAdmissionPolicySpec" {
        "matchConstraints" => Required;
        "matchConstraints.resourceRules" => Required;
    }
    "ValidatingAdmissionPolicySpec" {
        "" => AtLeastOne("validations auditAnnotations");
    }
    "admissionregistration.v1.Validation" {
        "reason" => OneOf("Unauthorized Forbidden Invalid RequestEntityTooLarge");
    }
    "Mutation" {
        "patchType" => OneOf("ApplyConfiguration JSONPatch");
    }
    "MatchResources" {
        "matchPolicy" => OneOf("Equivalent Exact");
    }
    "ValidatingAdmissionPolicyBindingSpec" {
        "validationActions[]" => OneOf("Deny Warn Audit");
        "validationActions" => Unique("");
        "validationActions" => Custom(denies_or_warns);
    }
    "ParamRef" {
        "" => ExactlyOne("name selector");
        "parameterNotFoundAction" => Required;
        "parameterNotFoundAction" => OneOf("Allow Deny");
    }
    "APIService" {
        "" => Custom(named_after_its_version);
    }
    "APIServiceSpec" {
        "groupPriorityMinimum" => Within(1, 20000);
        "versionPriority" => Within(1, 1000);
        "insecureSkipTLSVerify" => Forbidden, if "caBundle" is "+";
    }
    "FlowSchemaSpec" {
        "matchingPrecedence" => Within(0, 10000);
    }
    "FlowDistinguisherMethod" {
        "type" => OneOf("ByUser ByNamespace");
    }
    "flowcontrol.v1.Subject" {
        "kind" => OneOf("ServiceAccount User Group");
    }
    "PriorityLevelConfigurationSpec" {
        "type" => OneOf("Limited Exempt");
        "limited" => Required, if "type" is "Limited";
    }
    "LimitResponse" {
        "type" => OneOf("Queue Reject");
    }
}

fn account_has_namespace(report: &mut Report, subject: Node<'_>) {
    let is_account = subject.string_or("kind", "").is_some_and(|kind| kind == "ServiceAccount");
    if is_account && subject.get("namespace").is_none() {
        report.missing(Cause::Absence, subject, &["namespace"]);
    }
}

fn has_known_version(report: &mut Report, versions: Node<'_>) {
    let is_unknown =
        |version: Node<'_>| version.string().is_some_and(|name| name != "v1" && name != "v1beta1");
    if versions.ty() == Type::List && versions.items().all(is_unknown) {
        report.absence(versions, "expected `v1` or `v1beta1` among these versions");
    }
}

fn wildcard_is_alone(report: &mut Report, list: Node<'_>) {
    if let Some(wildcard) = list.items().find(|item| item.text() == "*")
        && list.items().nth(1).is_some()
    {
        report.conflict(wildcard, "`*` cannot be used together with other items");
    }
}

fn denies_or_warns(report: &mut Report, actions: Node<'_>) {
    let find = |word: &str| actions.items().find(|action| action.text() == word);
    if let Some(warn) = find("Deny").and(find("Warn")) {
        report.conflict(warn, "`Deny` and `Warn` cannot be used together");
    }
}

fn named_after_its_version(report: &mut Report, service: Node<'_>) {
    super::metadata::check_derived_name(report, service, ["spec.version", "spec.group"]);
}
