//! The summaries of the files on disk.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use base::{Document, Format, STACK_SIZE, SharedValue, files::SummaryKind, text::Source};
use dashmap::DashMap;

use crate::disk;

#[derive(Default)]
pub(crate) struct Summaries {
    by_kind: DashMap<SummaryKind, OfKind>,
    /// Set if there is no scan: the files to read when a kind is first asked for.
    inputs: OnceLock<Inputs>,
    kinds_read: DashMap<SummaryKind, Arc<OnceLock<()>>>,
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
            self.read(kind, within);
            self.read(kind, around.get_or_init(|| list_around(named)));
        });
    }

    pub(crate) fn of_kind(&self, kind: &SummaryKind) -> OfKind {
        self.by_kind.get(kind).map(|summaries| summaries.clone()).unwrap_or_default()
    }

    /// Reads the file at `path` again. Without a format, its summaries are removed.
    pub(crate) fn update(&self, kinds: &[SummaryKind], path: &Arc<Path>, format: Option<&Format>) {
        let document = format.and_then(|format| {
            let text = disk::read(path).ok()?;
            let may_have_any = kinds.iter().any(|kind| (kind.may_be_in)(&text, path));
            may_have_any.then(|| Document::new(Source::flat(text), format, Arc::clone(path)))
        });
        for kind in kinds {
            let summary = document.as_ref().and_then(|document| kind.get(document));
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
    }

    /// Uses plain threads, since those of the pool may all be waiting for the result.
    fn read(&self, kind: &SummaryKind, inputs: &[DataFile]) {
        let threads = rayon::current_num_threads().min(inputs.len()).max(1);
        let read_share = |first| {
            for (path, format) in inputs.iter().skip(first).step_by(threads) {
                self.update(&[*kind], path, Some(format));
            }
        };
        std::thread::scope(|scope| {
            for first in 1..threads {
                let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
                if thread.spawn_scoped(scope, move || read_share(first)).is_err() {
                    read_share(first);
                }
            }
            read_share(0);
        });
    }
}
