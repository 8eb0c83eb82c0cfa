//! The positions of places in any file of the workspace, open or closed.

use std::sync::Arc;

use base::{Document, Files, domain::Target};
use lsp_types::Location;

use super::{
    session::Session,
    snapshot::Snapshot,
    to_proto::{self, PositionConverter},
};

pub(super) struct TargetLocator<'a> {
    /// Gives a scan that is under way a moment to end.
    pub(super) files: Files,
    session: &'a Session,
    open: Vec<Arc<Snapshot>>,
    last_closed: Option<Document>,
}

impl TargetLocator<'_> {
    pub(super) fn new(session: &Session, open: Vec<Arc<Snapshot>>) -> TargetLocator<'_> {
        let files = Files::new(session.view(&open).waiting_for(&session.scanner.backlog));
        TargetLocator { files, session, open, last_closed: None }
    }

    /// `None` if the target's file can no longer be read.
    pub(super) fn locate(&mut self, target: &Target) -> Option<Location> {
        let unit = self.session.client.unit;
        if let Some(open) = self.open.iter().find(|open| open.file.path == target.path) {
            return Some(PositionConverter::new(open, unit).location(&target.range));
        }
        if self.last_closed.as_ref().is_none_or(|last| last.path != target.path) {
            self.last_closed = self.files.document(&target.path);
        }
        let (uri, text) = (&to_proto::uri(&target.path), self.last_closed.as_ref()?.text());
        Some(PositionConverter { uri, text, unit }.location(&target.range))
    }
}
