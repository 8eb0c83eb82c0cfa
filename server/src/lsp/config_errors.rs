//! Tells the user of each mistake in a configuration or a grammar, once.

use std::sync::Mutex;

use base::{
    Cancel,
    files::{Dependencies, Recorded},
    lock,
};
use lsp_types::{
    Code, Diagnostic, DiagnosticSeverity, MessageType, Position, PublishDiagnosticsParams, Range,
};
use workspace::config::ConfigError;

use super::{session::Session, to_proto};

/// The mistakes that have been shown, each with the files that it was found by.
#[derive(Default)]
pub(super) struct ConfigErrors(Mutex<Vec<Recorded<ConfigError>>>);

impl ConfigErrors {
    pub(super) fn show(&self, session: &Session, error: ConfigError, dependencies: &Dependencies) {
        let mut shown = lock(&self.0);
        if let Some(known) = shown.iter_mut().find(|known| known.value == error) {
            known.dependencies.clone_from(dependencies);
            return;
        }
        session.client.show(MessageType::Error, &error.to_string());
        let start = Position::new(error.line as u32 - 1, error.column as u32 - 1);
        let diagnostic = Diagnostic {
            range: Range::new(start, start),
            severity: Some(DiagnosticSeverity::Error),
            source: Some(to_proto::SOURCE.into()),
            code: Some(Code::String("syntax".into())),
            message: error.message.clone().into(),
            ..Diagnostic::default()
        };
        if error.path.is_file() {
            publish(session, &error, vec![diagnostic]);
        }
        shown.push(Recorded { value: error, dependencies: dependencies.clone() });
    }

    /// Takes back the mistakes whose files are no longer current.
    pub(super) fn retain(
        &self,
        session: &Session,
        mut is_current: impl FnMut(&Dependencies) -> bool,
    ) {
        for outdated in lock(&self.0).extract_if(.., |shown| !is_current(&shown.dependencies)) {
            publish(session, &outdated.value, Vec::new());
        }
    }
}

/// Shows `diagnostics` in the file of `error`, unless that file is open and has its own.
fn publish(session: &Session, error: &ConfigError, diagnostics: Vec<Diagnostic>) {
    if session.snapshots().iter().all(|open| *open.file.path != error.path) {
        let params = PublishDiagnosticsParams::new(to_proto::uri(&error.path), None, diagnostics);
        session.client.publish(&params, &Cancel::default());
    }
}
