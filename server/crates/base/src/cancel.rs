//! Stops work whose answer is no longer wanted.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

/// A flag that long computations look at now and then. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

#[derive(Debug)]
pub struct Cancelled;

/// Cancels when dropped. It ties work on another thread to the future that waits for that work.
#[derive(Debug, Default)]
pub struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.0.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// Runs `work` with a flag that is never set.
    pub fn never<T: Default>(work: impl FnOnce(&Cancel) -> Result<T, Cancelled>) -> T {
        work(&Cancel::default()).unwrap_or_default()
    }
}
