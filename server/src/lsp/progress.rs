//! Shows the progress of a scan of the workspace.

use std::sync::Arc;

use lsp_types::{
    ProgressNotification, ProgressParams, ProgressToken, WorkDoneProgressBegin,
    WorkDoneProgressEnd, WorkDoneProgressReport,
};
use serde_json::to_value;
use tokio::sync::mpsc::UnboundedReceiver;
use workspace::scan::ScanEvent;

use super::session::Session;

pub(super) async fn show_scans(session: Arc<Session>, mut events: UnboundedReceiver<ScanEvent>) {
    let (client, token) = (&session.client, ProgressToken::String("semi-ls/scan".into()));
    let mut is_shown = false;
    while let Some(event) = events.recv().await {
        let value = match event {
            ScanEvent::Began => {
                is_shown = client.shows_progress()
                    && client.requests.create_work_done_progress(token.clone()).await.is_ok();
                let title = "Scanning manifests".to_owned();
                to_value(WorkDoneProgressBegin { title, percentage: Some(0), ..Default::default() })
            }
            ScanEvent::Reached(percentage) => to_value(WorkDoneProgressReport {
                percentage: Some(percentage),
                ..Default::default()
            }),
            ScanEvent::Ended => to_value(WorkDoneProgressEnd::default()),
            ScanEvent::Changed => continue,
        };
        if is_shown && let Ok(value) = value {
            client.notify::<ProgressNotification>(ProgressParams { token: token.clone(), value });
        }
    }
}
