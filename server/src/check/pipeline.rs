//! Lets the pool's idle threads share the work of one that reads a stream.

use std::{
    collections::VecDeque,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver},
    },
};

use base::lock;
use rayon::Scope;

/// Jobs whose results are taken in order. The owner runs those that no other thread has started, so it
/// never waits for a pool that is busy with other files.
pub(super) struct Pipeline<'a, 'scope, T> {
    scope: &'a Scope<'scope>,
    jobs: VecDeque<Job<'scope, T>>,
}

struct Job<'scope, T> {
    bytes: usize,
    work: Work<'scope>,
    result: Receiver<T>,
}

/// Empty once a thread has started it.
type Work<'scope> = Arc<Mutex<Option<Box<dyn FnOnce() + Send + 'scope>>>>;

impl<'a, 'scope, T: Send + 'scope> Pipeline<'a, 'scope, T> {
    pub(super) fn new(scope: &'a Scope<'scope>) -> Self {
        Pipeline { scope, jobs: VecDeque::new() }
    }

    /// `bytes` is how much memory the job holds.
    pub(super) fn push(&mut self, bytes: usize, job: impl FnOnce() -> T + Send + 'scope) {
        let (sender, result) = mpsc::sync_channel(1);
        let work: Work<'scope> =
            Arc::new(Mutex::new(Some(Box::new(move || _ = sender.send(job())))));
        let shared = Arc::clone(&work);
        self.scope.spawn(move |_| _ = run(&shared));
        self.jobs.push_back(Job { bytes, work, result });
    }

    /// The next result if it is ready, or if the jobs hold at least `max_bytes`.
    pub(super) fn next(&mut self, max_bytes: usize) -> Option<T> {
        let is_full = self.jobs.iter().map(|job| job.bytes).sum::<usize>() >= max_bytes;
        let result = loop {
            let first = self.jobs.front()?;
            match first.result.try_recv() {
                Ok(result) => break Some(result),
                Err(_) if !is_full => return None,
                // The other threads start with the oldest.
                Err(_) if self.jobs.iter().rev().any(|job| run(&job.work)) => {}
                // If the job has panicked, the scope passes that on.
                Err(_) => break first.result.recv().ok(),
            }
        };
        self.jobs.pop_front();
        result
    }
}

/// Returns false if another thread has started the work.
fn run(work: &Work<'_>) -> bool {
    let taken = lock(work).take();
    taken.map(|work| work()).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_with_any_number_of_threads() {
        for threads in [1, 4] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let results = pool.scope(|scope| {
                let (mut pipeline, mut results) = (Pipeline::new(scope), Vec::new());
                for number in 0..500 {
                    pipeline.push(1, move || number);
                    results.extend(std::iter::from_fn(|| pipeline.next(8)));
                    assert!(pipeline.jobs.len() < 8);
                }
                results.extend(std::iter::from_fn(|| pipeline.next(0)));
                results
            });
            assert_eq!(results, Vec::from_iter(0..500));
        }
    }
}
