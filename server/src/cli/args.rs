//! The flags.

use std::{
    convert::Infallible,
    path::{Path, PathBuf},
    sync::Arc,
};

use clap::{ArgGroup, Parser, ValueEnum};

use crate::{
    analysis::{findings::Rule, schema::Network},
    check::OutputFormat,
    config::NamedGrammar,
    files::LanguageName,
};

/// An instant language server and CI linter for YAML, JSON and other structured text.
///
/// With no command, it is a language server on standard input and output.
#[derive(Debug, Parser)]
#[command(
    name = "semi-ls",
    group = ArgGroup::new("command"),
    group = ArgGroup::new("takes_paths").args(["check", "dump"]),
    after_help = after_help(),
)]
pub(crate) struct Args {
    /// Run the language server
    #[arg(long, group = "command", help_heading = "Commands")]
    stdio: bool,

    /// Check files and folders
    #[arg(long, group = "command", help_heading = "Commands")]
    pub(crate) check: bool,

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

    /// Print the version and the SIMD kernel in use
    #[arg(short = 'V', long, group = "command", help_heading = "Commands")]
    pub(super) version: bool,

    /// Files and folders, or `-` for standard input [default: .]
    #[arg(value_name = "PATH", requires = "takes_paths")]
    pub(crate) paths: Vec<PathBuf>,

    /// Read the input as this, whatever its name
    #[arg(long, ignore_case = true)]
    pub(crate) language: Option<LanguageName>,

    /// How to print findings
    #[arg(long, default_value = "text")]
    pub(crate) format: OutputFormat,

    /// Fail on warnings too
    #[arg(long)]
    pub(crate) strict: bool,

    /// Switch these rules off
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    pub(crate) ignore: Vec<Rule>,

    /// Read the files with this Invisible XML grammar, or the built-in `ini` or `env`
    #[arg(long, value_name = "FILE_OR_NAME", value_parser = grammar, conflicts_with = "language")]
    grammar: Option<Arc<NamedGrammar>>,

    /// Validate every document against this schema
    #[arg(long, value_name = "FILE_OR_URL", help_heading = "Schemas")]
    pub(crate) schema: Option<String>,

    /// Allow downloads of schemas, and of the catalogue that names them by file name
    #[arg(long, help_heading = "Schemas")]
    pub(crate) download_schemas: bool,

    /// Where that catalogue is
    #[arg(long, value_name = "URL", default_value = Network::CATALOG, help_heading = "Schemas")]
    pub(crate) schema_catalog: String,

    /// How long one download may take
    #[arg(long, value_name = "SECONDS", help_heading = "Schemas")]
    #[arg(default_value_t = Network::TIMEOUT_SECONDS)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3600))]
    pub(crate) download_timeout: u64,

    /// Some editors add this; the server ends when its input does.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<u32>,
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
    pub(crate) fn grammar(&self) -> Option<&NamedGrammar> {
        self.grammar.as_deref()
    }
}

fn grammar(name: &str) -> Result<Arc<NamedGrammar>, Infallible> {
    Ok(Arc::new(NamedGrammar::new(name, Path::new("."))))
}

fn after_help() -> String {
    let rules: Vec<_> = Rule::ALL.iter().map(|rule| rule.name()).collect();
    let rules: Vec<_> = rules.chunks(4).map(|line| line.join(", ")).collect();
    format!(
        "Rules: {}\n\n\
         Exit status: 0 clean, 1 an error was found, \
         2 wrong usage, a wrong configuration or an unreadable path.",
        rules.join(",\n       ")
    )
}
