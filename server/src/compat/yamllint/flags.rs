//! yamllint's arguments.

use std::path::PathBuf;

use clap::{ArgAction, Parser};

use super::output::OutputFormat;

/// Checks the style of YAML files. This is semi-ls, standing in for yamllint.
#[derive(Debug, Parser)]
#[command(name = "yamllint", version = concat!("1.38.0 (semi-ls ", env!("CARGO_PKG_VERSION"), ")"))]
#[command(no_binary_name = true, disable_version_flag = true)]
#[command(infer_long_args = true, args_override_self = true)]
pub(super) struct Flags {
    /// Files and folders, or `-` alone for standard input
    #[arg(value_name = "FILE_OR_DIR", required = true)]
    pub(super) paths: Vec<PathBuf>,

    /// Read the configuration from this file
    #[arg(short, long, conflicts_with = "config_data")]
    pub(super) config_file: Option<PathBuf>,

    /// Take this YAML as the configuration, or extend the one of this name
    #[arg(short = 'd', long)]
    pub(super) config_data: Option<String>,

    /// Print the files that would be checked
    #[arg(long)]
    pub(super) list_files: bool,

    /// How to print problems
    #[arg(short, long, default_value = "auto")]
    pub(super) format: OutputFormat,

    /// Exit with 2 if there are only warnings
    #[arg(short, long)]
    pub(super) strict: bool,

    /// Print only errors
    #[arg(long)]
    pub(super) no_warnings: bool,

    /// Print the version
    #[arg(short, long, action = ArgAction::Version)]
    version: Option<bool>,
}
