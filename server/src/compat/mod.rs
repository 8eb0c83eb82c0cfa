//! Stands in for other tools: `semi-ls --as NAME ARG…`, or the binary under that name.
//!
//! Each tool is a module that takes that tool's arguments and gives its output and exit statuses, and
//! a line in [`TOOLS`].

mod kubeconform;
mod yamllint;

use std::{ffi::OsString, path::Path};

use crate::console::{CliError, Status};

struct Tool {
    name: &'static str,
    /// Takes the arguments after the tool's name.
    run: fn(&[OsString]) -> Status,
}

static TOOLS: &[Tool] = &[
    Tool { name: "kubeconform", run: kubeconform::run },
    Tool { name: "yamllint", run: yamllint::run },
];

/// Runs the tool that the command line asks for. `None` if it asks for none.
pub(crate) fn run(command_line: &[OsString]) -> Option<Result<Status, CliError>> {
    let (program, args) = command_line.split_first()?;
    let named = |name: &str| TOOLS.iter().find(|tool| tool.name.eq_ignore_ascii_case(name));
    if let Some(tool) = Path::new(program).file_stem().and_then(|stem| named(stem.to_str()?)) {
        return Some(Ok((tool.run)(args)));
    }
    let (name, args) = match args {
        [flag, name, rest @ ..] if flag == "--as" => (name.to_str().unwrap_or_default(), rest),
        [flag, rest @ ..] => (flag.to_str()?.strip_prefix("--as=")?, rest),
        [] => return None,
    };
    let unknown =
        || format!("--as takes one of these names: {}", names().collect::<Vec<_>>().join(", "));
    Some(named(name).map(|tool| (tool.run)(args)).ok_or_else(|| unknown().into()))
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    TOOLS.iter().map(|tool| tool.name)
}
