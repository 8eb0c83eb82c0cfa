//! Runs a request about an open document: on the right thread, and on the snapshot that was the latest
//! when the request arrived.

use std::{sync::Arc, time::Duration};

use base::{Cancel, CancelOnDrop, Cancelled, Document, Files, domain::Target};
use lsp_types::{Location, LspErrorCodes, Position, TextDocumentIdentifier};
use serde::Serialize;
use tokio::task::spawn_blocking;
use tower_lsp_server::jsonrpc::{self, Error, ErrorCode};

use super::{
    from_proto,
    raw_reply::{self, RawResult, Serialized},
    session::Session,
    settings::Feature,
    snapshot::Snapshot,
    targets::TargetLocator,
    to_proto::PositionConverter,
};

/// How long a request waits for a schema that is being downloaded.
const DOWNLOAD_TIMEOUT: Duration = Duration::from_secs(1);

/// The result is null if the document is not open or not read, or if the feature is off.
pub(super) type Answer<T> = jsonrpc::Result<Option<T>>;

/// What the synchronous part of a handler returns.
pub(super) type Outcome<T> = Result<Option<T>, Failure>;

#[derive(Debug)]
pub(super) enum Failure {
    /// The text changed during a slow parse. A cancelled request gets its reply from the framework.
    Cancelled,
    /// The request makes sense, but cannot be carried out. The user is shown why.
    Refused(String),
}

#[derive(Clone)]
pub(super) struct Request {
    session: Arc<Session>,
    snapshot: Option<Arc<Snapshot>>,
}

/// What the synchronous part of a handler works with.
pub(super) struct Context<'a> {
    pub(super) session: &'a Session,
    pub(super) snapshot: &'a Arc<Snapshot>,
    pub(super) document: &'a Document,
    pub(super) cancel: &'a Cancel,
}

type GetDocument = fn(&Snapshot) -> Result<Option<&Document>, Cancelled>;

impl Request {
    /// Call it before the handler's first `.await`.
    pub(super) fn new(session: &Arc<Session>, document: &TextDocumentIdentifier) -> Request {
        Request { session: Arc::clone(session), snapshot: session.snapshot(&document.uri) }
    }

    pub(super) fn needing(self, feature: Feature) -> Request {
        Request { snapshot: self.snapshot.filter(|snapshot| snapshot.file.allows(feature)), ..self }
    }

    /// For work that takes microseconds at any size. The framework's way of writing the result would
    /// take as long again.
    pub(super) async fn inline<T: Serialize + Send + 'static>(
        self,
        work: impl FnOnce(&Context<'_>) -> Outcome<T> + Send + 'static,
    ) -> Answer<T> {
        if self.snapshot.as_ref().is_some_and(|snapshot| snapshot.is_slow()) {
            return self.on_worker(work).await;
        }
        let result = self.run(Snapshot::document, &Cancel::default(), work)?;
        raw_reply::submit(raw_reply::body(raw_reply::current_id(), Serialized::new(&result)));
        Ok(None)
    }

    pub(super) async fn on_worker<T: Send + 'static>(
        self,
        work: impl FnOnce(&Context<'_>) -> Outcome<T> + Send + 'static,
    ) -> Answer<T> {
        let session = Arc::clone(&self.session);
        on_worker(&session, move |cancel| self.run(Snapshot::document, cancel, work)).await
    }

    /// For work that may need a schema. If a download is slow, the result is null and the download
    /// goes on.
    pub(super) async fn with_schemas<T: Send + 'static>(
        self,
        work: impl FnOnce(&Context<'_>) -> Outcome<T> + Send + 'static,
    ) -> Answer<T> {
        let may_download = |snapshot: &Arc<Snapshot>| {
            snapshot.file.environment.settings.download_schemas && !snapshot.is_slow()
        };
        if !self.snapshot.as_ref().is_some_and(may_download) {
            return self.on_worker(work).await;
        }
        let task = spawn_blocking(move || self.run(Snapshot::document, &Cancel::default(), work));
        match tokio::time::timeout(DOWNLOAD_TIMEOUT, task).await {
            Ok(joined) => Ok(joined.map_err(|_| internal_error())??),
            Err(_) => Ok(None),
        }
    }

