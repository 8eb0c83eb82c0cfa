//! Threads that take jobs in order.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex,
        mpsc::{self, Sender},
    },
};

use crate::lock;

type Job = Box<dyn FnOnce() + Send>;

#[derive(Debug)]
pub(super) struct Pool(Sender<Job>);

impl Pool {
    pub(super) fn new(name: &str, threads: usize) -> Pool {
        let (sender, receiver) = mpsc::channel::<Job>();
        let receiver = Arc::new(Mutex::new(receiver));
        for _ in 0..threads {
            let receiver = Arc::clone(&receiver);
            let next = move || lock(&receiver).recv();
            spawn(name, move || {
                while let Ok(job) = next() {
                    // The panic hook has logged it, and the thread is still needed.
                    let _ = catch_unwind(AssertUnwindSafe(job));
                }
            });
        }
        Pool(sender)
    }

    /// Does `job` at once if no thread could be started.
    pub(super) fn run(&self, job: impl FnOnce() + Send + 'static) {
        if let Err(mpsc::SendError(job)) = self.0.send(Box::new(job)) {
            job();
        }
    }
}

/// Starts a thread with room on its stack for any document.
pub(super) fn spawn(name: &str, work: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().name(name.to_owned()).stack_size(crate::STACK_SIZE);
    if let Err(error) = thread.spawn(work) {
        crate::cli::complain(format!("cannot start a thread: {error}"));
    }
}
