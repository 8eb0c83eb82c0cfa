//! Works out a document's findings, and tells the client.
//!
//! Structural findings go out at once. Those about meaning follow when typing pauses; until then
//! the last ones are shown again, moved along with the text, so that nothing flickers.

use std::{
    ops::Range,
    sync::Arc,
    time::{Duration, Instant},
};

use semi_index::Text;
use serde_json::{Value, json};

use super::{
    context::Context,
    documents::{Shared, Snapshot},
    settings::Feature,
};
use crate::{
    analysis::{
        Cancel, Cancelled,
        findings::{Finding, Findings, Rule},
    },
    lock,
};

/// How long the text must rest before its meaning is checked. A larger one takes longer to check,
/// and would keep a core from the keystrokes.
fn typing_pause(bytes: usize) -> Duration {
    Duration::from_millis((20 + bytes as u64 / 8000).min(500))
}

/// Where the diagnostics of one document stand.
#[derive(Debug, Default)]
pub(super) struct State {
    /// Stops the work on the current text. It is set and checked under this state's lock, so
    /// nothing is published for a text that has been superseded or closed.
    cancel: Cancel,
    /// The latest findings about meaning, at their places in the current text.
    meaning: Vec<Finding>,
    edited: Option<Instant>,
}

impl State {
    /// Takes note that `new_len` bytes have replaced `range`.
    pub(super) fn follow(&mut self, range: Range<usize>, new_len: usize) {
        self.cancel.cancel();
        let moved = |offset: usize| {
            if offset >= range.end {
                offset - range.len() + new_len
            } else {
                offset.min(range.start)
            }
        };
        let kept = self.meaning.drain(..).filter(|Finding { span, .. }| {
            span.range.start < range.start || span.range.end > range.end || range.is_empty()
        });
        self.meaning = kept.map(|finding| finding.moved(moved)).collect();
    }

    fn restart(&mut self) -> Cancel {
        std::mem::take(&mut self.cancel).cancel();
        self.edited = Some(Instant::now());
        self.cancel.clone()
    }
}

/// Starts on the findings of a new snapshot.
pub(super) fn refresh(mut context: Context, snapshot: Arc<Snapshot>) {
    context.cancel = lock(&snapshot.shared.diagnostics).restart();
    let session = Arc::clone(&context.session);
    let pool = if snapshot.is_slow() { &session.workers } else { &session.checker };
    pool.run(move || {
        if context.session.pulls_diagnostics || push(&context, &snapshot).is_ok() {
            Arc::clone(&context.session)
                .validator
                .run(move || drop(follow_up(&context, &snapshot)));
        }
    });
}

pub(super) fn close(context: &Context, shared: &Shared) {
    lock(&shared.diagnostics).restart().cancel();
    if !context.session.pulls_diagnostics {
        publish(context, &shared.uri, json!({"uri": shared.uri, "diagnostics": []}));
    }
}

/// The answer to a pull. A client that cannot be asked to pull again has to wait for them all.
pub(super) fn pull(context: &Context, snapshot: &Snapshot) -> Result<Value, Cancelled> {
    if !context.session.can_ask_to_pull() {
        update_meaning(context, snapshot)?;
    }
    Ok(to_proto(context, snapshot, &findings(context, snapshot)?))
}

pub(super) fn findings(context: &Context, snapshot: &Snapshot) -> Result<Vec<Finding>, Cancelled> {
    context.cancel.check()?;
    if !is_checked(context, snapshot) {
        return Ok(Vec::new());
    }
    let reading = &snapshot.reading;
    let policy = &reading.config.policy;
    let mut findings = match snapshot.document()? {
        Some(document) => {
            lock(&snapshot.shared.findings).findings(document, policy, &context.cancel)?
        }
        None => Findings::new(policy),
    };
    if snapshot.text.len() > reading.max_bytes {
        let message = format!(
            "the file is over {} MB, so it is not read; raise `limits.fileMegabytes`, or use `semi-ls --check`",
            reading.max_bytes >> 20
        );
        findings.push(Finding::new(Rule::Limit, 0..0, message));
    }
    findings.extend(
        lock(&snapshot.shared.diagnostics)
            .meaning
            .iter()
            .filter(|_| snapshot.superseded.check().is_ok())
            .cloned(),
    );
    Ok(findings.finish_in(&snapshot.text))
}

pub(super) fn publish(context: &Context, uri: &str, params: Value) {
    context.session.client.notify_about(Some(uri), "textDocument/publishDiagnostics", params);
}

fn is_checked(context: &Context, snapshot: &Snapshot) -> bool {
    let reading = &snapshot.reading;
    !reading.is_excluded
        && reading.format.is_some()
        && context.settings.allows(Feature::Diagnostics, &reading.language)
}

fn to_proto(context: &Context, snapshot: &Snapshot, findings: &[Finding]) -> Value {
    findings.iter().map(|finding| context.ruler(snapshot).diagnostic(finding)).collect()
}

fn push(context: &Context, snapshot: &Snapshot) -> Result<(), Cancelled> {
    let diagnostics = to_proto(context, snapshot, &findings(context, snapshot)?);
    let uri = &snapshot.shared.uri;
    let params = json!({"uri": uri, "version": snapshot.version, "diagnostics": diagnostics});
    let _state = lock(&snapshot.shared.diagnostics);
    context.cancel.check()?;
    publish(context, uri, params);
    Ok(())
}

fn follow_up(context: &Context, snapshot: &Snapshot) -> Result<(), Cancelled> {
    let edited = lock(&snapshot.shared.diagnostics).edited;
    context.cancel.check()?;
    std::thread::sleep(edited.map_or(Duration::ZERO, |edited| {
        typing_pause(snapshot.text.len()).saturating_sub(edited.elapsed())
    }));
    match update_meaning(context, snapshot)? {
        true if context.session.pulls_diagnostics => context.session.ask_to_pull_again(),
        true => push(context, snapshot)?,
        false => {}
    }
    Ok(())
}

/// Tells whether that changed them.
fn update_meaning(context: &Context, snapshot: &Snapshot) -> Result<bool, Cancelled> {
    context.cancel.check()?;
    let policy = &snapshot.reading.config.policy;
    let is_wanted = is_checked(context, snapshot) && !snapshot.is_slow();
    let found = match is_wanted
        .then(|| snapshot.flat())
        .transpose()?
        .flatten()
        .filter(|document| document.is_data())
    {
        Some(document) => context.with_chooser(&snapshot.reading, |chooser| {
            lock(&snapshot.shared.meaning).findings(document, chooser, policy, &context.cancel)
        })?,
        None => Vec::new(),
    };
    context.session.tell_of_catalog(&context.schemas.store);
    let mut state = lock(&snapshot.shared.diagnostics);
    let is_news = snapshot.superseded.check().is_ok()
        && context.cancel.check().is_ok()
        && state.meaning != found;
    if is_news {
        state.meaning = found;
    }
    Ok(is_news)
}
