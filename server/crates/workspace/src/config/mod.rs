//! `semi-ls.toml`: the nearest one above a file applies to it.

mod format_table;
mod grammar;
mod json_schema;
mod parse;

use std::{
    ffi::OsString,
    io,
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{
    Files, Globs, LanguageName,
    files::{Cache, Settings},
    paths::folders_above,
    table::{Header, TableSettings},
    text::{Source, Unit},
};
pub use grammar::NamedGrammar;
use ignore::gitignore::Gitignore;
pub use json_schema::json_schema;
use lint::Policy;
use schema::Mapping;
use semi_index::Language;

use self::format_table::FormatTable;
pub(crate) use self::format_table::toml_to_json;
use crate::yamllint::StyleConfig;

pub const FILE_NAME: &str = "semi-ls.toml";

#[derive(Debug, Default)]
pub struct Config {
    /// The folder that its paths and globs start from.
    root: PathBuf,
    exclude: Option<Gitignore>,
    policy: Policy,
    /// What the key `yamllint` says: `Some(None)` if it is `false`.
    yamllint: Option<Option<StyleConfig>>,
    pub schemas: Vec<Mapping>,
    /// The values of the keys that domains add.
    pub(crate) settings: Settings,
    languages: Vec<(Globs, LanguageName)>,
    grammars: Vec<(Globs, NamedGrammar)>,
    tables: Vec<(Globs, TableLayout)>,
    pub(crate) format: Option<FormatTable>,
}

#[derive(Clone, Copy, Debug, Default)]
struct TableLayout {
    delimiter: Option<u8>,
    header: Header,
}

/// A mistake in a configuration, with its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}:{line}:{column}: {message}", path.display())]
pub struct ConfigError {
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl ConfigError {
    pub(crate) fn new(path: &Path, text: &str, offset: usize, message: String) -> ConfigError {
        let start = Source::flat(text).position(offset, Unit::Char);
        ConfigError {
            path: path.to_owned(),
            line: start.line + 1,
            column: start.column + 1,
            message,
        }
    }
}

type Loaded = Result<Arc<Config>, ConfigError>;

/// Finds the configuration of each folder once. A path's text hashes several times as fast as the path.
#[derive(Debug, Default)]
pub(crate) struct Configs(Cache<OsString, Loaded>);

impl Config {
    /// The rules for the file at `path`. `style` takes the place of the key `yamllint`; see
    /// [`StyleConfig::apply_in_project`] for `is_named`.
    pub fn policy(&self, path: &Path, is_named: bool, style: Option<&StyleConfig>) -> Policy {
        let mut policy = self.policy.clone();
        if let Some(style) = style.or_else(|| self.yamllint.as_ref()?.as_ref()) {
            style.apply_in_project(path, is_named, &mut policy);
        }
        policy
    }

    /// Whether the key `yamllint` is there, which wins over an editor's setting.
    pub fn settles_style(&self) -> bool {
        self.yamllint.is_some()
    }

    pub fn excludes(&self, path: &Path, is_folder: bool) -> bool {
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

    /// Whether `[tables]` has an entry for a file, which makes any file a table.
    pub(crate) fn is_table(&self, path: &Path) -> bool {
        self.last_match(&self.tables, path).is_some()
    }

    pub(crate) fn table_settings(&self, path: &Path, language: Language) -> TableSettings {
        let TableLayout { delimiter, header } =
            self.last_match(&self.tables, path).copied().unwrap_or_default();
        TableSettings { language, delimiter, header }
    }

    fn last_match<'a, T>(&self, table: &'a [(Globs, T)], path: &Path) -> Option<&'a T> {
        let relative = path.strip_prefix(&self.root).ok()?;
        table.iter().rfind(|(globs, _)| globs.matches(relative)).map(|(_, value)| value)
    }
}

impl Configs {
    pub(crate) fn for_file(&self, files: &Files, path: &Path) -> Loaded {
        let Some(folder) = folders_above(path).next() else { return Ok(Arc::default()) };
        self.0.get(files, folder.as_os_str(), |files| {
            let own = folder.join(FILE_NAME);
            if files.is_file(&own) { load(files, &own) } else { self.for_file(files, folder) }
        })
    }
}

fn load(files: &Files, path: &Path) -> Loaded {
    tracing::info!(?path, "reading the configuration");
    let text = files.read(path).and_then(|text| {
        String::from_utf8(text).map_err(|_| io::Error::other("the file is not UTF-8"))
    });
    match text {
        Ok(text) => parse::config(files, &text, path).map(Arc::new),
        Err(error) => Err(ConfigError::new(path, "", 0, error.to_string())),
    }
}
