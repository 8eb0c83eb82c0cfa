//! Reads the text of a `semi-ls.toml`. Each mistake is placed, and a near miss gets a suggestion.

use std::{ops::Range, path::Path};

use clap::ValueEnum;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::{
    Spanned,
    de::{DeString, DeTable, DeValue},
};

use super::{Config, ConfigError, Globs, NamedGrammar};
use crate::{
    analysis::{
        findings::Severity,
        schema::{self, Mapping},
        table::Header,
        text::suggest,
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
    let config = table.and_then(|table| settings(table.get_ref(), path.parent().unwrap_or(path)));
    config.map_err(|(span, message)| ConfigError::new(path, text, span.start, message))
}

fn settings(table: &DeTable<'_>, root: &Path) -> Parsed<Config> {
    let mut config = Config { root: root.to_owned(), ..Config::default() };
    for (key, value) in table {
        match one_of(
            "key",
            key.get_ref(),
            key.span(),
            &["version", "exclude", "rules", "languages", "schemas", "tables", "grammars"],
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
            "languages" => config.languages = by_glob(value, language)?,
            "schemas" => {
                config.schemas = entries(value)?
                    .iter()
                    .map(|(name, globs)| mapping(name, globs, root))
                    .collect::<Parsed<_>>()?
            }
            "tables" => config.tables = by_glob(value, table_layout)?,
            _ => {
                config.grammars = by_glob(value, |name| Ok(NamedGrammar::new(string(name)?, root)))?
            }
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

fn mapping(name: &Key<'_>, globs: &Value<'_>, root: &Path) -> Parsed<Mapping> {
    let patterns = list(globs).iter().map(string).collect::<Parsed<Vec<_>>>()?;
    let globs = Globs::rooted(patterns).map_err(|error| (globs.span(), error.to_string()))?;
    Ok(Mapping { globs, root: root.to_owned(), schema: schema::locator(name.get_ref(), root) })
}

fn table_layout(table: &Value<'_>) -> Parsed<(Option<u8>, Header)> {
    let mut layout = (None, Header::Detect);
    for (key, value) in entries(table)? {
        let line = || value.get_ref().as_integer()?.as_str().parse::<usize>().ok()?.checked_sub(1);
        match (one_of("key", key.get_ref(), key.span(), &["delimiter", "header"])?, value.get_ref())
        {
            ("delimiter", _) => match string(value)?.as_bytes() {
                &[delimiter] if !b"\"\r\n".contains(&delimiter) => layout.0 = Some(delimiter),
                _ => {
                    return Err((
                        value.span(),
                        "expected one ASCII character other than a quote or a line break"
                            .to_owned(),
                    ));
                }
            },
            (_, DeValue::Boolean(has_header)) => {
                layout.1 = if *has_header { Header::Detect } else { Header::None }
            }
            _ => {
                layout.1 = Header::Line(line().ok_or_else(|| {
                    (value.span(), "expected `true`, `false`, or a line from 1 up".to_owned())
                })?)
            }
        }
    }
    Ok(layout)
}

/// A table whose keys are globs.
fn by_glob<T>(
    value: &Value<'_>,
    read: impl Fn(&Value<'_>) -> Parsed<T>,
) -> Parsed<Vec<(Globs, T)>> {
    let entry = |(glob, value): (&Key<'_>, _)| {
        Ok((
            Globs::rooted([&**glob.get_ref()]).map_err(|error| (glob.span(), error.to_string()))?,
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
