//! Reads the text of a `semi-ls.toml`. Each mistake is placed, and a near miss gets a suggestion.

use std::{ops::Range, path::Path};

use clap::ValueEnum;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::{
    Spanned,
    de::{DeString, DeTable, DeValue},
};

use super::{Config, ConfigError, Globs};
use crate::{
    analysis::{
        findings::Severity,
        text::{Source, Unit, suggest},
    },
    files::LanguageName,
};

/// The version of the format, which a file may state.
const VERSION: &str = "1";

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;
type Parsed<T> = Result<T, (Range<usize>, String)>;

pub(super) fn config(text: &str, path: &Path) -> Result<Config, ConfigError> {
    let table = DeTable::parse(text)
        .map_err(|error| (error.span().unwrap_or_default(), error.message().to_owned()));
    table.and_then(|table| settings(table.get_ref(), path.parent().unwrap_or(path))).map_err(
        |(span, message)| {
            let start = Source::flat(text).position(span.start, Unit::Char);
            ConfigError {
                path: path.to_owned(),
                line: start.line + 1,
                column: start.column + 1,
                message,
            }
        },
    )
}

fn settings(table: &DeTable<'_>, root: &Path) -> Parsed<Config> {
    let mut config = Config { root: root.to_owned(), ..Config::default() };
    for (key, value) in table {
        match one_of(
            "key",
            key.get_ref(),
            key.span(),
            &["version", "exclude", "rules", "languages"],
        )? {
            "version"
                if value
                    .get_ref()
                    .as_integer()
                    .is_some_and(|version| version.as_str() == VERSION) => {}
            "version" => {
                return Err((
                    value.span(),
                    format!("this semi-ls reads version {VERSION} of the format"),
                ));
            }
            "exclude" => config.exclude = Some(exclude(value, root)?),
            "rules" => {
                for (name, value) in entries(value)? {
                    config.policy.set(
                        name.get_ref().parse().map_err(|error| (name.span(), error))?,
                        severity(value)?,
                    );
                }
            }
            _ => config.languages = by_glob(value, language)?,
        }
    }
    Ok(config)
}

fn exclude(value: &Value<'_>, root: &Path) -> Parsed<Gitignore> {
    let mut builder = GitignoreBuilder::new(root);
    for pattern in list(value) {
        let line = string(pattern)?;
        let line = line.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(line);
        builder.add_line(None, line).map_err(|error| (pattern.span(), error.to_string()))?;
    }
    builder.build().map_err(|error| (value.span(), error.to_string()))
}

fn severity(value: &Value<'_>) -> Parsed<Option<Severity>> {
    Ok(
        match one_of(
            "severity",
            string(value)?,
            value.span(),
            &["error", "warning", "hint", "off"],
        )? {
            "error" => Some(Severity::Error),
            "warning" => Some(Severity::Warning),
            "hint" => Some(Severity::Hint),
            _ => None,
        },
    )
}

fn language(value: &Value<'_>) -> Parsed<LanguageName> {
    let names: Vec<_> =
        LanguageName::value_variants().iter().map(|language| language.name()).collect();
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let name = one_of("language", string(value)?, value.span(), &names)?;
    LanguageName::from_str(name, false).map_err(|error| (value.span(), error))
}

/// A table whose keys are globs.
fn by_glob<T>(
    value: &Value<'_>,
    read: impl Fn(&Value<'_>) -> Parsed<T>,
) -> Parsed<Vec<(Globs, T)>> {
    let entry = |(glob, value): (&Key<'_>, _)| {
        Ok((
            Globs::rooted(glob.get_ref()).map_err(|error| (glob.span(), error.to_string()))?,
            read(value)?,
        ))
    };
    entries(value)?.iter().map(entry).collect()
}

fn one_of<'a>(what: &str, word: &'a str, span: Range<usize>, known: &[&str]) -> Parsed<&'a str> {
    if known.contains(&word) {
        return Ok(word);
    }
    let hint = Some(suggest(word, known.iter().copied())).filter(|hint| !hint.is_empty());
    let hint = hint.unwrap_or_else(|| format!("; expected one of `{}`", known.join("`, `")));
    Err((span, format!("unknown {what} `{word}`{hint}")))
}

fn entries<'a, 'i>(value: &'a Value<'i>) -> Parsed<&'a DeTable<'i>> {
    value.get_ref().as_table().ok_or_else(|| (value.span(), "expected a table".to_owned()))
}

/// One value stands for a list of one.
fn list<'a, 'i>(value: &'a Value<'i>) -> &'a [Value<'i>] {
    value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array)
}

fn string<'a>(value: &'a Value<'_>) -> Parsed<&'a str> {
    value.get_ref().as_str().ok_or_else(|| (value.span(), "expected a string".to_owned()))
}
