//! Limits on work and memory, and cancellation.

use std::fmt;

/// What a parse may hold for each byte of its text, within the two bounds below.
const MEMORY_PER_BYTE: usize = 40;
const MIN_MEMORY: usize = 128 << 20;
const MAX_MEMORY: usize = 384 << 20;

/// The steps that a parse starts with, and the most that it can save up. So a grammar that runs
/// away is stopped as soon at the end of a long text as at its start.
const MAX_CREDIT: u64 = 50_000_000;
/// The steps that each byte of progress earns.
const CREDIT_PER_BYTE: u64 = 200;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;

/// Why a parse was given up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::grammar) enum Stop {
    Cancelled,
    Length,
    Work,
    /// With the bytes that were allowed.
    Memory(usize),
    TreeSize,
}

pub(super) struct Meter<'a> {
    is_cancelled: &'a dyn Fn() -> bool,
    steps: u64,
    next_check: u64,
    /// The count of steps at which the credit runs out.
    allowed: u64,
    farthest: usize,
    memory: usize,
}

impl<'a> Meter<'a> {
    pub(super) fn new(text_len: usize, is_cancelled: &'a dyn Fn() -> bool) -> Meter<'a> {
        let memory = text_len.saturating_mul(MEMORY_PER_BYTE).clamp(MIN_MEMORY, MAX_MEMORY);
        Meter { is_cancelled, steps: 0, next_check: 0, allowed: MAX_CREDIT, farthest: 0, memory }
    }

    pub(super) fn steps(&self) -> u64 {
        self.steps
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) {
        self.steps += steps as u64;
    }

    /// Notes that the parse has come to `at`. Text that is parsed again earns nothing.
    #[inline]
    pub(super) fn reach(&mut self, at: usize) {
        self.allowed += at.saturating_sub(self.farthest) as u64 * CREDIT_PER_BYTE;
        self.farthest = self.farthest.max(at);
    }

    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.steps >= self.next_check
    }

    #[cold]
    pub(super) fn check(&mut self, memory: usize) -> Result<(), Stop> {
        self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
        self.allowed = self.allowed.min(self.steps + MAX_CREDIT);
        if (self.is_cancelled)() {
            Err(Stop::Cancelled)
        } else if self.steps > self.allowed {
            Err(Stop::Work)
        } else if memory > self.memory {
            Err(Stop::Memory(self.memory))
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Stop::Cancelled => f.write_str("the parse was cancelled"),
            Stop::Length => f.write_str("the text is past the limit of 4 GiB"),
            Stop::Work => f.write_str(
                "the parse reached its work limit here: the grammar can read the text in too many \
                 ways",
            ),
            Stop::Memory(bytes) => {
                write!(f, "the parse reached its memory limit of {} MiB here", bytes >> 20)
            }
            Stop::TreeSize => f.write_str("the tree of this text is past the size limit"),
        }
    }
}
