//! Which chart a file belongs to, and which of its files Helm renders.

use std::path::Path;

use base::{Files, paths::folders_above};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The patterns of a `.helmignore`.
struct Ignored(Gitignore);

/// The folder of the chart that `path` is a template of.
pub(super) fn chart_of<'a>(files: &Files, path: &'a Path) -> Option<&'a Path> {
    let templates = folders_above(path).filter(|folder| folder.ends_with("templates"));
    templates.filter_map(Path::parent).find(|chart| is_chart(files, chart))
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
