//! Keeps the workspace's summaries in step with the disk, on a thread of its own.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{
        Arc, Condvar, Mutex,
        mpsc::{Receiver, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use rayon::prelude::*;
use serde_json::json;

use super::{pool, server::Session};
use crate::{
    analysis::Format,
    config::Configs,
    files::{self, Stamp},
    lock,
};

/// Without a client that reports changes, the disk is walked at most this often, and for at most
/// a fiftieth of the time.
const MIN_PERIOD: Duration = Duration::from_secs(2);
const IDLE_SHARE: u32 = 50;
const BATCH: usize = 500;
const PROGRESS_TOKEN: &str = "semi-ls/scan";

pub(super) enum Order {
    /// Walk these folders from now on.
    Roots(Vec<PathBuf>),
    /// These files or folders have changed.
    Changed(Vec<PathBuf>),
}

/// Lets a request wait a moment for the orders given before it.
#[derive(Default)]
pub(super) struct Backlog(Mutex<usize>, Condvar);

impl Backlog {
    const PATIENCE: Duration = Duration::from_millis(500);

    pub(super) fn add(&self) {
        *lock(&self.0) += 1;
    }

    pub(super) fn wait(&self) {
        drop(self.1.wait_timeout_while(lock(&self.0), Backlog::PATIENCE, |orders| *orders > 0));
    }

    fn remove(&self, count: usize) {
        *lock(&self.0) -= count;
        self.1.notify_all();
    }
}

struct Scanner {
    session: Arc<Session>,
    roots: Vec<PathBuf>,
    known: HashMap<Arc<Path>, Stamp>,
}

pub(super) fn start(session: Arc<Session>, orders: Receiver<Order>, is_told_of_changes: bool) {
    let mut scanner = Scanner { session, roots: Vec::new(), known: HashMap::new() };
    pool::spawn("scan", move || {
        let mut period = MIN_PERIOD;
        loop {
            let first = match orders.recv_timeout(period) {
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) if is_told_of_changes => continue,
                received => received.ok(),
            };
            let orders: Vec<_> = first.into_iter().chain(orders.try_iter()).collect();
            let (count, started) = (orders.len(), Instant::now());
            let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| scanner.obey(orders)));
            if count == 0 {
                period = MIN_PERIOD.max(started.elapsed() * IDLE_SHARE);
            }
            scanner.session.scan_backlog.remove(count);
        }
    });
}

impl Scanner {
    fn obey(&mut self, orders: Vec<Order>) {
        let (mut changed, mut is_new) = (Vec::new(), false);
        let mut needs_walk = orders.is_empty();
        for order in orders {
            match order {
                Order::Roots(roots) => (self.roots, is_new) = (roots, true),
                Order::Changed(paths) => changed.extend(paths),
            }
        }
        // Only a walk knows whether a new file is ignored, or what a folder held.
        needs_walk |= is_new || changed.iter().any(|path| !self.known.contains_key(&**path));
        let configs = Configs::default();
        let mut stale: Vec<Arc<Path>> = changed.into_iter().map(Arc::from).collect();
        if needs_walk {
            let found = self.walk(&configs);
            stale.retain(|path| found.contains_key(path));
            stale.extend(self.known.keys().filter(|path| !found.contains_key(*path)).cloned());
            stale.extend(
                found
                    .iter()
                    .filter(|(path, stamp)| self.known.get(*path) != Some(stamp))
                    .map(|(path, _)| Arc::clone(path)),
            );
            self.known = found;
        }
        self.read(&stale, &configs, is_new);
    }

    fn walk(&self, configs: &Configs) -> HashMap<Arc<Path>, Stamp> {
        let entries = self.roots.iter().flat_map(|root| files::walker(root).build().flatten());
        let wanted =
            entries.map(ignore::DirEntry::into_path).filter(|path| format(path, configs).is_some());
        wanted
            .map(|path| {
                (
                    self.known
                        .get_key_value(&*path)
                        .map_or_else(|| Arc::from(&*path), |(known, _)| Arc::clone(known)),
                    files::stamp(&path),
                )
            })
            .collect()
    }

    fn read(&self, paths: &[Arc<Path>], configs: &Configs, is_new: bool) {
        let client = &self.session.client;
        let shows_progress = is_new && !paths.is_empty() && client.can("/window/workDoneProgress");
        let progress = |value| {
            shows_progress.then(|| {
                client.notify("$/progress", json!({"token": PROGRESS_TOKEN, "value": value}))
            })
        };
        if shows_progress {
            client
                .request("window/workDoneProgress/create", Some(json!({"token": PROGRESS_TOKEN})));
        }
        progress(json!({"kind": "begin", "title": "Scanning manifests", "percentage": 0}));
        let update = |path: &Arc<Path>| {
            let format = format(path, configs).filter(|_| self.known.contains_key(path));
            self.session.workspace.update(
                path,
                format.as_ref().and_then(|format| Some((files::read(path).ok()?, format))),
            )
        };
        let mut changes_definitions = false;
        for (number, batch) in paths.chunks(BATCH).enumerate() {
            changes_definitions |=
                batch.par_iter().map(update).reduce(|| false, |any, one| any || one);
            progress(
                json!({"kind": "report", "percentage": (100 * (number * BATCH + batch.len()) / paths.len())}),
            );
        }
        progress(json!({"kind": "end"}));
        if changes_definitions {
            self.session.definitions_changed();
        }
    }
}

/// `None` for a file that can hold no objects or references.
fn format(path: &Path, configs: &Configs) -> Option<Format> {
    let config = configs.for_file(path).unwrap_or_default();
    let format =
        config.format(path, config.language(path).filter(|_| !config.excludes(path, false))?);
    matches!(format, Format::Language(language) if language != semi_index::Language::JsonLines)
        .then_some(format)
}
