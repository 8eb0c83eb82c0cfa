//! Stops work whose answer is no longer wanted.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Cancel(Arc<AtomicBool>);

#[derive(Debug)]
pub(crate) struct Cancelled;

impl Cancel {
    pub(crate) fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.0.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// Runs `work` to its end.
    pub(crate) fn never<T: Default>(work: impl FnOnce(&Cancel) -> Result<T, Cancelled>) -> T {
        work(&Cancel::default()).unwrap_or_default()
    }
}
