//! Reads the text of a `semi-ls.toml`. Each mistake is placed, and a near miss gets a suggestion.

use std::{ops::Range, path::Path};

use base::{
    Files, Globs, LanguageName, Rule, Severity, paths, rule::Options, table::Header, text::suggest,
};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use lint::{Policy, rules};
use schema::{Locator, Mapping};
use toml::{
    Spanned,
    de::{DeString, DeTable, DeValue},
};

use super::{
    Config, ConfigError, FormatTable, NamedGrammar, TableLayout, json_schema::KEYS, toml_to_json,
};
use crate::yamllint::StyleConfig;

/// The version of the format, which a file may state.
pub(super) const VERSION: u32 = 1;
pub(super) const SEVERITIES: [&str; 4] = ["error", "warning", "hint", "off"];

type Key<'a> = Spanned<DeString<'a>>;
pub(super) type Value<'a> = Spanned<DeValue<'a>>;
pub(super) type Parsed<T> = Result<T, (Range<usize>, String)>;

pub(super) fn config(files: &Files, text: &str, path: &Path) -> Result<Config, ConfigError> {
    let table = DeTable::parse(text)
        .map_err(|error| (error.span().unwrap_or_default(), error.message().to_owned()));
    let placed =
        |(span, message): (Range<usize>, String)| ConfigError::new(path, text, span.start, message);
    let (table, root) = (table.map_err(placed)?, path.parent().unwrap_or(path));
    let mut config = settings(table.get_ref(), root).map_err(placed)?;
    if let Some(value) = table.get_ref().get("yamllint") {
        let load = |file| StyleConfig::load(files, file, root);
        config.yamllint = Some(match value.get_ref() {
            DeValue::Boolean(is_on) => is_on.then(|| load(None)).transpose()?,
            DeValue::String(file) => Some(load(Some(Path::new(&**file)))?),
            _ => return Err(placed((value.span(), "expected `true`, `false` or a path".into()))),
        });
    }
    Ok(config)
}

fn settings(table: &DeTable<'_>, root: &Path) -> Parsed<Config> {
    let mut config = Config { root: root.to_owned(), ..Config::default() };
    let of_domains = || domains::ALL.iter().flat_map(|domain| domain.settings());
    let keys: Vec<_> =
        KEYS.iter().map(|&(key, ..)| key).chain(of_domains().map(|setting| setting.key)).collect();
    for (key, value) in table {
        if let Some(setting) = of_domains().find(|setting| setting.key == key.get_ref()) {
            let result = config.settings.set(setting, string(value)?, root);
            result.map_err(|error| (value.span(), error))?;
            continue;
        }
        match one_of("key", key.get_ref(), key.span(), &keys)? {
            "version" => version(value)?,
            "exclude" => config.exclude = Some(exclude(value, root)?),
            "rules" => {
                for (name, value) in entries(value)? {
                    let rule =
                        rules::named(name.get_ref()).map_err(|error| (name.span(), error))?;
                    set_rule(rule, value, &mut config.policy)?;
                }
            }
            "languages" => config.languages = by_glob(value, language)?,
            "schemas" => {
                for (name, globs) in entries(value)? {
                    config.schemas.push(mapping(name, globs, root)?);
                }
            }
            "format" => config.format = Some(FormatTable::parse(value, root)?),
            "tables" => config.tables = by_glob(value, table_layout)?,
            "grammars" => {
                config.grammars = by_glob(value, |name| Ok(NamedGrammar::new(string(name)?, root)))?
            }
            // It names another file, whose mistakes have places of their own.
            "yamllint" => {}
            other => unreachable!("`{other}` is among the keys, but is not read"),
        }
    }
    Ok(config)
}

fn version(value: &Value<'_>) -> Parsed<()> {
    match value.get_ref().as_integer() {
        Some(version) if version.as_str() == VERSION.to_string() => Ok(()),
        _ => Err((value.span(), format!("this semi-ls reads version {VERSION} of the format"))),
    }
}

pub(super) fn exclude(value: &Value<'_>, root: &Path) -> Parsed<Gitignore> {
    let mut builder = GitignoreBuilder::new(root);
    for pattern in list(value) {
        let line = &*paths::with_slashes(string(pattern)?);
        let line = line.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(line);
        builder.add_line(None, line).map_err(|error| (pattern.span(), error.to_string()))?;
    }
    builder.build().map_err(|error| (value.span(), error.to_string()))
}

