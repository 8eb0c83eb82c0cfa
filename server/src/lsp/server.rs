//! The life cycle, and the state that the main thread owns.

use std::{
    collections::HashMap,
    ops::ControlFlow,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use lsp_types::{MessageType, error_codes};
use serde_json::Value;

use super::{
    capabilities,
    client::Client,
    documents::Snapshot,
    message::{self, Failure, Message},
    notifications,
    pool::Pool,
    scan::Backlog,
    settings::Settings,
    state::State,
    transport::{Frame, MAX_MESSAGE, Outbox},
};
use crate::{
    analysis::{Cancel, navigation::Workspace, schema::Store},
    cli::{self, Status},
    lock,
};

/// How long the last replies may take to be worked out, and again to be written.
const LAST_WAIT: Duration = Duration::from_secs(1);

pub(super) struct Server {
    outbox: Outbox,
    state: Option<State>,
    is_shut_down: bool,
}

/// What all threads share.
pub(super) struct Session {
    pub(super) client: Client,
    pub(super) pulls_diagnostics: bool,
    pub(super) workers: Pool,
    /// For structural findings, and for those about meaning, which may wait for a download.
    pub(super) checker: Pool,
    pub(super) validator: Pool,
    /// The requests on workers, by their ids.
    pub(super) pending: Mutex<HashMap<String, Cancel>>,
    /// The latest snapshot of each open document, by its URI.
    pub(super) open: Mutex<HashMap<String, Arc<Snapshot>>>,
    pub(super) workspace: Workspace,
    pub(super) scan_backlog: Backlog,
    /// Whether a CustomResourceDefinition on disk has changed since the schemas were loaded.
    pub(super) has_new_definitions: AtomicBool,
    was_told_of_catalog: AtomicBool,
}

impl Session {
    pub(super) fn new(outbox: Outbox, capabilities: Value, settings: &Settings) -> Session {
        let client = Client::new(outbox, capabilities);
        Session {
            pulls_diagnostics: settings.pull_diagnostics && client.can("/textDocument/diagnostic"),
            client,
            workers: Pool::new("request", 3),
            checker: Pool::new("findings", 1),
            validator: Pool::new("schemas", 1),
            pending: Mutex::default(),
            open: Mutex::default(),
            workspace: Workspace::default(),
            scan_backlog: Backlog::default(),
            has_new_definitions: AtomicBool::new(false),
            was_told_of_catalog: AtomicBool::new(false),
        }
    }

    pub(super) fn is_told_of_changes(&self) -> bool {
        self.client.can("/workspace/didChangeWatchedFiles/dynamicRegistration")
    }

    pub(super) fn can_ask_to_pull(&self) -> bool {
        self.pulls_diagnostics && self.client.can("/workspace/diagnostics/refreshSupport")
    }

    pub(super) fn ask_to_pull_again(&self) {
        if self.can_ask_to_pull() {
            self.client.request("workspace/diagnostic/refresh", None);
        }
    }

    pub(super) fn definitions_changed(&self) {
        self.has_new_definitions.store(true, Ordering::Relaxed);
    }

    pub(super) fn tell_of_catalog(&self, store: &Store) {
        if let Some(trouble) = store
            .catalog_trouble()
            .filter(|_| !self.was_told_of_catalog.swap(true, Ordering::Relaxed))
        {
            self.client.show(MessageType::WARNING, &trouble);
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
        self.catch_up();
    }

    /// Starts on the findings of the documents that have changed.
    pub(super) fn catch_up(&mut self) {
        self.state.iter_mut().for_each(State::catch_up);
    }

    /// Lets the requests that are under way be answered.
    pub(super) fn finish(&self) {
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
                    .insert(State::new(self.outbox.clone(), &serde_json::from_str(params)?));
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
            ("shutdown", Some(state)) => {
                state.catch_up();
                self.is_shut_down = true;
                Value::Null
            }
            (_, Some(state)) => return state.request(method, id, params),
        };
        self.outbox.send(
            None,
            message::reply(id, Vec::new(), |out| Ok(serde_json::to_writer(out, &result)?)),
        );
        Ok(())
    }
}
