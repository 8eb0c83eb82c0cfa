//! The log on standard error. `SEMI_LS_LOG` takes a level, or any `tracing` filter.

use std::io::{self, Write};

use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::EnvFilter;

use crate::console::{complain, harmless};

const VARIABLE: &str = "SEMI_LS_LOG";
/// Later lines are dropped while this many are unwritten.
const MAX_WAITING_LINES: usize = 1024;

/// Standard error, for lines that may hold text from a file.
struct HarmlessLines;

/// A command prints its own errors, so it logs only when asked to.
pub(crate) fn start_for_command() {
    if let Some(filter) = filter_from_environment() {
        tracing_subscriber::fmt().with_env_filter(filter).with_writer(|| HarmlessLines).init();
    }
}

/// The lines are written on a thread of their own, since an editor that does not read them must not
/// stall the server. Dropping the guard writes the last ones.
pub(crate) fn start_for_server() -> WorkerGuard {
    let filter = filter_from_environment().unwrap_or_else(|| EnvFilter::new("warn,semi_ls=info"));
    let builder = NonBlockingBuilder::default().buffered_lines_limit(MAX_WAITING_LINES);
    let (writer, guard) = builder.thread_name("log").finish(HarmlessLines);
    tracing_subscriber::fmt().with_env_filter(filter).with_target(false).with_writer(writer).init();
    std::panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
    guard
}

fn filter_from_environment() -> Option<EnvFilter> {
    let filter = std::env::var(VARIABLE).ok().filter(|filter| !filter.is_empty())?;
    EnvFilter::try_new(filter).inspect_err(|error| complain(format!("{VARIABLE}: {error}"))).ok()
}

impl Write for HarmlessLines {
    /// Each call brings one whole line.
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        let text = harmless(String::from_utf8_lossy(line).trim_end()) + "\n";
        io::stderr().write_all(text.as_bytes())?;
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
