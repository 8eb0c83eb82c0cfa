//! How a feature sees other files.
//!
//! Features never touch the disk or the network. They ask [`Files`], which forwards to a
//! [`FileSystem`] and records each thing that was read, with its version. A result is kept together
//! with those [`Dependencies`], and is dropped once any of the versions differs.

mod cache;
mod settings;
mod summary;

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

pub use cache::Cache;
use serde_json::Value;
pub use settings::{Setting, Settings};
pub use summary::{Summary, SummaryKind};

use crate::{Document, SharedValue, lock};

/// The world outside the current document. All paths are absolute.
pub trait FileSystem: Send + Sync {
    /// Whether anything can change while the program runs. If not, nothing is recorded.
    fn can_change(&self) -> bool;

    /// A number that differs whenever the content of `dependency` does.
    fn version(&self, dependency: &Dependency) -> u64;

    fn is_file(&self, path: &Path) -> bool;

    /// The text of a file on disk, as UTF-8.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The open buffer for `path`, or else the file on disk. What decides its language is read
    /// through `files`.
    fn document(&self, path: &Path, files: &Files) -> Option<Document>;

    /// The files at any depth below `folder` that version control does not ignore, sorted.
    fn list(&self, folder: &Path) -> Vec<PathBuf>;

    /// The files and folders directly in `folder`, sorted. A folder's name ends with `/`.
    fn names_in(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }

    /// Visits the summaries of one kind. That of an open buffer replaces that of its file.
    fn each_summary(&self, kind: &SummaryKind, visit: &mut dyn FnMut(&Arc<Path>, &SharedValue));

    /// The value that the command line gives to `setting`, or else the configuration of the file at
    /// `path`, which is read through `files`.
    fn setting(&self, _path: &Path, _setting: &Setting, _files: &Files) -> Option<Arc<str>> {
        None
    }

    /// The content at `url`, as `parse` reads it.
    fn download(&self, url: &str, parse: ParseDownload<'_>) -> Result<Download, LoadError>;
}

pub type ParseDownload<'a> = &'a dyn Fn(Vec<u8>) -> Result<Value, String>;

#[derive(Clone, Debug)]
pub struct Download {
    /// The address after redirects.
    pub url: String,
    pub value: Value,
}

/// Why a file or a download cannot be had. Its text says what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    #[error(
        "downloads are off, so schemas on the web are not applied; allow them with \
         --download-schemas or the setting `downloadSchemas`, or name a local copy"
    )]
    DownloadsOff,
    #[error("{0}")]
    Failed(String),
}

impl From<String> for LoadError {
    fn from(cause: String) -> LoadError {
        LoadError::Failed(cause)
    }
}

/// Something that a result was computed from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Dependency {
    /// A file on disk, or its absence.
    Disk(PathBuf),
    /// The open buffer for a path, or else the file on disk.
    Buffer(PathBuf),
    /// The list of the files below a folder.
    Folder(PathBuf),
    Summaries(SummaryKind),
    Download(String),
}

/// What was read, each with the version that it had.
#[derive(Clone, Debug, Default)]
pub struct Dependencies(HashMap<Dependency, u64, foldhash::fast::RandomState>);

/// A value, and what was read to compute it.
#[derive(Clone, Debug, Default)]
pub struct Recorded<T> {
    pub value: T,
    pub dependencies: Dependencies,
}

/// A handle to a [`FileSystem`] that records what is read. It is cheap to clone.
#[derive(Clone)]
pub struct Files {
    system: Arc<dyn FileSystem>,
    /// Where the innermost [`Files::record`] collects.
    log: Option<Arc<Mutex<Dependencies>>>,
}

impl Files {
    pub fn new(system: impl FileSystem + 'static) -> Files {
        Files { system: Arc::new(system), log: None }
    }

    /// Runs `work`, and returns its result with all that it read. An outer recording gets those
    /// dependencies too.
    pub fn record<T>(&self, work: impl FnOnce(&Files) -> T) -> Recorded<T> {
        if !self.system.can_change() {
            return Recorded { value: work(self), dependencies: Dependencies::default() };
        }
        let log = Arc::<Mutex<Dependencies>>::default();
        let value = work(&Files { system: Arc::clone(&self.system), log: Some(Arc::clone(&log)) });
        let dependencies = std::mem::take(&mut *lock(&log));
        self.inherit(&dependencies);
        Recorded { value, dependencies }
    }

