//! Keeps the workspace's summaries in step with the disk, on a thread of its own.
//!
//! Changes are reported by the operating system and by the editor. Neither is enough alone: some
//! editors report only their own saves, and some network drives report nothing.

use std::{
    collections::{HashMap, HashSet},
    panic::{AssertUnwindSafe, catch_unwind},
    path::{Path, PathBuf},
    sync::{
        Arc, Condvar, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    time::{Duration, Instant},
};

use base::{Files, Format, STACK_SIZE, lock};
use rayon::prelude::*;
use semi_index::Language;

use crate::{
    Network, View, Workspace, config,
    disk::{self, Stamp},
    language::{Hint, detect},
    watch::Watcher,
};

/// If the disk cannot be watched, it is walked at most this often, and for at most a fiftieth of
/// the time.
const MIN_POLL_PERIOD: Duration = Duration::from_secs(2);
const IDLE_SHARE: u32 = 50;
/// One save or checkout gives many events, which are taken together.
const SETTLE_TIME: Duration = Duration::from_millis(20);
/// How many files are read between two reports of progress.
const FILES_PER_REPORT: usize = 500;

/// The handle to the thread.
pub struct Scanner {
    orders: Sender<Order>,
    pub backlog: Arc<Backlog>,
}

/// What the thread tells its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScanEvent {
    /// The first reading of new roots has begun, has reached a percentage, or has ended.
    Began,
    Reached(u32),
    Ended,
    /// A summary or a followed file may have changed.
    Changed,
}

/// Counts the editor's orders that are not yet carried out, so that a request can wait for them.
#[derive(Default)]
pub struct Backlog {
    count: Mutex<usize>,
    shrunk: Condvar,
}

enum Order {
    Roots(Vec<PathBuf>),
    /// The editor says that these files or folders have changed.
    Reported(Vec<PathBuf>),
    /// The system says so. `None` if it has lost count.
    Watched(Option<Vec<PathBuf>>),
    Follow(HashSet<PathBuf>),
}

struct Worker {
    workspace: Arc<Workspace>,
    tell: Box<dyn Fn(ScanEvent) + Send>,
    watcher: Watcher,
    roots: Vec<PathBuf>,
    /// What the last walk found.
    files: HashMap<Arc<Path>, Option<Stamp>>,
    folders: HashSet<PathBuf>,
    followed: HashSet<PathBuf>,
}

/// What a group of orders calls for.
#[derive(Default)]
struct Plan {
    has_new_roots: bool,
    needs_walk: bool,
    to_read: HashSet<Arc<Path>>,
    affects_followed: bool,
}

impl Scanner {
    pub fn start(workspace: Arc<Workspace>, tell: impl Fn(ScanEvent) + Send + 'static) -> Scanner {
        let (orders, received) = mpsc::channel();
        let scanner = Scanner { orders: orders.clone(), backlog: Arc::default() };
        let backlog = Arc::clone(&scanner.backlog);
        let work = move || {
            let watcher = Watcher::new(move |paths| drop(orders.send(Order::Watched(paths))));
            let (roots, files, folders, followed) = Default::default();
            Worker { workspace, tell: Box::new(tell), watcher, roots, files, folders, followed }
                .run(&received, &backlog);
        };
        let thread = std::thread::Builder::new().name("scan".into()).stack_size(STACK_SIZE);
        if let Err(error) = thread.spawn(work) {
            tracing::error!(%error, "the workspace cannot be scanned");
        }
        scanner
    }

    /// Keeps the summaries of the files below `roots` from now on.
    pub fn set_roots(&self, roots: Vec<PathBuf>) {
        self.order(Order::Roots(roots));
    }

    /// Takes the editor's word that these files or folders have changed.
    pub fn report(&self, paths: Vec<PathBuf>) {
        self.order(Order::Reported(paths));
    }

    /// From now on, tells of changes to exactly these paths too, wherever they are.
    pub fn follow(&self, paths: HashSet<PathBuf>) {
        let _ = self.orders.send(Order::Follow(paths));
    }

    fn order(&self, order: Order) {
        *lock(&self.backlog.count) += 1;
        let _ = self.orders.send(order);
    }
}

impl Backlog {
    const PATIENCE: Duration = Duration::from_millis(500);

    pub(crate) fn wait(&self) {
        drop(self.shrunk.wait_timeout_while(lock(&self.count), Self::PATIENCE, |count| *count > 0));
    }
}

impl Worker {
    fn run(&mut self, received: &Receiver<Order>, backlog: &Backlog) {
        let mut poll_period = MIN_POLL_PERIOD;
        loop {
            let patience = if self.watcher.is_working() { Duration::MAX } else { poll_period };
            let first = match received.recv_timeout(patience) {
                Ok(order) => order,
                Err(RecvTimeoutError::Timeout) => Order::Watched(None),
                Err(RecvTimeoutError::Disconnected) => return,
            };
            if matches!(first, Order::Watched(Some(_))) {
                std::thread::sleep(SETTLE_TIME);
            }
            let is_poll = matches!(first, Order::Watched(None));
            let orders: Vec<_> = std::iter::once(first).chain(received.try_iter()).collect();
            let is_awaited = |order: &&Order| matches!(order, Order::Roots(_) | Order::Reported(_));
            let (awaited, started) = (orders.iter().filter(is_awaited).count(), Instant::now());
            // The panic hook logs the cause.
            let _ = catch_unwind(AssertUnwindSafe(|| self.carry_out(orders)));
            if is_poll {
                poll_period = MIN_POLL_PERIOD.max(started.elapsed() * IDLE_SHARE);
            }
            *lock(&backlog.count) -= awaited;
            backlog.shrunk.notify_all();
        }
    }

