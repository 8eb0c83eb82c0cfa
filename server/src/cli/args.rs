//! The flags.

use std::path::PathBuf;

use base::Rule;
use clap::{ArgGroup, Parser, ValueEnum, builder::PossibleValuesParser};
use clap_complete::Shell;
use lint::rules;

use crate::{check::CheckOptions, compat, input::InputOptions};

/// An instant language server and CI linter for YAML, JSON and other structured text.
///
/// With no command, it is a language server on standard input and output.
#[derive(Debug, Parser)]
#[command(
    name = "semi-ls",
    group = ArgGroup::new("command"),
    group = ArgGroup::new("takes_paths").args(["check", "dump", "fmt"]),
    group = ArgGroup::new("rewrites").args(["fmt", "fix"]),
    after_help = after_help(),
)]
pub(super) struct Args {
    /// Run the language server
    #[arg(long, group = "command", help_heading = "Commands")]
    pub(super) stdio: bool,

    /// Check files and folders
    #[arg(long, group = "command", help_heading = "Commands")]
    pub(super) check: bool,

    /// Format files and folders in place, as prettier would
    #[arg(long, group = "command", help_heading = "Commands")]
    pub(super) fmt: bool,

    /// Print the path at a place; lines and columns count from 1
    #[arg(
        long,
        group = "command",
        value_name = "FILE:LINE:COLUMN",
        allow_hyphen_values = true,
        help_heading = "Commands"
    )]
    pub(super) locate: Option<String>,

    /// Print one file in another form
    #[arg(
        long,
        group = "command",
        value_name = "FORM",
        requires = "paths",
        help_heading = "Commands"
    )]
    pub(super) dump: Option<Form>,

    /// Print what a rule finds, with examples
    #[arg(long, group = "command", value_name = "RULE", help_heading = "Commands")]
    #[arg(value_parser = rules::named)]
    pub(super) explain: Option<&'static Rule>,

    /// Take another tool's arguments, and give its output and exit statuses; this flag comes first
    #[arg(long = "as", group = "command", value_name = "TOOL", help_heading = "Commands")]
    #[arg(value_parser = PossibleValuesParser::new(compat::names()))]
    pub(super) stand_in: Option<String>,

    /// Print a script that completes these flags in a shell
    #[arg(long, group = "command", value_name = "SHELL", help_heading = "Commands")]
    pub(super) completions: Option<Shell>,

    /// Print the JSON Schema of semi-ls.toml
    #[arg(long, group = "command", help_heading = "Commands")]
    pub(super) config_schema: bool,

    /// Print the version and the SIMD kernel in use
    #[arg(short = 'V', long, group = "command", help_heading = "Commands")]
    pub(super) version: bool,

    /// Files and folders, or `-` for standard input [default: .]
    #[arg(value_name = "PATH", requires = "takes_paths")]
    pub(super) paths: Vec<PathBuf>,

    /// Write nothing; print a unified diff, and fail if a file would change
    #[arg(long, requires = "rewrites")]
    pub(super) diff: bool,

    #[command(flatten)]
    pub(super) input: InputOptions,

    #[command(flatten)]
    pub(super) check_options: CheckOptions,

    /// Some editors add this; the server ends when its input does.
    #[arg(long = "clientProcessId", hide = true)]
    pub(super) client_process_id: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Form {
    /// The event notation of the YAML test suite
    Events,
    /// Each document as a line of JSON; a table as one array of records
    Json,
    /// The tree that a grammar gives
    Xml,
}

impl Args {
    /// Whether no command other than the server was asked for.
    pub(super) fn is_server(&self) -> bool {
        !self.check
            && !self.fmt
            && !self.version
            && self.locate.is_none()
            && self.dump.is_none()
            && self.explain.is_none()
            && self.completions.is_none()
            && !self.config_schema
    }
}

fn after_help() -> String {
    let rules: Vec<_> = rules::all().map(|rule| rule.name).collect();
    let rules: Vec<_> = rules.chunks(4).map(|line| line.join(", ")).collect();
    format!(
        "Rules: {}\n\n\
         Exit status: 0 clean, 1 an error was found or a file would change, \
         2 wrong usage, a wrong configuration or an unreadable path.",
        rules.join(",\n       ")
    )
}
