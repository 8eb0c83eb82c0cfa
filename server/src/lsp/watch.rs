//! Notices changes to the few files that configure the server, in any editor.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

pub(super) const PERIOD: Duration = Duration::from_secs(1);

/// Changes when a file does. `None` for one that is not there.
pub(super) type Stamp = Option<(SystemTime, u64)>;

#[derive(Debug, Default)]
pub(super) struct Watch(HashMap<PathBuf, Stamp>);

impl Watch {
    /// Call it before reading the file.
    pub(super) fn add(&mut self, path: PathBuf) {
        self.0.entry(path).or_insert_with_key(|path| stamp(path));
    }

    pub(super) fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, known)| stamp(path) != *known)
    }
}

pub(super) fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
