//! The command line.

mod args;
mod dump;
mod locate;

use std::{
    io::{self, Read, Write},
    path::Path,
    process::ExitCode,
};

pub(crate) use args::Args;
use clap::Parser;
use semi_index::Kernel;

use crate::{analysis::text::Source, check, config::Configs, files::Legacy, lsp};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Clean,
    Findings,
    /// Wrong usage, a wrong configuration or an unreadable path.
    Trouble,
}

/// Why a command could not do its work.
pub(crate) type Trouble = Box<dyn std::error::Error + Send + Sync>;

pub(crate) fn run() -> Status {
    command(&Args::parse()).unwrap_or_else(|trouble| {
        complain(trouble);
        Status::Trouble
    })
}

fn command(args: &Args) -> Result<Status, Trouble> {
    let kernel = Kernel::from_env()?;
    if args.version {
        print(|out| writeln!(out, "semi-ls {} ({})", env!("CARGO_PKG_VERSION"), kernel.name()))?;
        Ok(Status::Clean)
    } else if args.check {
        check::run(args)
    } else if let Some(place) = &args.locate {
        locate::run(args, place)
    } else if let Some(form) = args.dump {
        dump::run(args, form)
    } else {
        Ok(lsp::run())
    }
}

/// Writes to standard output. A reader that has seen enough is no trouble.
pub(crate) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Writes a line to standard error, if that is still open.
pub(crate) fn complain(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "semi-ls: {}", check::harmless(&message.to_string()));
}

/// Reads one file, or standard input for `-`.
fn read(args: &Args, path: &Path) -> Result<(check::Input, Source), Trouble> {
    let input = check::Input::named(path, args, &Configs::default())?;
    let mut text = Vec::new();
    let mut decoder = input.open(Legacy::Decode)?;
    decoder.read_to_end(&mut text).map_err(|error| input.unreadable(&error))?;
    if decoder.has_legacy {
        complain(format!(
            "{}: warning: the table is not UTF-8, and is read as Windows-1252",
            path.display()
        ));
    }
    Ok((input, Source::flat(text)))
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}
