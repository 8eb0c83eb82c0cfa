//! `semi-ls.toml`: the nearest one above a file applies to it.

mod globs;
mod parse;

use std::{
    collections::HashMap,
    io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

pub(crate) use globs::Globs;
use ignore::gitignore::Gitignore;
use semi_index::Language;

use crate::{
    analysis::{Format, findings::Policy},
    files::{self, LanguageName},
};

pub(crate) const FILE_NAME: &str = "semi-ls.toml";

#[derive(Debug, Default)]
pub(crate) struct Config {
    /// The folder that its paths and globs start from.
    root: PathBuf,
    exclude: Option<Gitignore>,
    pub(crate) policy: Policy,
    languages: Vec<(Globs, LanguageName)>,
}

/// A mistake in a configuration, with its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}:{line}:{column}: {message}", path.display())]
pub(crate) struct ConfigError {
    path: PathBuf,
    line: usize,
    column: usize,
    message: String,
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

    /// The language that `[languages]` gives a file.
    pub(crate) fn mapped_language(&self, path: &Path) -> Option<LanguageName> {
        self.last_match(&self.languages, path).copied()
    }

    /// That, or else the one that its name tells.
    pub(crate) fn language(&self, path: &Path) -> Option<LanguageName> {
        self.mapped_language(path).or_else(|| files::detect(path))
    }

    /// How to read a file that is in `language`.
    pub(crate) fn format(&self, language: LanguageName) -> Format {
        Format::Language(match language {
            LanguageName::Yaml => Language::Yaml,
            LanguageName::Json => Language::Json,
            LanguageName::Jsonc => Language::Jsonc,
            LanguageName::Jsonl => Language::JsonLines,
        })
    }

    fn last_match<'a, T>(&self, table: &'a [(Globs, T)], path: &Path) -> Option<&'a T> {
        let relative = path.strip_prefix(&self.root).ok()?;
        table.iter().rfind(|(globs, _)| globs.matches(relative)).map(|(_, value)| value)
    }
}

impl Configs {
    /// `path` is absolute.
    pub(crate) fn for_file(&self, path: &Path) -> Loaded {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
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
    let text = path.is_file().then(|| std::fs::File::open(&path).and_then(files::read_all))?;
    let text = text.and_then(|text| {
        String::from_utf8(text).map_err(|_| io::Error::other("the file is not UTF-8"))
    });
    Some(match text {
        Ok(text) => parse::config(&text, &path).map(Arc::new),
        Err(error) => Err(ConfigError { path, line: 1, column: 1, message: error.to_string() }),
    })
}
