//! What any piece of work may use, on any thread.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, mpsc},
    time::Duration,
};

use semi_index::Language;

use super::{
    documents::{Reading, Snapshot},
    pool,
    server::Session,
    settings::Settings,
    to_proto::{Location, Ruler},
};
use crate::{
    analysis::{
        Cancel, Document,
        navigation::{Files, Target},
        schema::{Chooser, Mapping, Store},
    },
    files::uri,
    lock,
};

/// How long a request waits for a schema that is being downloaded.
const SCHEMA_PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub(super) struct Context {
    pub(super) session: Arc<Session>,
    pub(super) settings: Arc<Settings>,
    pub(super) schemas: Arc<Schemas>,
    pub(super) cancel: Cancel,
}

/// Replaced whole when anything that a schema came from changes.
pub(super) struct Schemas {
    pub(super) store: Store,
    mappings: Vec<Mapping>,
}

impl Schemas {
    /// Paths in the settings start from `root`.
    pub(super) fn new(settings: &Settings, root: Option<&PathBuf>) -> Schemas {
        Schemas {
            store: Store::new(settings.network()),
            mappings: settings.schema_mappings(root.map_or(Path::new("."), |root| root)),
        }
    }
}

impl Context {
    pub(super) fn ruler<'a>(&self, snapshot: &'a Snapshot) -> Ruler<'a> {
        Ruler { uri: &snapshot.shared.uri, text: &snapshot.text, unit: self.session.client.unit }
    }

    /// Runs `work` on the workspace as it is now, and says where the targets that it finds are.
    /// `current` is the snapshot that the request is about.
    pub(super) fn locate<T>(
        &self,
        current: Option<&Snapshot>,
        work: impl FnOnce(&Files<'_>) -> Vec<(Target, T)>,
    ) -> Vec<(Location, String, T)> {
        let snapshots = self.open_snapshots();
        let others = snapshots
            .iter()
            .map(|snapshot| &**snapshot)
            .filter(|other| current.is_none_or(|current| current.shared.uri != other.shared.uri));
        let snapshots: Vec<_> = current.into_iter().chain(others).collect();
        let open = documents(snapshots.iter().copied());
        let files = Files {
            workspace: &self.session.workspace,
            open: &open,
            await_scan: &|| self.session.scan_backlog.wait(),
        };
        let mut last: Option<Document> = None;
        let place = |(target, extra): (Target, T)| {
            let location =
                match snapshots.iter().find(|snapshot| snapshot.shared.path == target.path) {
                    Some(snapshot) => self.ruler(snapshot).location(&target.range),
                    None => {
                        last = last
                            .take()
                            .filter(|last| last.path == target.path)
                            .or_else(|| files.document(&target.path, Language::Grammar));
                        Ruler {
                            uri: &uri::from_path(&target.path),
                            text: last.as_ref()?.text(),
                            unit: self.session.client.unit,
                        }
                        .location(&target.range)
                    }
                };
            Some((location, target.title, extra))
        };
        work(&files).into_iter().filter_map(place).collect()
    }

    pub(super) fn with_files<T>(
        &self,
        await_scan: &dyn Fn(),
        work: impl FnOnce(&Files<'_>) -> T,
    ) -> T {
        let open = documents(self.open_snapshots().iter().map(|snapshot| &**snapshot));
        work(&Files { workspace: &self.session.workspace, open: &open, await_scan })
    }

    pub(super) fn with_chooser<T>(
        &self,
        reading: &Reading,
        work: impl FnOnce(&Chooser<'_>) -> T,
    ) -> T {
        let definitions = |visit: &mut dyn FnMut(&Files<'_>)| self.with_files(&|| (), visit);
        let mappings = [&reading.config.schemas[..], &self.schemas.mappings[..]];
        work(&Chooser {
            store: &self.schemas.store,
            forced: None,
            mappings,
            definitions: &definitions,
        })
    }

    /// Like [`Context::with_chooser`], but a slow download gives the default and goes on by itself.
    pub(super) fn with_chooser_briefly<T: Default + Send + 'static>(
        &self,
        snapshot: &Snapshot,
        work: impl FnOnce(&Chooser<'_>) -> T + Send + 'static,
    ) -> T {
        if !self.settings.download_schemas {
            return self.with_chooser(&snapshot.reading, work);
        }
        let (context, reading) = (self.clone(), Arc::clone(&snapshot.reading));
        let (sender, receiver) = mpsc::channel();
        pool::spawn("download", move || drop(sender.send(context.with_chooser(&reading, work))));
        receiver.recv_timeout(SCHEMA_PATIENCE).unwrap_or_default()
    }

    fn open_snapshots(&self) -> Vec<Arc<Snapshot>> {
        lock(&self.session.open).values().cloned().collect()
    }
}

fn documents<'a>(snapshots: impl Iterator<Item = &'a Snapshot>) -> Vec<Document> {
    snapshots
        .filter(|snapshot| !snapshot.is_slow())
        .filter_map(|snapshot| snapshot.document().ok()?.cloned())
        .collect()
}