    fn carry_out(&mut self, orders: Vec<Order>) {
        let files = Files::new(View::live(&self.workspace, Network::default(), Vec::new()));
        let mut plan = Plan::default();
        for order in orders {
            match order {
                Order::Roots(roots) => {
                    self.roots = roots;
                    (plan.has_new_roots, plan.needs_walk) = (true, true);
                }
                Order::Reported(paths) => {
                    paths.iter().for_each(|path| self.note(&files, path, false, &mut plan));
                }
                Order::Watched(Some(paths)) => {
                    paths.iter().for_each(|path| self.note(&files, path, true, &mut plan));
                }
                Order::Watched(None) => (plan.needs_walk, plan.affects_followed) = (true, true),
                Order::Follow(paths) => self.followed = paths,
            }
        }
        let started = Instant::now();
        if plan.needs_walk {
            self.walk(&files, &mut plan);
        }
        for path in &self.followed {
            // The file may have changed before its watch began.
            plan.affects_followed |= self.watcher.watch_above(path);
        }
        self.read(&files, &plan);
        if plan.has_new_roots {
            let (roots, files, elapsed) = (&self.roots, self.files.len(), started.elapsed());
            tracing::info!(?roots, files, ?elapsed, "scanned the workspace");
        }
        if plan.affects_followed || !plan.to_read.is_empty() {
            (self.tell)(ScanEvent::Changed);
        }
    }

    /// Adds to `plan` what a change at `path` calls for.
    fn note(&mut self, files: &Files, path: &Path, is_from_system: bool, plan: &mut Plan) {
        plan.affects_followed = plan.affects_followed
            || self.followed.iter().any(|own| own.starts_with(path) || path.starts_with(own));
        if self.watcher.has(path) {
            self.watcher.forget(|folder| folder.starts_with(path));
            plan.needs_walk = true;
        }
        if let Some((known, _)) = self.files.get_key_value(path) {
            plan.to_read.insert(Arc::clone(known));
            plan.needs_walk |= !files.is_file(path);
            return;
        }
        let is_in_workspace = if is_from_system {
            path.parent().is_some_and(|folder| self.folders.contains(folder))
        } else {
            self.roots.iter().any(|root| path.starts_with(root))
                && !path
                    .iter()
                    .any(|name| disk::VERSION_CONTROL_FOLDERS.iter().any(|own| name == *own))
        };
        // Only a walk knows whether a new file is ignored, or what a folder holds.
        plan.needs_walk = plan.needs_walk
            || is_in_workspace
                && (path.ends_with(".gitignore")
                    || path.ends_with(config::FILE_NAME)
                    || self.folders.contains(path)
                    || path.is_dir()
                    || format(&self.workspace, files, path).is_some());
    }

    fn walk(&mut self, files: &Files, plan: &mut Plan) {
        let (mut found, mut folders) = (HashMap::new(), HashSet::new());
        for entry in self.roots.iter().flat_map(|root| disk::walker(root).build().flatten()) {
            let path = entry.path();
            if entry.file_type().is_some_and(|kind| kind.is_dir()) {
                self.watcher.watch_walked(path, entry.depth() == 0);
                folders.insert(entry.into_path());
            } else if format(&self.workspace, files, path).is_some() {
                let (stamp, known) = (disk::stamp(path), self.files.remove_entry(path));
                let is_unchanged = known.as_ref().is_some_and(|(_, known)| *known == stamp);
                // The summaries share the known path.
                let path = known.map_or_else(|| Arc::from(path), |(known, _)| known);
                if !is_unchanged {
                    plan.to_read.insert(Arc::clone(&path));
                }
                found.insert(path, stamp);
            }
        }
        plan.to_read.extend(std::mem::replace(&mut self.files, found).into_keys());
        self.watcher.forget(|folder| self.folders.contains(folder) && !folders.contains(folder));
        self.folders = folders;
    }

    fn read(&self, files: &Files, plan: &Plan) {
        let paths: Vec<_> = plan.to_read.iter().collect();
        let progress = |event| {
            if plan.has_new_roots && !paths.is_empty() {
                (self.tell)(event);
            }
        };
        let kinds: Vec<_> =
            domains::ALL.iter().flat_map(|domain| domain.summaries()).copied().collect();
        let (workspace, known) = (&*self.workspace, &self.files);
        progress(ScanEvent::Began);
        for (number, group) in paths.chunks(FILES_PER_REPORT).enumerate() {
            group.par_iter().for_each(|&path| {
                let format = format(workspace, files, path).filter(|_| known.contains_key(path));
                workspace.summaries.update(&kinds, path, format.as_ref());
            });
            let done = number * FILES_PER_REPORT + group.len();
            progress(ScanEvent::Reached((100 * done / paths.len()) as u32));
        }
        progress(ScanEvent::Ended);
    }
}

/// `None` for a file that can have no summary.
fn format(workspace: &Workspace, files: &Files, path: &Path) -> Option<Format> {
    let config = workspace.config(files, path).unwrap_or_default();
    let format = detect(files, &config, path, Hint::None).ok()??.format;
    let is_data = format.syntax().is_some_and(|syntax| syntax.language != Language::JsonLines);
    (is_data && !config.excludes(path, false)).then_some(format)
}
