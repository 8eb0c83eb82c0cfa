//! `--completions`: a script that makes a shell complete the flags.

use clap::{CommandFactory, builder::PossibleValuesParser};
use clap_complete::Shell;

use super::args::Args;
use crate::console::{CliError, Status, print};

pub(super) fn run(shell: Shell) -> Result<Status, CliError> {
    // These flags have a parser of their own, for its suggestions, and so list no values.
    let rules = || PossibleValuesParser::new(lint::rules::all().map(|rule| rule.name));
    let mut command = Args::command()
        .mut_arg("explain", |flag| flag.value_parser(rules()))
        .mut_arg("ignore", |flag| flag.value_parser(rules()));
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "semi-ls", &mut script);
    print(|out| out.write_all(&script))?;
    Ok(Status::Clean)
}
