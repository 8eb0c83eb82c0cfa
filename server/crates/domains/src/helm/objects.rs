//! Helm's built-in objects, other than the values.

use super::analysis::Key;

/// Each object or field by its path, with what it holds.
const OBJECTS: &[(&str, &str)] = &[
    ("Values", "The chart's values, with the user's laid over the defaults."),
    ("Release", "The release that is being installed or upgraded."),
    ("Release.Name", "The release's name."),
    ("Release.Namespace", "The namespace that the release goes into."),
    ("Release.IsInstall", "True during an install."),
    ("Release.IsUpgrade", "True during an upgrade or a rollback."),
    ("Release.Revision", "The release's revision, which starts at 1."),
    ("Release.Service", "What renders the template: always `Helm`."),
    ("Chart", "What Chart.yaml says."),
    ("Chart.Name", "The chart's name."),
    ("Chart.Version", "The chart's own version."),
    ("Chart.AppVersion", "The version of the application in the chart."),
    ("Chart.APIVersion", "The version of the chart's format."),
    ("Chart.Description", "The chart's one-line description."),
    ("Chart.Type", "`application` or `library`."),
    ("Chart.KubeVersion", "The range of Kubernetes versions that the chart supports."),
    ("Chart.Keywords", "A list of words to find the chart by."),
    ("Chart.Home", "The address of the project's page."),
    ("Chart.Sources", "A list of addresses of the project's source."),
    ("Chart.Dependencies", "A list of the charts that this one needs."),
    ("Chart.Maintainers", "A list of the chart's maintainers."),
    ("Chart.Icon", "The address of the chart's icon."),
    ("Chart.Deprecated", "True if the chart is no longer kept up."),
    ("Chart.Annotations", "A mapping of free metadata."),
    ("Capabilities", "What the cluster supports."),
    ("Capabilities.APIVersions", "The API versions that the cluster serves."),
    (
        "Capabilities.APIVersions.Has",
        "Has VERSION: true if the cluster serves, say, `batch/v1` or `apps/v1/Deployment`.",
    ),
    ("Capabilities.KubeVersion", "The cluster's version."),
    ("Capabilities.KubeVersion.Version", "The whole version, such as `v1.30.2`."),
    ("Capabilities.KubeVersion.Major", "The major version, as a string."),
    ("Capabilities.KubeVersion.Minor", "The minor version, as a string."),
    ("Capabilities.HelmVersion", "The version of Helm."),
    ("Capabilities.HelmVersion.Version", "The whole version, such as `v3.16.1`."),
    ("Files", "The chart's files, other than its templates."),
    ("Files.Get", "Get NAME: a file's text."),
    ("Files.GetBytes", "GetBytes NAME: a file's bytes."),
    ("Files.Glob", "Glob PATTERN: the files whose names match."),
    ("Files.Lines", "Lines NAME: a file's lines."),
    ("Files.AsConfig", "The files as the `data` of a ConfigMap."),
    ("Files.AsSecrets", "The files as the `data` of a Secret, in base64."),
    ("Template", "The template that is being rendered."),
    ("Template.Name", "Its path, starting with the chart's name."),
    ("Template.BasePath", "The path of the chart's templates folder."),
    ("Subcharts", "The root of each subchart, by its name."),
];

/// The names and descriptions of the fields below `path`.
pub(super) fn fields(path: &[Key]) -> impl Iterator<Item = (&'static str, &'static str)> {
    let parent = super::analysis::written(path);
    OBJECTS.iter().filter_map(move |&(own, description)| {
        let (own_parent, name) = own.rsplit_once('.').unwrap_or(("", own));
        (own_parent == parent.trim_start_matches('.')).then_some((name, description))
    })
}

pub(super) fn description(path: &[Key]) -> Option<&'static str> {
    let (Key::Named(last), parent) = path.split_last()? else { return None };
    fields(parent).find(|(name, _)| name == last).map(|(_, description)| description)
}
