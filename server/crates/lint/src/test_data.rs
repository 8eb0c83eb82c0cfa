//! Which files are the input or the expected output of a test. Those are often partial or wrong on
//! purpose, and nothing deploys them.

use std::path::Path;

use base::{Files, paths::folders_above};

/// Folder names, in lower case and without `-`, `_` and `.`.
const FOLDERS: &[&str] = &[
    "testdata",
    "fixtures",
    "fixture",
    "testfixtures",
    "golden",
    "goldens",
    "snapshots",
    "testfiles",
    "testresources",
    "kyvernotest",
];

pub(crate) fn is_test_data(files: &Files, path: &Path) -> bool {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    if name(path).split(['.', '-', '_']).any(|word| matches!(word, "golden" | "expected")) {
        return true;
    }
    let is_for_tests =
        |folder: &Path| FOLDERS.contains(&&*name(folder).replace(['-', '_', '.'], ""));
    // What is above a repository says nothing about the files in it.
    let is_repository =
        |folder: &Path| [".git", ".git/HEAD"].iter().any(|git| files.is_file(&folder.join(git)));
    let height = folders_above(path).position(is_for_tests);
    height.is_some_and(|height| !folders_above(path).take(height + 1).any(is_repository))
}
