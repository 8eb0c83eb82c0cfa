//! The life cycle, and the state that the main thread owns.

use std::{
    collections::HashMap,
    ops::ControlFlow,
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

use lsp_types::{MessageType, error_codes};
use serde_json::Value;

use super::{
    capabilities,
    client::Client,
    diagnostics,
    dispatch::Context,
    documents::{OpenDocument, Reading},
    from_proto::AboutDocument,
    lock,
    message::{self, Failure, Message},
    notifications,
    pool::Pool,
    requests,
    settings::Settings,
    transport::{Frame, MAX_MESSAGE, Outbox},
    watch::Watch,
};
use crate::{
    analysis::Cancel,
    cli::{self, Status},
    config::{self, ConfigError, Configs},
};

/// How long the last replies may take to be worked out, and again to be written.
const LAST_WAIT: Duration = Duration::from_secs(1);

pub(super) struct Server {
    outbox: Outbox,
    state: Option<State>,
    is_shut_down: bool,
}

/// What exists once the client has introduced itself.
pub(super) struct State {
    pub(super) session: Arc<Session>,
    pub(super) settings: Arc<Settings>,
    pub(super) initial_options: Value,
    pub(super) documents: HashMap<String, OpenDocument>,
    configs: Configs,
    /// The mistakes in configurations that the user has been told of.
    told: Vec<ConfigError>,
    watch: Watch,
}

/// What all threads share.
pub(super) struct Session {
    pub(super) client: Client,
    pub(super) pulls_diagnostics: bool,
    pub(super) workers: Pool,
    pub(super) checker: Pool,
    /// The requests on workers, by their ids.
    pub(super) pending: Mutex<HashMap<String, Cancel>>,
}

impl Session {
    pub(super) fn new(outbox: Outbox, capabilities: Value, settings: &Settings) -> Session {
        let client = Client::new(outbox, capabilities);
        Session {
            pulls_diagnostics: settings.pull_diagnostics && client.can("/textDocument/diagnostic"),
            client,
            workers: Pool::new("request", 2),
            checker: Pool::new("findings", 1),
            pending: Mutex::default(),
        }
    }
}

impl Server {
    pub(super) fn new(outbox: Outbox) -> Server {
        Server { outbox, state: None, is_shut_down: false }
    }

    pub(super) fn take(&mut self, frame: Frame) -> ControlFlow<Status> {
        let failure = match frame {
            Frame::Message(body) => {
                let body = String::from_utf8(body)
                    .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
                match serde_json::from_str::<Message<'_>>(&body) {
                    Ok(message) if body.trim_start().starts_with('{') => {
                        return self.message(&message);
                    }
                    Err(error) if !error.is_data() => Failure::new(Failure::PARSE_ERROR, error),
                    _ => Failure::new(Failure::INVALID_REQUEST, "expected one JSON-RPC message"),
                }
            }
            Frame::Unframed => {
                Failure::new(Failure::PARSE_ERROR, "expected a Content-Length header")
            }
            Frame::TooLarge(head) => {
                self.state.iter_mut().for_each(|state| notifications::sync::lost(state, &head));
                Failure::new(
                    Failure::INVALID_REQUEST,
                    format!("a message may have at most {MAX_MESSAGE} bytes"),
                )
            }
        };
        self.outbox.send(None, failure.reply_to(&Value::Null));
        ControlFlow::Continue(())
    }

    /// Looks for changes that the client does not report.
    pub(super) fn poll(&mut self) {
        self.state.iter_mut().for_each(State::poll);
    }

    /// Lets the requests that are under way be answered.
    pub(super) fn finish(self) {
        let deadline = Instant::now() + LAST_WAIT;
        while self.state.as_ref().is_some_and(|state| !lock(&state.session.pending).is_empty())
            && Instant::now() < deadline
        {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.outbox.flush(LAST_WAIT);
    }

    fn message(&mut self, message: &Message<'_>) -> ControlFlow<Status> {
        let params = message.params.map_or("null", |params| params.get());
        match (message.method.as_deref(), &message.id, &mut self.state) {
            (Some("exit"), ..) => {
                return ControlFlow::Break(if self.is_shut_down {
                    Status::Clean
                } else {
                    Status::Findings
                });
            }
            (Some(method), Some(id), _) => {
                if let Err(failure) = self.request(method, id, params) {
                    self.outbox.send(None, failure.reply_to(id));
                }
            }
            (Some(method), None, Some(state)) if !self.is_shut_down => {
                if let Ok(Err(error)) =
                    catch_unwind(AssertUnwindSafe(|| notifications::handle(state, method, params)))
                {
                    cli::complain(format!("{method}: {error}"));
                }
            }
            (None, Some(Value::String(id)), Some(state))
                if id.starts_with("workspace/configuration") =>
            {
                notifications::settings::pulled(
                    state,
                    message.result.map_or("null", |result| result.get()),
                );
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }

    fn request(&mut self, method: &str, id: &Value, params: &str) -> Result<(), Failure> {
        let result = match (method, &mut self.state) {
            _ if self.is_shut_down => {
                return Err(Failure::new(Failure::INVALID_REQUEST, "the server is shut down"));
            }
            ("initialize", None) => {
                let state = self
                    .state
                    .insert(State::new(self.outbox.clone(), serde_json::from_str(params)?));
                capabilities::initialize_result(
                    state.session.client.unit,
                    state.session.pulls_diagnostics,
                )
            }
            ("initialize", Some(_)) => {
                return Err(Failure::new(Failure::INVALID_REQUEST, "the server is initialized"));
            }
            (_, None) => {
                return Err(Failure::new(
                    error_codes::SERVER_NOT_INITIALIZED,
                    "expected `initialize` first",
                ));
            }
            ("shutdown", Some(_)) => {
                self.is_shut_down = true;
                Value::Null
            }
            (_, Some(state)) => return state.request(method, id, params),
        };
        self.outbox.send(None, message::reply(id, |out| Ok(serde_json::to_writer(out, &result)?)));
        Ok(())
    }
}

impl State {
    fn new(outbox: Outbox, params: Value) -> State {
        let initial_options = params["initializationOptions"].clone();
        let settings = Settings::layered(&initial_options, &Value::Null).unwrap_or_default();
        State {
            session: Arc::new(Session::new(outbox, params["capabilities"].clone(), &settings)),
            settings: Arc::new(settings),
            initial_options,
            documents: HashMap::new(),
            configs: Configs::default(),
            told: Vec::new(),
            watch: Watch::default(),
        }
    }

    pub(super) fn context(&self) -> Context {
        Context {
            session: Arc::clone(&self.session),
            settings: Arc::clone(&self.settings),
            cancel: Cancel::default(),
        }
    }

    /// A configuration with a mistake in it is reported once, and counts as none.
    pub(super) fn reading(&mut self, language_id: &str, path: Option<&Path>) -> Reading {
        let folders = path.into_iter().flat_map(|path| path.ancestors().skip(1));
        folders.for_each(|folder| self.watch.add(folder.join(config::FILE_NAME)));
        let config = path
            .map_or(Ok(Arc::default()), |path| self.configs.for_file(path))
            .unwrap_or_else(|error| {
                if !self.told.contains(&error) {
                    self.session.client.show(MessageType::ERROR, &error.to_string());
                    self.told.push(error);
                }
                Arc::default()
            });
        Reading::new(language_id, path, config, self.settings.limits.file_megabytes.min(2047) << 20)
    }

    /// Starts on the findings of a document that has changed.
    pub(super) fn changed(&mut self, uri: &str) {
        let context = self.context();
        if let Some(open) = self.documents.get_mut(uri) {
            diagnostics::refresh(context, open.snapshot());
        }
    }

    /// Reads the configuration again, and every document with it.
    pub(super) fn reconfigure(&mut self) {
        (self.configs, self.watch) = Default::default();
        for (uri, mut open) in std::mem::take(&mut self.documents) {
            open.set_reading(self.reading(&open.language_id, open.shared.path.as_deref()));
            self.documents.insert(uri.clone(), open);
            self.changed(&uri);
        }
        self.session.ask_to_pull_again();
    }

    pub(super) fn poll(&mut self) {
        if self.watch.has_changed() {
            self.told.clear();
            self.reconfigure();
        }
    }

    fn request(&mut self, name: &str, id: &Value, params: &str) -> Result<(), Failure> {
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
}

impl Session {
    pub(super) fn ask_to_pull_again(&self) {
        if self.pulls_diagnostics && self.client.can("/workspace/diagnostics/refreshSupport") {
            self.client.request("workspace/diagnostic/refresh", None);
        }
    }
}
