//! Computes a document's findings, and tells the client.
//!
//! Each version of a document has a task. Structural findings go out at once. Semantic ones follow
//! when typing pauses; until then the previous ones are shown again, so that nothing flickers.

use std::{
    sync::{Arc, atomic::Ordering},
    time::Duration,
};

use base::{Cancel, CancelOnDrop, Cancelled, Finding, files::Recorded, lock};
use lint::{Findings, SemanticCache, SemanticChecks, rules::limit};
use lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams};
use semi_index::Text;
use tokio::{
    task::{AbortHandle, spawn_blocking},
    time::{Instant, sleep_until},
};

use super::{
    session::Session,
    snapshot::{SemanticFindings, Snapshot},
    to_proto::PositionConverter,
};

/// Up to this size, the structural checks take less time than waking a worker.
const MAX_INLINE_BYTES: usize = 64 << 10;

/// The task that checks one snapshot. Dropping it stops the task.
pub(super) struct Checking(AbortHandle);

impl Drop for Checking {
    fn drop(&mut self) {
        self.0.abort();
    }
}

/// Starts on the findings of a new snapshot. The task first runs when the main loop has no input left,
/// so a request that came with the edit is answered first.
pub(super) fn check(session: &Arc<Session>, snapshot: &Arc<Snapshot>) -> Checking {
    let (session, snapshot) = (Arc::clone(session), Arc::clone(snapshot));
    let pause_end = Instant::now() + typing_pause(&snapshot);
    let task = tokio::spawn(async move {
        // This makes the runtime look for input that has come while the edit was applied.
        tokio::task::yield_now().await;
        if !session.client.pulls_diagnostics {
            publish(&session, &snapshot).await;
        }
        sleep_until(pause_end).await;
        publish_semantic(&session, &snapshot).await;
    });
    Checking(task.abort_handle())
}

/// Starts on the semantic findings again, after a change to another file.
pub(super) fn recheck(session: &Arc<Session>, snapshot: &Arc<Snapshot>) -> Checking {
    let (session, snapshot) = (Arc::clone(session), Arc::clone(snapshot));
    lock(&snapshot.semantic).dependencies = None;
    let task = tokio::spawn(async move {
        tokio::time::sleep(typing_pause(&snapshot)).await;
        publish_semantic(&session, &snapshot).await;
    });
    Checking(task.abort_handle())
}

/// The structural findings, and the semantic ones that are known so far.
pub(super) fn findings(snapshot: &Snapshot, cancel: &Cancel) -> Result<Vec<Finding>, Cancelled> {
    let file = &snapshot.file;
    if !file.is_checked() {
        return Ok(Vec::new());
    }
    cancel.check()?;
    let policy = &file.policy;
    let mut findings = match snapshot.document()? {
        Some(document) => lock(&file.structural_cache).findings(document, policy, cancel)?,
        None => Findings::new(policy),
    };
    if snapshot.text.len() > file.max_bytes() {
        let message = format!(
            "the file is over {} MB, so it is not read; raise `limits.fileMegabytes`, or use \
             `semi-ls --check`",
            file.max_bytes() >> 20
        );
        findings.extend([Finding::new(&limit::RULE, 0..0, message)], &snapshot.text);
    }
    findings.extend(lock(&snapshot.semantic).findings.iter().cloned(), &snapshot.text);
    Ok(findings.finish())
}

pub(super) fn diagnostics(
    session: &Session,
    snapshot: &Snapshot,
    cancel: &Cancel,
) -> Result<Vec<Diagnostic>, Cancelled> {
    let converter = PositionConverter::new(snapshot, session.client.unit);
    Ok(findings(snapshot, cancel)?.iter().map(|finding| converter.diagnostic(finding)).collect())
}

/// Runs the semantic checks on a worker. Returns true if their findings changed.
pub(super) async fn update_semantic(session: &Arc<Session>, snapshot: &Arc<Snapshot>) -> bool {
    let mut cache = Arc::clone(&snapshot.file.semantic_cache).lock_owned().await;
    let guard = CancelOnDrop::default();
    let work = {
        let (session, snapshot, cancel) =
            (Arc::clone(session), Arc::clone(snapshot), guard.0.clone());
        move || semantic_findings(&session, &snapshot, &mut cache, &cancel)
    };
    let Ok(Recorded { value: Ok(findings), dependencies }) = spawn_blocking(work).await else {
        return false;
    };
    if let Some(error) = snapshot.file.environment.store.catalog_error()
        && !session.has_shown_catalog_error.swap(true, Ordering::Relaxed)
    {
        session.client.show(MessageType::Warning, &error);
    }
    // Other documents may depend on this one, and this one on files that are not yet watched.
    session.outside_change.notify_one();
    let mut known = lock(&snapshot.semantic);
    let has_changed = known.findings != findings;
    *known = SemanticFindings { findings, dependencies: Some(dependencies) };
    has_changed
}

/// How long the text must rest before the semantic checks run. A larger text takes longer to check,
/// and would keep a core from the keystrokes.
fn typing_pause(snapshot: &Snapshot) -> Duration {
    Duration::from_millis((20 + snapshot.text.len() as u64 / 8000).min(500))
}

async fn publish(session: &Arc<Session>, snapshot: &Arc<Snapshot>) {
    let is_quick = snapshot.text.len() <= MAX_INLINE_BYTES && !snapshot.is_slow();
    let (session, snapshot) = (Arc::clone(session), Arc::clone(snapshot));
    let work = move || {
        if let Ok(diagnostics) = diagnostics(&session, &snapshot, &snapshot.superseded) {
            let (uri, version) = (snapshot.file.uri.clone(), Some(snapshot.version));
            let params = PublishDiagnosticsParams { uri, version, diagnostics };
            session.client.publish(&params, &snapshot.superseded);
        }
    };
    if is_quick {
        work();
    } else {
        // The panic hook logs a failure.
        let _ = spawn_blocking(work).await;
    }
}

async fn publish_semantic(session: &Arc<Session>, snapshot: &Arc<Snapshot>) {
    if !update_semantic(session, snapshot).await {
        return;
    }
    if session.client.pulls_diagnostics {
        session.client.refresh_diagnostics();
    } else {
        publish(session, snapshot).await;
    }
}

fn semantic_findings(
    session: &Session,
    snapshot: &Arc<Snapshot>,
    cache: &mut SemanticCache,
    cancel: &Cancel,
) -> Recorded<Result<Vec<Finding>, Cancelled>> {
    let file = &snapshot.file;
    session.files_around(snapshot).record(|files| {
        let is_wanted = file.is_checked()
            && !snapshot.is_slow()
            && snapshot.document()?.is_some_and(|document| document.is_data());
        if is_wanted && let Some(document) = snapshot.flat()? {
            let chooser = file.chooser();
            return cache
                .findings(document, &SemanticChecks::new(&file.policy, files, &chooser, cancel));
        }
        Ok(Vec::new())
    })
}
