//! yamllint's output formats.

use std::{
    borrow::Cow,
    env,
    io::{self, IsTerminal, Write},
};

use base::Severity;

use super::verdict::Problem;
use crate::console::{self, harmless, without_log_commands};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum OutputFormat {
    Parsable,
    Standard,
    Colored,
    Github,
    Auto,
}

/// Terminal codes.
const UNDERLINED: &str = "\x1b[4m";
const FAINT: &str = "\x1b[2m";
const RED: &str = "\x1b[31m";
const YELLOW: &str = "\x1b[33m";
const RESET: &str = "\x1b[0m";

impl OutputFormat {
    /// The format that `Auto` stands for here.
    pub(super) fn settled(self) -> OutputFormat {
        let is_set = |name: &&str| env::var_os(name).is_some();
        match self {
            OutputFormat::Auto if ["GITHUB_ACTIONS", "GITHUB_WORKFLOW"].iter().all(is_set) => {
                OutputFormat::Github
            }
            OutputFormat::Auto if io::stdout().is_terminal() && console::start_colors() => {
                OutputFormat::Colored
            }
            OutputFormat::Auto => OutputFormat::Standard,
            own => own,
        }
    }

    /// Writes the problems of one file, of which there is at least one.
    pub(super) fn write(
        self,
        path: &str,
        problems: &[Problem],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let path = harmless(path);
        match self {
            OutputFormat::Parsable => parsable(&path, problems, out),
            OutputFormat::Github => github(&path, problems, out),
            _ => columns(&path, problems, self == OutputFormat::Colored, out),
        }
    }
}

fn parsable(path: &str, problems: &[Problem], out: &mut dyn Write) -> io::Result<()> {
    for problem @ Problem { line, column, level, rule, .. } in problems {
        write!(out, "{path}:{line}:{column}: [{level}] {}", message(problem))?;
        match rule {
            Some(rule) => writeln!(out, " ({})", rule.name)?,
            None => writeln!(out)?,
        }
    }
    Ok(())
}

fn github(path: &str, problems: &[Problem], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "::group::{path}")?;
    let file = path.replace('%', "%25").replace(':', "%3A").replace(',', "%2C");
    for problem @ Problem { line, column, level, rule, .. } in problems {
        let rule = rule.map(|rule| format!("[{}] ", rule.name)).unwrap_or_default();
        let message = message(problem).replace('%', "%25");
        writeln!(
            out,
            "::{level} file={file},line={line},col={column}::{line}:{column} {rule}{message}"
        )?;
    }
    writeln!(out, "::endgroup::\n")
}

fn columns(
    path: &str,
    problems: &[Problem],
    has_color: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let paint = |code| if has_color { (code, RESET) } else { ("", "") };
    let ((underlined, reset), (faint, _)) = (paint(UNDERLINED), paint(FAINT));
    writeln!(out, "{underlined}{path}{reset}")?;
    for problem @ Problem { line, column, level, rule, .. } in problems {
        let digits = |number: &usize| number.checked_ilog10().unwrap_or(0) as usize + 1;
        let gap = &"       "[(digits(line) + digits(column) - 2).min(6)..];
        let ((color, _), padding) =
            if *level == Severity::Error { (paint(RED), "    ") } else { (paint(YELLOW), "  ") };
        write!(
            out,
            "  {faint}{line}:{column}{reset}{gap}{color}{level}{reset}{padding}{}",
            message(problem)
        )?;
        match rule {
            Some(rule) => writeln!(out, "  {faint}({}){reset}", rule.name)?,
            None => writeln!(out)?,
        }
    }
    writeln!(out)
}

/// A syntax error has its rule's name in its message.
fn message(Problem { rule, message, .. }: &Problem) -> Cow<'_, str> {
    match rule {
        None => without_log_commands(&format!("syntax error: {message} (syntax)")).into(),
        Some(_) if message.contains('#') => without_log_commands(message).into(),
        Some(_) => message.into(),
    }
}