    /// For work with a large result, which it writes itself. See [`raw_reply`].
    pub(super) async fn with_raw_result<T, R: RawResult>(
        self,
        get_document: GetDocument,
        work: impl FnOnce(&Context<'_>) -> Result<R, Cancelled> + Send + 'static,
    ) -> Answer<T> {
        let (session, id) = (Arc::clone(&self.session), raw_reply::current_id());
        let work = move |context: &Context<'_>| Ok(Some(raw_reply::body(id, work(context)?)));
        let body = on_worker(&session, move |cancel| self.run(get_document, cancel, work)).await?;
        body.into_iter().for_each(raw_reply::submit);
        Ok(None)
    }

    fn run<T>(
        &self,
        get_document: GetDocument,
        cancel: &Cancel,
        work: impl FnOnce(&Context<'_>) -> Outcome<T>,
    ) -> Outcome<T> {
        let Some(snapshot) = &self.snapshot else { return Ok(None) };
        let Some(document) = get_document(snapshot)? else { return Ok(None) };
        work(&Context { session: &self.session, snapshot, document, cancel })
    }
}

/// Runs `work` on a blocking thread. The framework cancels a request by dropping its future, which sets
/// the flag that `work` is given.
pub(super) async fn on_worker<T: Send + 'static>(
    session: &Session,
    work: impl FnOnce(&Cancel) -> Result<T, Failure> + Send + 'static,
) -> jsonrpc::Result<T> {
    let permit = Arc::clone(&session.workers).acquire_owned().await;
    let (guard, outbox) = (CancelOnDrop::default(), session.client.outbox.clone());
    let cancel = guard.0.clone();
    let task = spawn_blocking(move || {
        let _permit = permit;
        outbox.wait_for_room();
        cancel.check()?;
        work(&cancel)
    });
    Ok(task.await.map_err(|_| internal_error())??)
}

/// The reply to a request whose handler has panicked.
pub(super) fn internal_error() -> Error {
    let message = "semi-ls failed on this request; its log has the cause";
    Error { message: message.into(), ..Error::internal_error() }
}

impl Context<'_> {
    pub(super) fn offset(&self, position: Position) -> usize {
        from_proto::offset(self.document.text(), position, self.session.client.unit)
    }

    pub(super) fn converter(&self) -> PositionConverter<'_> {
        let (uri, unit) = (&self.snapshot.file.uri, self.session.client.unit);
        PositionConverter { uri, text: self.document.text(), unit }
    }

    pub(super) fn files(&self) -> Files {
        self.session.files_around(self.snapshot)
    }

    /// Like [`Context::files`], but gives a scan that is under way a moment to end.
    pub(super) fn scanned_files(&self) -> Files {
        TargetLocator::new(self.session, self.session.snapshots_with(self.snapshot)).files
    }

    /// Where the targets that `find` returns are. `None` if there are none.
    pub(super) fn locations(
        &self,
        find: impl FnOnce(&Files) -> Vec<Target>,
    ) -> Option<Vec<Location>> {
        let mut locator =
            TargetLocator::new(self.session, self.session.snapshots_with(self.snapshot));
        let targets = find(&locator.files);
        let locations: Vec<_> =
            targets.iter().filter_map(|target| locator.locate(target)).collect();
        (!locations.is_empty()).then_some(locations)
    }
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Failure {
        Failure::Cancelled
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        match failure {
            Failure::Cancelled => Error::content_modified(),
            Failure::Refused(reason) => {
                let code = ErrorCode::ServerError(i32::from(LspErrorCodes::RequestFailed).into());
                Error { code, message: reason.into(), data: None }
            }
        }
    }
}
