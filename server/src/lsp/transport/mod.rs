//! Frames on standard input and output.

mod input;
pub(super) mod large_text;
mod outbox;
mod stdout;

pub(super) use input::{Frame, Input, MAX_MESSAGE_BYTES};
pub(super) use outbox::{Generated, Outbox, Topic};