/// A rule takes a severity, or a table of its `level` and its options.
fn set_rule(rule: &'static Rule, value: &Value<'_>, policy: &mut Policy) -> Parsed<()> {
    let Some(table) = value.get_ref().as_table() else {
        policy.set(rule, severity(value)?);
        return Ok(());
    };
    let (mut options, mut level) =
        (Options::defaults(rule), rule.severity.or(Some(Severity::Error)));
    for (key, value) in table {
        match &**key.get_ref() {
            "level" => level = severity(value)?,
            name => options
                .set(rule, name, &toml_to_json(value.get_ref()))
                .map_err(|error| (key.span(), error))?,
        }
    }
    if let Some(conflict) = rule.conflict.and_then(|conflict| conflict(&options)) {
        return Err((value.span(), conflict.to_owned()));
    }
    policy.set(rule, level);
    policy.set_options(rule, options.into());
    Ok(())
}

fn severity(value: &Value<'_>) -> Parsed<Option<Severity>> {
    Ok(match one_of("severity", string(value)?, value.span(), &SEVERITIES)? {
        "error" => Some(Severity::Error),
        "warning" => Some(Severity::Warning),
        "hint" => Some(Severity::Hint),
        _ => None,
    })
}

fn language(value: &Value<'_>) -> Parsed<LanguageName> {
    let names: Vec<_> = LanguageName::names().collect();
    let name = one_of("language", string(value)?, value.span(), &names)?;
    name.parse().map_err(|error| (value.span(), error))
}

fn mapping(name: &Key<'_>, globs: &Value<'_>, root: &Path) -> Parsed<Mapping> {
    let patterns = list(globs).iter().map(string).collect::<Parsed<Vec<_>>>()?;
    let globs = Globs::rooted(patterns).map_err(|error| (globs.span(), error.to_string()))?;
    Ok(Mapping {
        globs,
        root: root.to_owned(),
        schema: Locator::new(name.get_ref(), root),
        family: None,
    })
}

fn table_layout(table: &Value<'_>) -> Parsed<TableLayout> {
    let mut layout = TableLayout::default();
    for (key, value) in entries(table)? {
        match one_of("key", key.get_ref(), key.span(), &["delimiter", "header"])? {
            "delimiter" => layout.delimiter = Some(delimiter(value)?),
            _ => layout.header = header(value)?,
        }
    }
    Ok(layout)
}

fn delimiter(value: &Value<'_>) -> Parsed<u8> {
    match string(value)?.as_bytes() {
        &[delimiter] if !b"\"\r\n".contains(&delimiter) => Ok(delimiter),
        _ => Err((
            value.span(),
            "expected one ASCII character other than a quote or a line break".to_owned(),
        )),
    }
}

fn header(value: &Value<'_>) -> Parsed<Header> {
    let line = || value.get_ref().as_integer()?.as_str().parse::<usize>().ok()?.checked_sub(1);
    match value.get_ref() {
        DeValue::Boolean(true) => Ok(Header::Detect),
        DeValue::Boolean(false) => Ok(Header::None),
        _ => line().map(Header::Line).ok_or_else(|| {
            (value.span(), "expected `true`, `false`, or a line from 1 up".to_owned())
        }),
    }
}

/// A table whose keys are globs.
pub(super) fn by_glob<T>(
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

pub(super) fn one_of<'a>(
    what: &str,
    word: &'a str,
    span: Range<usize>,
    known: &[&str],
) -> Parsed<&'a str> {
    if known.contains(&word) {
        return Ok(word);
    }
    let hint = Some(suggest(word, known.iter().copied())).filter(|hint| !hint.is_empty());
    let hint = hint.unwrap_or_else(|| format!("; expected one of `{}`", known.join("`, `")));
    Err((span, format!("unknown {what} `{word}`{hint}")))
}

pub(super) fn entries<'a, 'i>(value: &'a Value<'i>) -> Parsed<&'a DeTable<'i>> {
    value.get_ref().as_table().ok_or_else(|| (value.span(), "expected a table".to_owned()))
}

/// One value stands for a list of one.
fn list<'a, 'i>(value: &'a Value<'i>) -> &'a [Value<'i>] {
    value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array)
}

fn string<'a>(value: &'a Value<'_>) -> Parsed<&'a str> {
    value.get_ref().as_str().ok_or_else(|| (value.span(), "expected a string".to_owned()))
}
