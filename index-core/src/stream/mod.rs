//! Events: the oracles' output as a stream, with no index.

mod event;
mod lines;
mod parser;
mod sink;

pub use event::{Event, EventKind};
pub use lines::Position;
pub use parser::{Batch, Parser};
pub(crate) use sink::{EventSink, Source};
