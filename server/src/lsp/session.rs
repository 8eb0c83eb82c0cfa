//! The server's state once the client has introduced itself.
//!
//! Only the main thread changes the open documents. No guard of their map is held across an `.await`.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, atomic::AtomicBool},
};

use base::{Cancel, Files, lock};
use dashmap::DashMap;
use lsp_types::{InitializeParams, Uri};
use schema::{Mapping, Store};
use tokio::sync::{Notify, Semaphore, mpsc};
use workspace::{
    View, Workspace, disk,
    scan::{ScanEvent, Scanner},
};

use super::{
    capabilities,
    client::Client,
    config_errors::ConfigErrors,
    diagnostics::{self, Checking},
    follow, from_proto,
    open_file::OpenFile,
    progress,
    settings::{Layers, Settings},
    snapshot::{Draft, Snapshot},
    transport::Outbox,
};

/// How many requests are computed at once.
const WORKERS: usize = 3;

pub(super) struct Session {
    pub(super) client: Client,
    pub(super) workspace: Arc<Workspace>,
    pub(super) scanner: Scanner,
    pub(super) roots: Mutex<Vec<PathBuf>>,
    pub(super) setting_layers: Mutex<Layers>,
    pub(super) workers: Arc<Semaphore>,
    /// Notified when something that an open document depends on may have changed.
    pub(super) outside_change: Arc<Notify>,
    pub(super) config_errors: ConfigErrors,
    pub(super) has_shown_catalog_error: AtomicBool,
    environment: Mutex<Arc<Environment>>,
    documents: DashMap<Uri, OpenDocument>,
}

/// The settings, and what is derived from them. It is replaced whole when they change.
pub(super) struct Environment {
    pub(super) settings: Settings,
    pub(super) store: Store,
    pub(super) schema_mappings: Vec<Mapping>,
    /// The folder that relative paths in the settings start from.
    pub(super) root: PathBuf,
}

struct OpenDocument {
    snapshot: Arc<Snapshot>,
    checking: Checking,
}

impl Environment {
    fn new(settings: Settings, roots: &[PathBuf]) -> Arc<Environment> {
        let root = disk::absolute(roots.first().map_or(Path::new("."), PathBuf::as_path));
        Arc::new(Environment {
            store: Store::new(settings.network().allowed_catalog()),
            schema_mappings: settings.schema_mappings(&root, roots),
            settings,
            root,
        })
    }
}

impl Session {
    pub(super) fn start(
        framework_client: tower_lsp_server::Client,
        outbox: Outbox,
        params: InitializeParams,
    ) -> Arc<Session> {
        let roots = from_proto::roots(&params);
        let editor = params.client_info.map(|info| info.name);
        tracing::info!(version = capabilities::version(), editor, ?roots, "starting");
        let layers = Layers::new(params.initialization_options.unwrap_or_default());
        let settings = layers.merged().unwrap_or_default();
        settings.log();

        let (workspace, outside_change) = (Arc::<Workspace>::default(), Arc::<Notify>::default());
        let (progress_sender, progress_events) = mpsc::unbounded_channel();
        let on_change = Arc::clone(&outside_change);
        let scanner = Scanner::start(Arc::clone(&workspace), move |event| match event {
            ScanEvent::Changed => on_change.notify_one(),
            progress => _ = progress_sender.send(progress),
        });
        let may_pull = settings.pull_diagnostics;
        let session = Arc::new(Session {
            client: Client::new(framework_client, outbox, params.capabilities, may_pull),
            workspace,
            scanner,
            environment: Mutex::new(Environment::new(settings, &roots)),
            roots: Mutex::new(roots),
            setting_layers: Mutex::new(layers),
            workers: Arc::new(Semaphore::new(WORKERS)),
            outside_change,
            config_errors: ConfigErrors::default(),
            has_shown_catalog_error: AtomicBool::new(false),
            documents: DashMap::new(),
        });
        tokio::spawn(follow::run(Arc::clone(&session)));
        tokio::spawn(progress::show_scans(Arc::clone(&session), progress_events));
        session
    }

    pub(super) fn environment(&self) -> Arc<Environment> {
        Arc::clone(&lock(&self.environment))
    }

    pub(super) fn set_settings(self: &Arc<Session>, settings: Settings) {
        settings.log();
        *lock(&self.environment) = Environment::new(settings, &lock(&self.roots));
        self.snapshots().iter().for_each(|snapshot| self.reload(&snapshot.file.uri));
        self.client.refresh_diagnostics();
    }

    pub(super) fn snapshot(&self, uri: &Uri) -> Option<Arc<Snapshot>> {
        Some(Arc::clone(&self.documents.get(uri)?.snapshot))
    }

    /// The latest snapshot of each open document.
    pub(super) fn snapshots(&self) -> Vec<Arc<Snapshot>> {
        self.documents.iter().map(|open| Arc::clone(&open.snapshot)).collect()
    }

    /// Makes `draft` the latest version of its document, and starts on its findings.
    pub(super) fn commit(self: &Arc<Session>, draft: Draft) {
        let snapshot = Arc::new(draft.into_snapshot());
        let checking = diagnostics::check(self, &snapshot);
        let uri = snapshot.file.uri.clone();
        if let Some(previous) = self.documents.insert(uri, OpenDocument { snapshot, checking }) {
            previous.snapshot.superseded.cancel();
        }
    }

    /// Decides again how to read an open document.
    pub(super) fn reload(self: &Arc<Session>, uri: &Uri) {
        if let Some(snapshot) = self.snapshot(uri) {
            let file = OpenFile::load(self, uri.clone(), snapshot.file.language_id.clone());
            self.commit(snapshot.draft().with_file(file));
        }
    }

    /// Runs the semantic checks on `snapshot` again, if it is still the latest.
    pub(super) fn recheck(self: &Arc<Session>, snapshot: &Arc<Snapshot>) {
        if let Some(mut open) = self.documents.get_mut(&snapshot.file.uri)
            && Arc::ptr_eq(&open.snapshot, snapshot)
        {
            open.checking = diagnostics::recheck(self, snapshot);
        }
    }

    pub(super) fn close(&self, uri: &Uri) {
        let Some((uri, open)) = self.documents.remove(uri) else { return };
        open.snapshot.superseded.cancel();
        if !self.client.pulls_diagnostics {
            let cleared = lsp_types::PublishDiagnosticsParams::new(uri, None, Vec::new());
            self.client.publish(&cleared, &Cancel::default());
        }
        self.outside_change.notify_one();
    }

    /// The workspace with the `open` documents laid over the disk.
    pub(super) fn view(&self, open: &[Arc<Snapshot>]) -> View {
        let quick = open.iter().filter(|snapshot| !snapshot.is_slow());
        let documents = quick.filter_map(|snapshot| snapshot.document().ok()?.cloned());
        View::live(&self.workspace, self.environment().settings.network(), documents.collect())
    }

    /// The latest snapshots, with `current` first and in place of its document's latest.
    pub(super) fn snapshots_with(&self, current: &Arc<Snapshot>) -> Vec<Arc<Snapshot>> {
        let mut snapshots = self.snapshots();
        snapshots.retain(|other| other.file.uri != current.file.uri);
        snapshots.insert(0, Arc::clone(current));
        snapshots
    }

    /// The other files, as work on `current` sees them.
    pub(super) fn files_around(&self, current: &Arc<Snapshot>) -> Files {
        Files::new(self.view(&self.snapshots_with(current)))
    }
}
