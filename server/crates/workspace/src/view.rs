//! The workspace as one piece of work sees it: the disk, with the open buffers laid over it.

use std::{
    hash::BuildHasher,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{
    Document, Files, SharedValue,
    files::{
        Cache, Dependency, Download, FileSystem, LoadError, ParseDownload, Setting, Settings,
        SummaryKind,
    },
    text::Source,
};
use dashmap::DashMap;
use foldhash::{fast::RandomState, quality::FixedState};
use semi_index::Language;

use crate::{
    Network, Workspace,
    disk::{self, Stamp},
    language::{Hint, detect},
    repository,
    scan::Backlog,
};

/// A closed file up to this size is parsed once for each view. Kustomizations and values files are
/// asked for again and again.
const MAX_KEPT_BYTES: u64 = 64 << 10;

/// A view looks at each file once, so take a new one for each request.
pub struct View {
    workspace: Arc<Workspace>,
    network: Network,
    /// From the command line. They win over any configuration.
    settings: Settings,
    /// `None` if nothing changes while the program runs.
    open: Option<Vec<Document>>,
    backlog: Option<Arc<Backlog>>,
    stamps: DashMap<PathBuf, Option<Stamp>, RandomState>,
    documents: Cache<PathBuf, Option<Document>>,
}

impl View {
    /// For a command that reads its files and ends.
    pub fn fixed(workspace: &Arc<Workspace>, network: Network) -> View {
        View {
            workspace: Arc::clone(workspace),
            network,
            settings: Settings::default(),
            open: None,
            backlog: None,
            stamps: DashMap::with_hasher_and_shard_amount(RandomState::default(), 8),
            documents: Cache::default(),
        }
    }

    /// For the editor. Of two `open` documents with one path, the first counts.
    pub fn live(workspace: &Arc<Workspace>, network: Network, open: Vec<Document>) -> View {
        View { open: Some(open), ..View::fixed(workspace, network) }
    }

    pub fn with_settings(self, settings: Settings) -> View {
        View { settings, ..self }
    }

    /// Gives a scan that is under way a moment to end before summaries are read.
    pub fn waiting_for(self, backlog: &Arc<Backlog>) -> View {
        View { backlog: Some(Arc::clone(backlog)), ..self }
    }

    fn open(&self) -> &[Document] {
        self.open.as_deref().unwrap_or_default()
    }

    fn open_at(&self, path: &Path) -> Option<&Document> {
        self.open().iter().find(|open| *open.path == *path)
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        if let Some(known) = self.stamps.get(path) {
            return *known;
        }
        let stamp = disk::stamp(path);
        *self.stamps.entry(path.to_owned()).or_insert(stamp)
    }

    fn disk_version(&self, path: &Path) -> u64 {
        self.stamp(path).map_or(0, |stamp| stamp.version)
    }

    fn summaries_version(&self, kind: &SummaryKind) -> u64 {
        let on_disk = self.workspace.summaries.of_kind(kind);
        let counts =
            |open: &&Document| on_disk.by_path.contains_key(&open.path) || kind.get(open).is_some();
        let revisions = self.open().iter().filter(counts).map(Document::revision);
        // A sum, since the order of the open documents differs from view to view.
        revisions.fold(on_disk.version, |sum, revision| {
            sum.wrapping_add(FixedState::default().hash_one(revision))
        })
    }

    /// A file whose language nothing tells is read as YAML, which takes JSON too.
    fn read_document(&self, path: &Path, files: &Files) -> Option<Document> {
        let text = files.read(path).ok()?;
        let config = self.workspace.config(files, path).unwrap_or_default();
        let format = match detect(files, &config, path, Hint::None) {
            Ok(Some(detected)) => detected.format,
            _ => Language::Yaml.into(),
        };
        Some(Document::new(Source::flat(text), &format, path.into()))
    }
}

impl FileSystem for View {
    fn can_change(&self) -> bool {
        self.open.is_some()
    }

    fn version(&self, dependency: &Dependency) -> u64 {
        match dependency {
            Dependency::Disk(path) => self.disk_version(path),
            Dependency::Buffer(path) => {
                self.open_at(path).map_or_else(|| self.disk_version(path), Document::revision)
            }
            Dependency::Folder(folder) => FixedState::default().hash_one(disk::list(folder)),
            Dependency::Summaries(kind) => self.summaries_version(kind),
            Dependency::Download(url) => self.workspace.downloader.version(url),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        self.stamp(path).is_some()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        disk::read(path)
    }

    fn document(&self, path: &Path, files: &Files) -> Option<Document> {
        if let Some(open) = self.open_at(path) {
            Some(open.clone())
        } else if let Some(parsed) = self.workspace.summaries.read_ahead.parsed(path) {
            Some(parsed)
        } else if self.stamp(path)?.size <= MAX_KEPT_BYTES {
            self.documents.get(files, path, |files| self.read_document(path, files))
        } else {
            self.read_document(path, files)
        }
    }

    fn list(&self, folder: &Path) -> Vec<PathBuf> {
        disk::list(folder)
    }

    fn names_in(&self, folder: &Path) -> Vec<String> {
        disk::names_in(folder)
    }

    fn each_summary(&self, kind: &SummaryKind, visit: &mut dyn FnMut(&Arc<Path>, &SharedValue)) {
        if let Some(backlog) = &self.backlog {
            backlog.wait();
        }
        self.workspace
            .summaries
            .read_inputs(kind, |named| repository::other_files(&self.workspace, named));
        let mut open_paths = foldhash::HashSet::default();
        for open in self.open() {
            if open_paths.insert(&open.path)
                && let Some(summary) = kind.get(open)
            {
                visit(&open.path, &summary);
            }
        }
        for (path, summary) in &*self.workspace.summaries.of_kind(kind).by_path {
            if !open_paths.contains(path) {
                visit(path, summary);
            }
        }
    }

    fn setting(&self, path: &Path, setting: &Setting, files: &Files) -> Option<Arc<str>> {
        let configured = || self.workspace.config(files, path).ok()?.settings.get(setting);
        self.settings.get(setting).or_else(configured)
    }

    fn download(&self, url: &str, parse: ParseDownload<'_>) -> Result<Download, LoadError> {
        self.workspace.downloader.get(&self.network, url, parse)
    }
}