    /// Returns true if none of `dependencies` has changed. The caller is then about to use a cached
    /// result, so they are recorded as if read again.
    pub fn are_current(&self, dependencies: &Dependencies) -> bool {
        let are_current =
            dependencies.0.iter().all(|(read, &version)| self.system.version(read) == version);
        if are_current {
            self.inherit(dependencies);
        }
        are_current
    }

    /// Records `dependency` as read. Do so before reading, so that a change in between is noticed.
    pub fn depend_on(&self, dependency: impl FnOnce() -> Dependency) {
        if let Some(log) = &self.log {
            let dependency = dependency();
            let version = self.system.version(&dependency);
            lock(log).0.entry(dependency).or_insert(version);
        }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.depend_on(|| Dependency::Disk(path.to_owned()));
        self.system.is_file(path)
    }

    /// See [`FileSystem::read`].
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.depend_on(|| Dependency::Disk(path.to_owned()));
        self.system.read(path)
    }

    /// See [`FileSystem::document`].
    pub fn document(&self, path: &Path) -> Option<Document> {
        self.depend_on(|| Dependency::Buffer(path.to_owned()));
        self.system.document(path, self)
    }

    /// See [`FileSystem::list`].
    pub fn list(&self, folder: &Path) -> Vec<PathBuf> {
        self.depend_on(|| Dependency::Folder(folder.to_owned()));
        self.system.list(folder)
    }

    /// See [`FileSystem::names_in`]. It is not recorded, so no cached result may use it.
    pub fn names_in(&self, folder: &Path) -> Vec<String> {
        self.system.names_in(folder)
    }

    /// Visits each file in the workspace that has a summary of type `S`.
    pub fn each_summary<S: Summary>(&self, mut visit: impl FnMut(&Arc<Path>, &S)) {
        let kind = SummaryKind::of::<S>();
        self.depend_on(|| Dependency::Summaries(kind));
        self.system.each_summary(&kind, &mut |path, summary| {
            if let Some(summary) = summary.downcast_ref() {
                visit(path, summary);
            }
        });
    }

    /// See [`FileSystem::setting`].
    pub fn setting(&self, path: &Path, setting: &Setting) -> Option<Arc<str>> {
        self.system.setting(path, setting, self)
    }

    /// Every summary of type `S`, for work that needs them all at once.
    pub fn summaries<S: Summary>(&self) -> Vec<(Arc<Path>, Arc<S>)> {
        let (kind, mut all) = (SummaryKind::of::<S>(), Vec::new());
        self.depend_on(|| Dependency::Summaries(kind));
        self.system.each_summary(&kind, &mut |path, summary| {
            all.extend(
                Arc::clone(summary).downcast().ok().map(|summary| (Arc::clone(path), summary)),
            );
        });
        all
    }

    /// See [`FileSystem::download`].
    pub fn download(&self, url: &str, parse: ParseDownload<'_>) -> Result<Download, LoadError> {
        let result = self.system.download(url, parse);
        // The attempt itself sets the version.
        self.depend_on(|| Dependency::Download(url.to_owned()));
        result
    }

    fn inherit(&self, dependencies: &Dependencies) {
        let Some(mut log) = self.log.as_deref().map(lock) else { return };
        for (dependency, &version) in &dependencies.0 {
            if !log.0.contains_key(dependency) {
                log.0.insert(dependency.clone(), version);
            }
        }
    }
}

impl Dependencies {
    /// The files and folders on disk among the dependencies.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().filter_map(|dependency| match dependency {
            Dependency::Disk(path) | Dependency::Buffer(path) | Dependency::Folder(path) => {
                Some(&**path)
            }
            Dependency::Summaries(_) | Dependency::Download(_) => None,
        })
    }
}

/// A file system with nothing in it, for a text that is checked alone.
#[derive(Debug)]
pub struct NoFiles;

impl FileSystem for NoFiles {
    fn can_change(&self) -> bool {
        false
    }

    fn version(&self, _: &Dependency) -> u64 {
        0
    }

    fn is_file(&self, _: &Path) -> bool {
        false
    }

    fn read(&self, _: &Path) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn document(&self, _: &Path, _: &Files) -> Option<Document> {
        None
    }

    fn list(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn each_summary(&self, _: &SummaryKind, _: &mut dyn FnMut(&Arc<Path>, &SharedValue)) {}

    fn download(&self, _: &str, _: ParseDownload<'_>) -> Result<Download, LoadError> {
        Err(LoadError::DownloadsOff)
    }
}
