//! Notices changes to a few files by looking at them, which works under any editor.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    time::SystemTime,
};

/// Changes when a file does. `None` for one that is not there.
pub(crate) type Stamp = Option<(SystemTime, u64)>;

#[derive(Debug, Default)]
pub(crate) struct Watch(HashMap<PathBuf, Stamp>);

impl Watch {
    /// Call it before reading the file.
    pub(crate) fn add(&mut self, path: PathBuf) {
        self.0.entry(path).or_insert_with_key(|path| stamp(path));
    }

    pub(crate) fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, known)| stamp(path) != *known)
    }
}

pub(crate) fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
