//! `semi-ls.toml`: the nearest one above a file applies to it.

mod globs;
mod grammar;
mod parse;

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

pub(crate) use globs::Globs;
pub(crate) use grammar::NamedGrammar;
use ignore::gitignore::Gitignore;
use semi_index::Language;

use crate::{
    analysis::{
        Format,
        findings::Policy,
        schema::Mapping,
        table::{Header, TableSettings},
        text::{Source, Unit},
    },
    files::{self, LanguageName},
};

pub(crate) const FILE_NAME: &str = "semi-ls.toml";

#[derive(Debug, Default)]
pub(crate) struct Config {
    /// The folder that its paths and globs start from.
    root: PathBuf,
    exclude: Option<Gitignore>,
    pub(crate) policy: Policy,
    pub(crate) schemas: Vec<Mapping>,
    languages: Vec<(Globs, LanguageName)>,
    grammars: Vec<(Globs, NamedGrammar)>,
    /// The delimiter and the header.
    tables: Vec<(Globs, (Option<u8>, Header))>,
}

/// A mistake in a configuration, with its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}:{line}:{column}: {message}", path.display())]
pub(crate) struct ConfigError {
    pub(crate) path: PathBuf,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) message: String,
}

impl ConfigError {
    fn new(path: &Path, text: &str, offset: usize, message: String) -> ConfigError {
        let start = Source::flat(text).position(offset, Unit::Char);
        ConfigError {
            path: path.to_owned(),
            line: start.line + 1,
            column: start.column + 1,
            message,
        }
    }
}

pub(crate) type Loaded = Result<Arc<Config>, ConfigError>;

/// Finds the configuration of each folder once.
#[derive(Debug, Default)]
pub(crate) struct Configs(Mutex<HashMap<PathBuf, Loaded>>);

impl Config {
    pub(crate) fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        let exclude = self.exclude.as_ref().filter(|_| path.starts_with(&self.root));
        exclude
            .is_some_and(|exclude| exclude.matched_path_or_any_parents(path, is_folder).is_ignore())
    }

    /// The grammar that `[grammars]` gives a file, which wins over any language.
    pub(crate) fn grammar(&self, path: &Path) -> Option<&NamedGrammar> {
        self.last_match(&self.grammars, path)
    }

    /// The language that `[languages]` gives a file.
    pub(crate) fn mapped_language(&self, path: &Path) -> Option<LanguageName> {
        self.last_match(&self.languages, path).copied()
    }

    /// That, or else the one that its name tells. An entry in `[tables]` makes any file a table.
    pub(crate) fn language(&self, path: &Path) -> Option<LanguageName> {
        let as_table = || self.last_match(&self.tables, path).map(|_| LanguageName::Csv);
        self.mapped_language(path).or_else(|| files::detect(path)).or_else(as_table)
    }

    /// How to read a file that is in `language`.
    pub(crate) fn format(&self, path: &Path, language: LanguageName) -> Format {
        let table = |language| {
            let (delimiter, header) =
                self.last_match(&self.tables, path).copied().unwrap_or_default();
            Format::Table(TableSettings { language, delimiter, header })
        };
        match language {
            LanguageName::Yaml => Format::Language(Language::Yaml),
            LanguageName::Helm => Format::Language(Language::Helm),
            LanguageName::Json => Format::Language(Language::Json),
            LanguageName::Jsonc => Format::Language(Language::Jsonc),
            LanguageName::Jsonl => Format::Language(Language::JsonLines),
            LanguageName::Csv => table(Language::Csv),
            LanguageName::Tsv => table(Language::Tsv),
            LanguageName::Psv => table(Language::Psv),
            LanguageName::Ixml => Format::Ixml,
        }
    }

    fn last_match<'a, T>(&self, table: &'a [(Globs, T)], path: &Path) -> Option<&'a T> {
        let relative = path.strip_prefix(&self.root).ok()?;
        table.iter().rfind(|(globs, _)| globs.matches(relative)).map(|(_, value)| value)
    }
}

impl Configs {
    /// `path` is absolute.
    pub(crate) fn for_file(&self, path: &Path) -> Loaded {
        let mut known = crate::lock(&self.0);
        let mut passed = Vec::new();
        let found = path.ancestors().skip(1).find_map(|folder| {
            known.get(folder).cloned().or_else(|| {
                passed.push(folder.to_owned());
                load(folder)
            })
        });
        let loaded = found.unwrap_or_else(|| Ok(Arc::default()));
        known.extend(passed.into_iter().map(|folder| (folder, loaded.clone())));
        loaded
    }
}

fn load(folder: &Path) -> Option<Loaded> {
    let path = folder.join(FILE_NAME);
    let text = path.is_file().then(|| files::read(&path))?;
    let text = text.and_then(|text| {
        String::from_utf8(text).map_err(|_| io::Error::other("the file is not UTF-8"))
    });
    Some(match text {
        Ok(text) => parse::config(&text, &path).map(Arc::new),
        Err(error) => Err(ConfigError::new(&path, "", 0, error.to_string())),
    })
}
