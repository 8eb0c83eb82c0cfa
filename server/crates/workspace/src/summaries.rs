//! The summaries of the files on disk.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use base::{Document, Format, STACK_SIZE, SharedValue, files::SummaryKind, text::Source};
use dashmap::DashMap;

use crate::{
    disk,
    read_ahead::{Content, ReadAhead},
};

#[derive(Default)]
pub(crate) struct Summaries {
    by_kind: DashMap<SummaryKind, OfKind>,
    /// Set if there is no scan: the files to read when a kind is first asked for.
    inputs: OnceLock<Inputs>,
    kinds_read: DashMap<SummaryKind, Arc<OnceLock<()>>>,
    pub(crate) read_ahead: ReadAhead,
}

pub(crate) type DataFile = (Arc<Path>, Format);

struct Inputs {
    /// The files and folders that the user named.
    named: Vec<PathBuf>,
    within: Vec<DataFile>,
    around: OnceLock<Vec<DataFile>>,
}

/// The summaries of one kind. A reader takes a clone, and so holds no lock while it works.
#[derive(Clone, Default)]
pub(crate) struct OfKind {
    pub(crate) by_path: Arc<BTreeMap<Arc<Path>, SharedValue>>,
    /// Grows with each change.
    pub(crate) version: u64,
}

impl Summaries {
    pub(crate) fn set_inputs(&self, named: Vec<PathBuf>, within: Vec<DataFile>) {
        let _ = self.inputs.set(Inputs { named, within, around: OnceLock::new() });
    }

    /// If there is no scan, reads the inputs for `kind`, once. `list_around` gives the files that count
    /// though they are not within the named paths.
    pub(crate) fn read_inputs(
        &self,
        kind: &SummaryKind,
        list_around: impl FnOnce(&[PathBuf]) -> Vec<DataFile>,
    ) {
        let Some(Inputs { named, within, around }) = self.inputs.get() else { return };
        let once = Arc::clone(&self.kinds_read.entry(*kind).or_default());
        once.get_or_init(|| {
            each_in_parallel(within, |(path, format)| {
                if let Some(content) = self.read(&[*kind], path, Some(format)) {
                    self.read_ahead.keep(path, content);
                }
            });
            each_in_parallel(around.get_or_init(|| list_around(named)), |(path, format)| {
                self.update(&[*kind], path, Some(format));
            });
        });
    }

    pub(crate) fn of_kind(&self, kind: &SummaryKind) -> OfKind {
        self.by_kind.get(kind).map(|summaries| summaries.clone()).unwrap_or_default()
    }

    /// Reads the file at `path` again. Without a format, its summaries are removed.
    pub(crate) fn update(&self, kinds: &[SummaryKind], path: &Arc<Path>, format: Option<&Format>) {
        self.read(kinds, path, format);
    }

    /// Like [`Summaries::update`], and returns what it read.
    fn read(
        &self,
        kinds: &[SummaryKind],
        path: &Arc<Path>,
        format: Option<&Format>,
    ) -> Option<Content> {
        let content = format.and_then(|format| {
            let text = disk::read(path).ok()?;
            Some(match kinds.iter().any(|kind| (kind.may_be_in)(&text, path)) {
                true => {
                    Content::Parsed(Document::new(Source::flat(text), format, Arc::clone(path)))
                }
                false => Content::Text(Source::flat(text)),
            })
        });
        let document =
            if let Some(Content::Parsed(document)) = &content { Some(document) } else { None };
        for kind in kinds {
            let summary = document.and_then(|document| kind.get(document));
            let mut known = self.by_kind.entry(*kind).or_default();
            if summary.is_none() && !known.by_path.contains_key(path) {
                continue;
            }
            known.version += 1;
            let by_path = Arc::make_mut(&mut known.by_path);
            match summary {
                Some(summary) => by_path.insert(Arc::clone(path), summary),
                None => by_path.remove(path),
            };
        }
        content
    }
}

/// Uses plain threads, since those of the pool may all be waiting for the result.
fn each_in_parallel(inputs: &[DataFile], visit: impl Fn(&DataFile) + Sync) {
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(input) = inputs.get(next.fetch_add(1, Ordering::Relaxed)) {
            visit(input);
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(inputs.len()) {
            // If a thread cannot be started, the others do its share.
            let _ = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        }
        work();
    });
}
