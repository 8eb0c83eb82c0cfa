//! Frames on standard input and output.

mod input;
mod outbox;
mod stdout;

pub(super) use input::{Frame, Input, MAX_MESSAGE_BYTES};
pub(super) use outbox::{Outbox, Topic};
