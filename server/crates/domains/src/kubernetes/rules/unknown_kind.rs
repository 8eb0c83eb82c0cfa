use base::{
    Finding, Rule, Severity, Suggestion, merge,
    rule::{Evidence, Example},
    text::{code, is_templated, nearest},
};
use semi_index::Cursor;

use crate::kubernetes::{Identity, Naming, kinds::Api};

pub(super) static RULE: Rule = Rule {
    name: "k8s-unknown-kind",
    group: "Schemas and Kubernetes",
    severity: Some(Severity::Error),
    explanation: "\
        No release of Kubernetes has this `kind` under this `apiVersion`: one of them is misspelt, \
        or the kind belongs to another group. The groups of custom resources are not judged.",
    example: Example::yaml(
        "
apiVersion: v1
kind: NetworkPolicy
metadata: {name: web}
",
        "
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: web}
",
    ),
    checks: &[&super::OBJECTS],
    evidence: Evidence::OwnTextAndApi,
    ..Rule::DEFAULT
};

/// The kinds that kubeconfig files, the API's own replies and OpenShift have under `v1`.
const OTHER_CORE_KINDS: &str = "Config Policy EncryptionConfig Status APIGroup APIVersions \
    DeleteOptions Template DeploymentConfig Route Build BuildConfig Image ImageStream \
    ImageStreamTag Project ProjectRequest SecurityContextConstraints User Group OAuthClient";

/// The object at `root` is of no known [`Api`].
pub(super) fn check(root: Cursor<'_>, identity: &Identity<'_>) -> Option<Finding> {
    let Identity { api_version, kind } = identity;
    let group = identity.group();
    let is_built_in = Api::in_group(group).next().is_some();
    // The group of a custom resource has a dot. One without may be a slip, as in `app/v1`.
    let is_judged =
        is_built_in && !group.is_empty() || !group.contains('.') && Naming::of(root).name.is_some();
    let is_other = group.is_empty() && OTHER_CORE_KINDS.split(' ').any(|other| other == kind);
    if !is_judged
        || is_other
        || kind.ends_with("List")
        || is_templated(api_version)
        || is_templated(kind)
    {
        return None;
    }
    let finding = |key, meant: Option<&str>, message: String| {
        let (node, _) = merge::text(root, key)?;
        let suggestion = meant.map(|meant| Suggestion::respell(node, meant));
        Some(Finding::new(&RULE, node.content_range(), message).with_suggestion(suggestion))
    };
    let is_known_version = Api::in_group(group).any(|api| api.version == api_version);
    let is_stable = !api_version.contains("alpha") && !api_version.contains("beta");
    let shown = code(api_version);

    let homes = || Api::of_kind(kind);
    if let Some(home) =
        homes().find(|api| api.group() == group && api.is_served(None)).or(homes().next())
    {
        // Short-lived versions are not all listed, and other tools have versions of their own.
        let may_exist = if group.contains('.') {
            home.group() == group && api_version.contains("alpha")
        } else {
            !is_known_version && !is_slip_for(api_version, home)
        };
        let advice = match home.removed {
            Some(release) => format!("it was in `{}` before Kubernetes {release}", home.version),
            None => format!("use `{}`", home.version),
        };
        let meant = home.is_served(None).then_some(home.version);
        return finding("apiVersion", meant, format!("{kind} is not in {shown}; {advice}"))
            .filter(|_| !may_exist);
    }
    if !is_known_version {
        return None;
    }
    let own = Api::in_group(group).filter(|api| api.version == api_version).flat_map(Api::kinds);
    let unknown = format!("{shown} has no kind {}", code(&**kind));
    if let Some(meant) = nearest(kind, own) {
        finding("kind", Some(meant), format!("{unknown}; did you mean `{meant}`?"))
    } else if let Some(meant) = nearest(kind, Api::all().flat_map(Api::kinds)) {
        let home = Api::of_kind(meant).next()?.version;
        finding("kind", Some(meant), format!("{unknown}; did you mean `{meant}`, in `{home}`?"))
    } else {
        finding("kind", None, unknown).filter(|_| is_stable)
    }
}

/// Whether `api_version`, whose group has no dot, is a wrong spelling of a built-in one.
fn is_slip_for(api_version: &str, home: &Api) -> bool {
    let (group, _) = api_version.rsplit_once('/').unwrap_or_default();
    let groups = Api::all().filter_map(|api| api.group().split('.').next()).chain(["core"]);
    match group {
        "" => nearest(api_version, [home.version, "v1", "v1beta1", "apps", "batch"]).is_some(),
        _ => nearest(group, groups).is_some(),
    }
}
