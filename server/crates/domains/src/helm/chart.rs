//! Which chart a file belongs to, and which of its files Helm renders.

use std::path::{Path, PathBuf};

use base::{Document, Files, merge, paths::folders_above};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use semi_index::Cursor;

/// How many subcharts are followed. Links between folders could make them endless.
const MAX_CHARTS: usize = 200;

/// The patterns of a `.helmignore`.
struct Ignored(Gitignore);

/// The folder of the chart that `path` is a template of.
fn chart_of<'a>(files: &Files, path: &'a Path) -> Option<&'a Path> {
    let templates = folders_above(path).filter(|folder| folder.ends_with("templates"));
    templates.filter_map(Path::parent).find(|chart| is_chart(files, chart))
}

/// The folder of the nearest chart that `path` is in.
pub(super) fn enclosing<'a>(files: &Files, path: &'a Path) -> Option<&'a Path> {
    folders_above(path).find(|folder| is_chart(files, folder))
}

/// The chart that has `chart` in its `charts` folder.
pub(super) fn parent<'a>(files: &Files, chart: &'a Path) -> Option<&'a Path> {
    chart
        .parent()
        .filter(|folder| folder.ends_with("charts"))?
        .parent()
        .filter(|parent| is_chart(files, parent))
}

/// The chart that `chart` is installed with: its outermost parent, or itself.
pub(super) fn top<'a>(files: &Files, chart: &'a Path) -> &'a Path {
    std::iter::successors(Some(chart), |chart| parent(files, chart)).last().unwrap_or(chart)
}

/// `chart`, and the unpacked charts below it at any depth.
pub(super) fn family(files: &Files, chart: &Path) -> Vec<PathBuf> {
    let (mut charts, mut next) = (vec![chart.to_owned()], 0);
    while next < charts.len().min(MAX_CHARTS) {
        let folder = charts[next].join("charts");
        let names = files.names_in(&folder).into_iter();
        let within = names.filter_map(|name| Some(folder.join(name.strip_suffix('/')?)));
        charts.extend(within.filter(|subchart| is_chart(files, subchart)));
        next += 1;
    }
    charts
}

/// The templates of `chart`. The file being edited stands in for its own.
pub(super) fn templates<'a>(
    files: &'a Files,
    chart: &Path,
    current: &'a Document,
) -> impl Iterator<Item = Document> + use<'a> {
    let mut paths = files.list(&chart.join("templates"));
    paths.retain(|path| **path != *current.path);
    let own = (enclosing(files, &current.path) == Some(chart)).then(|| current.clone());
    own.into_iter()
        .chain(paths.into_iter().filter_map(|path| files.document(&path)))
        .filter(Document::is_template)
}

/// The key that holds the values of `subchart` among those of its parent: its alias, or its name.
pub(super) fn key_in_parent(files: &Files, subchart: &Path) -> Option<String> {
    let name = field(files, subchart, "name")?;
    let manifest = files.document(&parent(files, subchart)?.join("Chart.yaml"))?;
    let alias = dependencies(&manifest).into_iter().find_map(|dependency| {
        let is_own = merge::text(dependency, "name")?.1 == name;
        Some(merge::text(dependency, "alias").filter(|_| is_own)?.1.into_owned())
    });
    alias.or(Some(name))
}

/// Whether every chart that `chart` depends on is unpacked below it, so that its templates can be read.
pub(super) fn has_all_dependencies(files: &Files, chart: &Path) -> bool {
    let folder = chart.join("charts");
    let is_unpacked = |dependency| {
        merge::text(dependency, "name")
            .is_some_and(|(_, name)| is_chart(files, &folder.join(&*name)))
    };
    let manifests =
        ["Chart.yaml", "requirements.yaml"].map(|name| files.document(&chart.join(name)));
    manifests.iter().flatten().flat_map(dependencies).all(is_unpacked)
        && !files.names_in(&folder).iter().any(|name| name.ends_with(".tgz"))
}

/// A top-level value of the chart's `Chart.yaml`.
pub(super) fn field(files: &Files, chart: &Path, key: &str) -> Option<String> {
    let manifest = files.document(&chart.join("Chart.yaml"))?;
    Some(merge::text(manifest.index.document(0)?.first_child()?, key)?.1.into_owned())
}

fn dependencies(manifest: &Document) -> Vec<Cursor<'_>> {
    let root = manifest.index.document(0).and_then(Cursor::first_child);
    root.map(|root| merge::select(root, "dependencies[]")).unwrap_or_default()
}

pub(super) fn is_chart(files: &Files, folder: &Path) -> bool {
    files.is_file(&folder.join("Chart.yaml"))
}

/// Helm loads every file in `templates`, whatever its extension, unless it is hidden or ignored.
pub(super) fn is_template(files: &Files, path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && chart_of(files, path).is_some_and(|chart| !is_ignored(files, chart, path))
}

fn is_ignored(files: &Files, chart: &Path, path: &Path) -> bool {
    let Some(file) = files.document(&chart.join(".helmignore")) else { return false };
    let ignored = file.derived(|file| {
        let mut patterns = GitignoreBuilder::new(chart);
        for line in file.text().string(0..usize::MAX).lines() {
            // Helm itself reports a pattern that is wrong.
            let _ = patterns.add_line(None, line.trim());
        }
        patterns.build().ok().map(Ignored)
    });
    ignored.is_some_and(|ignored| ignored.0.matched_path_or_any_parents(path, false).is_ignore())
}
