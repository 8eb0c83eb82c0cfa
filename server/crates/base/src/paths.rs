//! Computations on paths. None of them looks at the disk.

use std::{
    borrow::Cow,
    path::{Component, Path, PathBuf, Prefix},
};

/// `path` without `.` and `..`, so that its ancestors are the folders above it; and with its drive
/// in upper case.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::ParentDir => drop(normal.pop()),
            Component::Prefix(prefix) if matches!(prefix.kind(), Prefix::Disk(_)) => {
                normal.push(prefix.as_os_str().to_ascii_uppercase());
            }
            _ => normal.push(component),
        }
    }
    normal
}

/// On Windows, `pattern` with a slash for each backslash that escapes nothing.
pub fn with_slashes(pattern: &str) -> Cow<'_, str> {
    if !cfg!(windows) {
        return pattern.into();
    }
    let is_separator = |at: usize| !pattern[at + 1..].starts_with(['#', '!', '[', ']', ' ']);
    pattern
        .char_indices()
        .map(|(at, c)| if c == '\\' && is_separator(at) { '/' } else { c })
        .collect()
}

/// The path that `name` means when written in the file at `from`. `None` if `from` is not a file
/// on disk, such as an untitled buffer.
pub fn beside(from: &Path, name: &str) -> Option<PathBuf> {
    Some(normalize(&from.parent().filter(|folder| folder.is_absolute())?.join(name)))
}

/// The folders that hold `path`, innermost first. There are none unless `path` is absolute.
pub fn folders_above(path: &Path) -> impl Iterator<Item = &Path> {
    path.ancestors().skip(1).filter(|folder| folder.is_absolute())
}

/// How far one file is from another. The nearer of two distances is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    pub steps_up: usize,
    pub steps_down: usize,
}

pub fn distance(from: &Path, to: &Path) -> Distance {
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    Distance { steps_up: from.iter().count() - shared, steps_down: to.iter().count() - shared }
}
