//! Keeps the open documents in step with the other files that were read for them.

use std::{collections::HashSet, path::PathBuf, sync::Arc, time::Duration};

use base::{Files, files::Dependencies, lock};
use tokio::{task::spawn_blocking, time::timeout};

use super::{session::Session, snapshot::Snapshot};

/// How often to look without being told to. It is what repeats a failed download.
const IDLE_PERIOD: Duration = Duration::from_secs(30);

#[derive(Default)]
struct Survey {
    /// The documents whose configuration or language may have changed.
    to_reload: Vec<Arc<Snapshot>>,
    /// The documents whose semantic findings may have changed.
    to_recheck: Vec<Arc<Snapshot>>,
    /// All that the open documents depend on.
    paths: HashSet<PathBuf>,
}

pub(super) async fn run(session: Arc<Session>) {
    let mut followed = HashSet::new();
    loop {
        let _ = timeout(IDLE_PERIOD, session.outside_change.notified()).await;
        let surveyed = Arc::clone(&session);
        let Ok(survey) = spawn_blocking(move || survey(&surveyed)).await else { continue };
        if survey.paths != followed {
            followed = survey.paths;
            session.scanner.follow(followed.clone());
        }
        survey.to_recheck.iter().for_each(|snapshot| session.recheck(snapshot));
        survey.to_reload.iter().for_each(|snapshot| session.reload(&snapshot.file.uri));
        if !survey.to_reload.is_empty() {
            session.client.refresh_diagnostics();
        }
    }
}

fn survey(session: &Session) -> Survey {
    let snapshots = session.snapshots();
    let (files, disk) = (Files::new(session.view(&snapshots)), Files::new(session.view(&[])));
    let mut survey = Survey::default();
    let mut is_current = |files: &Files, dependencies: &Dependencies| {
        survey.paths.extend(dependencies.paths().map(PathBuf::from));
        files.are_current(dependencies)
    };
    session.config_errors.retain(session, |dependencies| is_current(&disk, dependencies));
    for snapshot in snapshots {
        let semantic = lock(&snapshot.semantic).dependencies.clone();
        if !is_current(&disk, &snapshot.file.dependencies) {
            survey.to_reload.push(snapshot);
        } else if semantic.is_some_and(|dependencies| !is_current(&files, &dependencies)) {
            survey.to_recheck.push(snapshot);
        }
    }
    survey
}
