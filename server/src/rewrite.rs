//! What `--fmt` and `--fix` do with a new text: replace the file, or show a diff.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use workspace::{disk, text_file::TextFile};

use crate::{
    console::{self, harmless},
    input::Input,
};

/// Variables that show a CI runner which takes commands from its log.
const RUNNERS: [&str; 2] = ["GITHUB_ACTIONS", "TF_BUILD"];

/// Returns true for a link that was only found in a folder. It may lead anywhere, so it is not
/// written through unless it is among the `named` paths.
pub(crate) fn is_found_link(input: &Input, named: &[PathBuf]) -> bool {
    input.size.is_some()
        && input.path.is_symlink()
        && !named.iter().any(|path| *disk::absolute(path) == *input.absolute)
}

pub(crate) fn replace(input: &Input, old: &TextFile, text: &str) -> Result<(), String> {
    let failure = |error| format!("{}: not written, and left as it was: {error}", input.name());
    old.replace(&input.path, text).map_err(failure)
}

/// A diff that `git apply` and `patch -p1` take.
pub(crate) fn diff(input: &Input, hunks: &str) -> String {
    let name = base::text::printable(input.name().trim_start_matches('/')).into_owned();
    // To `patch`, a name ends at its first space unless a tab follows it.
    let end = if name.contains(' ') { "\t" } else { "" };
    ["--- a/", &name, end, "\n+++ b/", &name, end, "\n", hunks].concat()
}

/// Prints the exact bytes, unless a terminal or a CI runner would take some of them for commands.
pub(crate) fn print_diffs<'a>(mut diffs: impl Iterator<Item = &'a str>) -> io::Result<()> {
    let is_colored = console::start_colors();
    let is_shown =
        io::stdout().is_terminal() || RUNNERS.iter().any(|name| std::env::var_os(name).is_some());
    console::print(|out| {
        if !is_shown && !is_colored {
            return diffs.try_for_each(|diff| out.write_all(diff.as_bytes()));
        }
        let mut lines = diffs.flat_map(|diff| diff.split_terminator('\n'));
        lines.try_for_each(|line| show_line(line, is_colored, out))
    })
}

fn show_line(line: &str, is_colored: bool, out: &mut dyn Write) -> io::Result<()> {
    let shown = line.split('\t').map(harmless).collect::<Vec<_>>().join("\t");
    let color = match line.as_bytes() {
        _ if !is_colored => None,
        [b'-', ..] => Some("31"),
        [b'+', ..] => Some("32"),
        [b'@', ..] => Some("36"),
        _ => None,
    };
    match color {
        Some(color) => writeln!(out, "\x1b[{color}m{shown}\x1b[0m"),
        None => writeln!(out, "{shown}"),
    }
}
