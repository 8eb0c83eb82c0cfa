//! Paths from the repository's root, by which GitHub and GitLab find the file of a finding.

use std::{
    env,
    path::{Path, PathBuf},
};

use workspace::disk;

use super::file::Report;

/// Where GitHub Actions and GitLab CI say that the repository is. Its `.git` may be missing.
const ROOT_VARIABLES: [&str; 2] = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"];

/// A file in no repository keeps the path that it was given by.
pub(super) fn use_its_paths(reports: &mut [Report]) {
    let here = disk::absolute(Path::new("."));
    // The working folder's repository comes first, so that a submodule's files keep its prefix.
    let own = root_above(&here).map(Path::to_owned);
    let of_runner = ROOT_VARIABLES.iter().filter_map(env::var_os).map(PathBuf::from);
    let roots: Vec<_> =
        own.into_iter().chain(of_runner.filter(|root| root.is_absolute())).collect();
    for report in reports.iter_mut().filter(|report| !report.findings.is_empty()) {
        let Some(absolute) = &report.absolute else { continue };
        // The working folder has no links in it, and an argument may lead there through one.
        let real = || Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?));
        let within = |path: &Path| roots.iter().find_map(|root| relative(path, root));
        let path = within(absolute).or_else(|| within(&real()?));
        if let Some(path) = path.or_else(|| relative(absolute, root_above(absolute)?)) {
            report.path = path;
        }
    }
}

fn root_above(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(".git").exists())
}

fn relative(path: &Path, root: &Path) -> Option<String> {
    let parts = path.strip_prefix(root).ok()?.iter().map(|part| part.to_string_lossy());
    Some(parts.collect::<Vec<_>>().join("/"))
}
