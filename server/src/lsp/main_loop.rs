//! Drives the [`LspService`] from standard input.
//!
//! The framework's own loop does not fit: it queues edits behind slow requests, and ends at the first
//! message that it cannot decode. This one polls each call once before it reads on. A notification is
//! done by then, and a request has taken its snapshot.

use std::{
    panic::AssertUnwindSafe,
    time::{Duration, Instant},
};

use futures_util::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::task::JoinSet;
use tower_lsp_server::{
    LspService,
    jsonrpc::{Error, ErrorCode, Id, Request, Response},
};
use tower_service::Service;

use super::{
    incoming::{self, Incoming},
    raw_reply,
    request::internal_error,
    server::Server,
    transport::{Frame, Input, MAX_MESSAGE_BYTES, Outbox, large_text},
};
use crate::console::Status;

/// How long the last replies may take to be computed, and again to be written.
const EXIT_TIMEOUT: Duration = Duration::from_secs(1);
/// A call that takes longer is logged.
const SLOW: Duration = Duration::from_millis(200);

pub(super) async fn run(outbox: Outbox) -> Status {
    let (mut service, socket) = Server::service(outbox.clone());
    let (own_requests, mut replies) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(own_requests.for_each(move |request| {
        forward.send(None, &without_null_params(request));
        std::future::ready(())
    }));

    let (mut input, mut pending) = (Input::standard(), JoinSet::new());
    let mut status = Status::Clean;
    while let Ok(frame) = input.next_frame().await {
        match decode(frame, &service) {
            Ok(Incoming::Call(call, _)) if call.method() == "exit" => {
                status =
                    if service.inner().is_shut_down() { Status::Clean } else { Status::Findings };
                break;
            }
            Ok(Incoming::Call(call, text)) => {
                let mut work =
                    Box::pin(large_text::scope(text, answer(&mut service, call, outbox.clone())));
                if work.as_mut().now_or_never().is_none() {
                    pending.spawn(work);
                }
            }
            Ok(Incoming::Reply(reply)) => _ = replies.send(reply).await,
            Ok(Incoming::MalformedChange | Incoming::Ignored) => {}
            Err(error) => {
                tracing::warn!(%error, "a message cannot be read");
                outbox.send(None, &Response::from_error(Id::Null, error));
            }
        }
        while pending.try_join_next().is_some() {}
    }
    let _ = tokio::time::timeout(EXIT_TIMEOUT, pending.join_all()).await;
    outbox.flush(EXIT_TIMEOUT);
    tracing::info!("exiting");
    status
}

fn decode(frame: Frame, service: &LspService<Server>) -> Result<Incoming, Error> {
    match frame {
        Frame::Message(body, text) => incoming::decode(&body, text).inspect(|incoming| {
            if matches!(incoming, Incoming::MalformedChange) {
                service.inner().on_lost_message(&body);
            }
        }),
        Frame::TooLarge { prefix } => {
            service.inner().on_lost_message(&prefix);
            let message = format!("a message may have at most {MAX_MESSAGE_BYTES} bytes");
            Err(Error { message: message.into(), ..Error::invalid_request() })
        }
        Frame::WithoutLength => Err(Error {
            message: "expected a Content-Length header".into(),
            ..Error::parse_error()
        }),
    }
}

/// Carries out `call`. A request gets exactly one reply, even if its handler panics.
fn answer(
    service: &mut impl Service<Request, Response = Option<Response>, Future: Send + 'static>,
    call: Request,
    outbox: Outbox,
) -> impl Future<Output = ()> + Send + 'static {
    let (id, method, started) = (call.id().cloned(), call.method().to_owned(), Instant::now());
    let handled = AssertUnwindSafe(service.call(call).map(|result| result.ok().flatten()));
    async move {
        let (outcome, raw_body) = raw_reply::scope(id.clone(), handled.catch_unwind()).await;
        if let Some(id) = id {
            let response = match outcome {
                Ok(Some(response)) => response,
                // The service drops an unknown request whose name starts with `$/`.
                Ok(None) => Response::from_error(id, Error::method_not_found()),
                Err(_) => Response::from_error(id, internal_error()),
            };
            match raw_body.filter(|_| response.is_ok()) {
                Some(body) => outbox.send_generated(body),
                None => outbox.send(None, &response),
            }
            log_failure(&method, &response);
        }
        match started.elapsed() {
            elapsed if elapsed > SLOW => tracing::info!(method, ?elapsed, "slow"),
            elapsed => tracing::debug!(method, ?elapsed, "done"),
        }
    }
}

fn log_failure(method: &str, response: &Response) {
    if let Some(error) = response.error()
        && !matches!(error.code, ErrorCode::RequestCancelled | ErrorCode::ContentModified)
    {
        tracing::warn!(method, %error, "the request failed");
    }
}

/// JSON-RPC has no `"params": null`, and VS Code rejects it.
fn without_null_params(request: Request) -> Request {
    match (request.params(), request.id()) {
        (Some(Value::Null), Some(id)) => {
            Request::build(request.method().to_owned()).id(id.clone()).finish()
        }
        _ => request,
    }
}
