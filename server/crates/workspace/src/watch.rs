//! Asks the operating system to report changes on disk.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

/// Where a watch covers one folder, a recursive one would spend thousands on `node_modules` and
/// build output. There each folder of the walk gets its own; elsewhere one watch covers a root.
const WATCHES_EACH_FOLDER: bool = cfg!(not(any(target_os = "macos", windows)));
/// The system's supply of watches is shared with the editor.
const MAX_WATCHES: usize = 20_000;

pub(crate) struct Watcher {
    /// `None` once watching has failed.
    system: Option<RecommendedWatcher>,
    /// The folders of the workspace that have a watch.
    in_workspace: HashSet<PathBuf>,
    /// The other folders that have one.
    outside: HashSet<PathBuf>,
}

impl Watcher {
    /// `report` gets the paths that changed, or `None` if some changes were lost.
    pub(crate) fn new(report: impl Fn(Option<Vec<PathBuf>>) + Send + 'static) -> Watcher {
        let handle = move |event: notify::Result<notify::Event>| {
            report(event.ok().filter(|event| !event.need_rescan()).map(|event| event.paths));
        };
        let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
        let system = RecommendedWatcher::new(handle, config).inspect_err(
            |error| tracing::warn!(%error, "the disk cannot be watched, and is polled"),
        );
        Watcher { system: system.ok(), in_workspace: HashSet::new(), outside: HashSet::new() }
    }

    pub(crate) fn is_working(&self) -> bool {
        self.system.is_some()
    }

    /// Call it for each folder of a walk, before the folder is listed.
    pub(crate) fn watch_walked(&mut self, folder: &Path, is_root: bool) {
        if (WATCHES_EACH_FOLDER || is_root) && self.in_workspace.insert(folder.to_owned()) {
            self.outside.remove(folder);
            let mode = if WATCHES_EACH_FOLDER {
                RecursiveMode::NonRecursive
            } else {
                RecursiveMode::Recursive
            };
            self.add(folder, mode);
        }
    }

    /// Watches the nearest folder above `path` that exists. Returns true if it had no watch.
    pub(crate) fn watch_above(&mut self, path: &Path) -> bool {
        for folder in path.ancestors().skip(1) {
            if self.in_workspace.contains(folder) || self.outside.contains(folder) {
                return false;
            }
            if folder.is_dir() {
                self.outside.insert(folder.to_owned());
                self.add(folder, RecursiveMode::NonRecursive);
                return true;
            }
        }
        false
    }

    /// Drops the watches of the folders for which `is_gone` returns true. A folder that is made
    /// again under the same name needs a new one.
    pub(crate) fn forget(&mut self, is_gone: impl Fn(&Path) -> bool) {
        for folders in [&mut self.in_workspace, &mut self.outside] {
            for folder in folders.extract_if(|folder| is_gone(folder)) {
                // The system has dropped the watch of a deleted folder by itself.
                let _ = self.system.as_mut().map(|system| system.unwatch(&folder));
            }
        }
    }

    pub(crate) fn has(&self, folder: &Path) -> bool {
        self.in_workspace.contains(folder) || self.outside.contains(folder)
    }

    fn add(&mut self, folder: &Path, mode: RecursiveMode) {
        let Some(system) = &mut self.system else { return };
        let is_exhausted = match system.watch(folder, mode) {
            Ok(()) => self.in_workspace.len() > MAX_WATCHES,
            Err(error) => {
                tracing::debug!(?folder, %error, "the folder cannot be watched");
                matches!(error.kind, notify::ErrorKind::MaxFilesWatch)
            }
        };
        if is_exhausted {
            tracing::warn!("there are too many folders to watch, so the disk is polled");
            self.system = None;
        }
    }
}
