//! What the main thread owns once the client has introduced itself.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::Ordering,
        mpsc::{self, Sender},
    },
};

use lsp_types::MessageType;
use serde_json::{Value, json};

use super::{
    context::{Context, Schemas},
    diagnostics,
    documents::{OpenDocument, Reading},
    from_proto::{self, AboutDocument},
    message::Failure,
    requests,
    scan::{self, Order},
    server::Session,
    settings::Settings,
    transport::Outbox,
};
use crate::{
    analysis::Cancel,
    config::{self, ConfigError, Configs},
    files::{Watch, uri},
    lock,
};

pub(super) struct State {
    pub(super) session: Arc<Session>,
    pub(super) settings: Arc<Settings>,
    pub(super) initial_options: Value,
    pub(super) documents: HashMap<String, OpenDocument>,
    pub(super) roots: Vec<PathBuf>,
    /// The documents that have changed since work on their findings was started.
    unchecked: Vec<String>,
    schemas: Arc<Schemas>,
    configs: Configs,
    /// The mistakes in configurations and grammars that the user has been told of.
    told: Vec<ConfigError>,
    watch: Watch,
    scanner: Sender<Order>,
}

impl State {
    pub(super) fn new(outbox: Outbox, params: &Value) -> State {
        let initial_options = params["initializationOptions"].clone();
        let settings = Settings::layered(&initial_options, &Value::Null).unwrap_or_default();
        let session = Arc::new(Session::new(outbox, params["capabilities"].clone(), &settings));
        let mut roots = from_proto::folders(&params["workspaceFolders"]);
        if roots.is_empty() {
            roots.extend(
                params["rootUri"]
                    .as_str()
                    .and_then(uri::to_path)
                    .or_else(|| params["rootPath"].as_str().map(PathBuf::from)),
            );
        }
        let (scanner, orders) = mpsc::channel();
        scan::start(Arc::clone(&session), orders, session.is_told_of_changes());
        State {
            session,
            schemas: Arc::new(Schemas::new(&settings, roots.first())),
            settings: Arc::new(settings),
            initial_options,
            documents: HashMap::new(),
            roots,
            unchecked: Vec::new(),
            configs: Configs::default(),
            told: Vec::new(),
            watch: Watch::default(),
            scanner,
        }
    }

    pub(super) fn context(&self) -> Context {
        let (session, settings, schemas) =
            (Arc::clone(&self.session), Arc::clone(&self.settings), Arc::clone(&self.schemas));
        Context { session, settings, schemas, cancel: Cancel::default() }
    }

    pub(super) fn scan(&self, order: Order) {
        self.session.scan_backlog.add();
        let _ = self.scanner.send(order);
    }

    /// A configuration with a mistake in it is reported once, and counts as none.
    pub(super) fn reading(&mut self, language_id: &str, path: &Path) -> Reading {
        let folders = path.ancestors().skip(1).filter(|folder| folder.is_absolute());
        folders.for_each(|folder| self.watch.add(folder.join(config::FILE_NAME)));
        let loaded =
            if path.is_absolute() { self.configs.for_file(path) } else { Ok(Arc::default()) };
        let config = loaded.map_err(|error| self.tell(error)).unwrap_or_default();
        if let Some(grammar) = config.grammar(path) {
            self.watch.add(grammar.path.clone());
            let _ = grammar.format().map_err(|error| self.tell(error));
        }
        Reading::new(language_id, path, config, self.settings.limits.file_megabytes.min(2047) << 20)
    }

    pub(super) fn changed(&mut self, uri: &str) {
        if let Some(open) = self.documents.get_mut(uri) {
            lock(&self.session.open).insert(uri.to_owned(), open.snapshot());
            if !self.unchecked.iter().any(|known| known == uri) {
                self.unchecked.push(uri.to_owned());
            }
        }
    }

    /// Starts on the findings of the documents that have changed.
    pub(super) fn catch_up(&mut self) {
        for uri in std::mem::take(&mut self.unchecked) {
            if let Some(snapshot) = self.documents.get_mut(&uri).map(OpenDocument::snapshot) {
                diagnostics::refresh(self.context(), snapshot);
            }
        }
    }

    pub(super) fn forget(&mut self, uri: &str) {
        lock(&self.session.open).remove(uri);
        if let Some(mut open) = self.documents.remove(uri) {
            open.supersede();
            drop(self.session.client.outbox.large_buffer());
            diagnostics::close(&self.context(), &open.shared);
        }
    }

    /// Reads the configuration and the schemas again, and every document with them.
    pub(super) fn reconfigure(&mut self) {
        (self.configs, self.watch) = Default::default();
        self.schemas = Arc::new(Schemas::new(&self.settings, self.roots.first()));
        for (uri, mut open) in std::mem::take(&mut self.documents) {
            open.set_reading(self.reading(&open.language_id, &open.shared.path));
            self.documents.insert(uri.clone(), open);
            self.changed(&uri);
        }
        self.catch_up();
        self.session.ask_to_pull_again();
    }

    /// Looks for changes that the client does not report.
    pub(super) fn poll(&mut self) {
        let is_configured_anew = self.watch.has_changed();
        if is_configured_anew {
            for error in std::mem::take(&mut self.told) {
                self.mark(&error, json!([]));
            }
            self.scan(Order::Changed(self.roots.clone()));
        }
        if is_configured_anew
            || self.session.has_new_definitions.swap(false, Ordering::Relaxed)
            || self.schemas.store.is_stale()
        {
            self.reconfigure();
        }
    }

    pub(super) fn request(&mut self, name: &str, id: &Value, params: &str) -> Result<(), Failure> {
        let unknown = || Failure::new(Failure::METHOD_NOT_FOUND, format!("unknown method {name}"));
        let method =
            requests::METHODS.iter().find(|method| method.name == name).ok_or_else(unknown)?;
        let snapshot = match serde_json::from_str::<AboutDocument>(params) {
            Ok(about) => {
                self.documents.get_mut(&about.text_document.uri).map(OpenDocument::snapshot)
            }
            Err(_) if name.starts_with("workspace/") => None,
            Err(error) => return Err(error.into()),
        };
        method.start(self.context(), snapshot, id.clone(), params);
        Ok(())
    }

    fn tell(&mut self, error: ConfigError) {
        if !self.told.contains(&error) {
            self.session.client.show(MessageType::ERROR, &error.to_string());
            let start = json!({"line": error.line - 1, "character": error.column - 1});
            let range = json!({"start": start, "end": start});
            let diagnostic = json!({
                "range": range,
                "severity": 1,
                "source": "semi-ls",
                "code": "syntax",
                "message": error.message,
            });
            self.mark(&error, json!([diagnostic]));
            self.told.push(error);
        }
    }

    /// Shows `diagnostics` in the file of `error`, unless that is open and has its own.
    fn mark(&self, error: &ConfigError, diagnostics: Value) {
        if error.path.is_file()
            && self.documents.values().all(|open| *open.shared.path != error.path)
        {
            let uri = uri::from_path(&error.path);
            diagnostics::publish(
                &self.context(),
                &uri,
                json!({"uri": uri, "diagnostics": diagnostics}),
            );
        }
    }
}
