//! Expands `*` and `?` in the paths on the command line, which the shells of Windows leave as they are.

use std::path::PathBuf;

/// A pattern that matches nothing stays, and is then reported as a path that is missing.
pub(super) fn expand(paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let matches = |path: &PathBuf| {
        let pattern =
            path.to_str().filter(|path| path.contains(['*', '?']) && !path.starts_with(r"\\?"))?;
        let options = glob::MatchOptions { case_sensitive: false, ..Default::default() };
        // A file's name may have brackets, and they mean nothing to Windows.
        let found: Vec<_> =
            glob::glob_with(&pattern.replace('[', "[[]"), options).ok()?.flatten().collect();
        (!found.is_empty()).then_some(found)
    };
    paths.into_iter().flat_map(|path| matches(&path).unwrap_or_else(|| vec![path])).collect()
}
