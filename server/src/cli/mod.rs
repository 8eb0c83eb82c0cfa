//! The command line.

mod args;
mod completions;
mod dump;
mod locate;
mod records;
#[cfg(windows)]
mod wildcards;

use std::{io::Read, path::Path};

use args::Args;
use base::text::Source;
use clap::Parser;
use semi_index::Kernel;
use workspace::{Network, encoding::Legacy};

use crate::{
    check, compat,
    console::{CliError, Status, complain, print},
    fmt,
    input::{Input, Loader},
    log, lsp,
};

pub(crate) fn run() -> Status {
    let command_line: Vec<_> = std::env::args_os().collect();
    let result =
        compat::run(&command_line).unwrap_or_else(|| command(Args::parse_from(&command_line)));
    result.unwrap_or_else(|error| {
        complain(error);
        Status::Failure
    })
}

fn command(args: Args) -> Result<Status, CliError> {
    #[cfg(windows)]
    let args = Args { paths: wildcards::expand(args.paths), ..args };
    let (args, kernel) = (&args, Kernel::from_env()?);
    if args.stand_in.is_some() {
        return Err("--as must be the first argument".into());
    }
    if args.is_server() {
        let _log = log::start_for_server();
        return lsp::run();
    }
    log::start_for_command();
    if args.check {
        check::run(&args.paths, &args.input, &args.check_options, args.diff)
    } else if args.fmt {
        fmt::run(&args.paths, &args.input, args.diff)
    } else if let Some(place) = &args.locate {
        locate::run(args, place)
    } else if let Some(form) = args.dump {
        dump::run(args, form)
    } else if let Some(rule) = args.explain {
        print(|out| write!(out, "# {}\n\n{}", rule.name, lint::explain::explanation(rule)))?;
        Ok(Status::Clean)
    } else if let Some(shell) = args.completions {
        completions::run(shell)
    } else if args.config_schema {
        print(|out| writeln!(out, "{:#}", workspace::config::json_schema()))?;
        Ok(Status::Clean)
    } else {
        print(|out| writeln!(out, "semi-ls {} ({})", env!("CARGO_PKG_VERSION"), kernel.name()))?;
        Ok(Status::Clean)
    }
}

/// Reads one file, or standard input for `-`.
fn read(args: &Args, path: &Path) -> Result<(Input, Source), CliError> {
    let input = Loader::new(&args.input, Network::default()).named(path)?;
    let mut text = Vec::new();
    let mut decoder = input.open(Legacy::Decode)?;
    decoder.read_to_end(&mut text).map_err(|error| input.unreadable(&error))?;
    if let Some(code_page) = decoder.code_page() {
        complain(format!(
            "{}: warning: the table is not UTF-8, and is read as {code_page}",
            path.display()
        ));
    }
    Ok((input, Source::flat(text)))
}
