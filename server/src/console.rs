//! Standard output, standard error and the exit status, for all commands.

use std::{
    io::{self, Write},
    process::ExitCode,
};

use anstream::{AutoStream, ColorChoice};
use base::text::printable;

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Clean,
    Findings,
    /// Wrong usage, a wrong configuration or an unreadable path.
    Failure,
    /// What yamllint exits with if it cannot do its work.
    Aborted = 255,
}

/// Why a command could not do its work.
pub(crate) type CliError = Box<dyn std::error::Error + Send + Sync>;

/// Writes to standard output. It is no error if the reader has stopped reading.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Whether to write colours to standard output. A Windows console shows them only once it is told to,
/// which this does.
pub(crate) fn start_colors() -> bool {
    AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi
}

/// Writes a line to standard error, if that is still open.
pub(crate) fn complain(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "semi-ls: {}", harmless(&message.to_string()));
}

/// `number` and `noun`, in the singular or the plural.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// One line that neither a terminal nor a CI runner takes for a command.
pub(crate) fn harmless(line: &str) -> String {
    let guard = if line.trim_start().starts_with("::") { "./" } else { "" };
    without_log_commands(&format!("{guard}{}", printable(line)))
}

/// CI runners act on `##[` and `##vso[` anywhere in a line. The look-alike keeps columns aligned.
pub(crate) fn without_log_commands(text: &str) -> String {
    text.replace("##[", "##⁅").replace("##vso[", "##vso⁅")
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}
