//! Works out a document's findings, and tells the client.

use std::{ops::Range, sync::Arc};

use semi_index::Text;
use serde_json::{Value, json};

use super::{
    dispatch::Context,
    documents::{Shared, Snapshot},
    lock,
    settings::Feature,
};
use crate::analysis::{
    Cancel, Cancelled,
    findings::{Finding, Findings, Rule},
};

/// Where the diagnostics of one document stand.
#[derive(Debug, Default)]
pub(super) struct State {
    /// Stops the work on the current text. It is set and checked under this state's lock, so
    /// nothing is published for a text that has been superseded or closed.
    cancel: Cancel,
}

impl State {
    /// Takes note that `new_len` bytes have replaced `range`.
    pub(super) fn follow(&mut self, _range: Range<usize>, _new_len: usize) {
        self.cancel.cancel();
    }

    fn restart(&mut self) -> Cancel {
        std::mem::take(&mut self.cancel).cancel();
        self.cancel.clone()
    }
}

/// Starts on the findings of a new snapshot.
pub(super) fn refresh(mut context: Context, snapshot: Arc<Snapshot>) {
    context.cancel = lock(&snapshot.shared.diagnostics).restart();
    let session = Arc::clone(&context.session);
    if !session.pulls_diagnostics {
        session.checker.run(move || drop(push(&context, &snapshot)));
    }
}

pub(super) fn close(context: &Context, shared: &Shared) {
    lock(&shared.diagnostics).restart().cancel();
    if !context.session.pulls_diagnostics {
        publish(context, &shared.uri, json!({"uri": shared.uri, "diagnostics": []}));
    }
}

pub(super) fn findings(context: &Context, snapshot: &Snapshot) -> Result<Vec<Finding>, Cancelled> {
    let reading = &snapshot.reading;
    context.cancel.check()?;
    if reading.is_excluded
        || reading.format.is_none()
        || !context.settings.allows(Feature::Diagnostics, &reading.language)
    {
        return Ok(Vec::new());
    }
    let policy = &reading.config.policy;
    let findings = match snapshot.document() {
        Some(document) => {
            lock(&snapshot.shared.findings).findings(document, policy, &context.cancel)?
        }
        None => {
            let mut findings = Findings::new(policy);
            let message = format!(
                "the file is over {} MB, so it is not read; raise `limits.fileMegabytes`, or use `semi-ls --check`",
                reading.max_bytes >> 20
            );
            findings.extend(
                (snapshot.text.len() > reading.max_bytes)
                    .then(|| Finding::new(Rule::Limit, 0..0, message)),
            );
            findings
        }
    };
    Ok(findings.finish_in(&snapshot.text))
}

pub(super) fn to_proto(context: &Context, snapshot: &Snapshot, findings: &[Finding]) -> Value {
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

fn publish(context: &Context, uri: &str, params: Value) {
    context.session.client.notify_about(Some(uri), "textDocument/publishDiagnostics", params);
}
