//! The grammars that a configuration or a flag names.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{Files, Format, files::Cache, text::Source};
use lint::rules::syntax::grammar_mistake;
use semi_index::Grammar;

use super::ConfigError;
use crate::disk;

/// A built-in grammar's name, or a file. It is read when first used.
#[derive(Debug)]
pub struct NamedGrammar {
    name: String,
    path: PathBuf,
    format: Cache<(), Result<Format, ConfigError>>,
}

impl NamedGrammar {
    pub fn new(name: &str, folder: &Path) -> NamedGrammar {
        NamedGrammar {
            name: name.to_owned(),
            path: disk::absolute(&folder.join(name)),
            format: Cache::default(),
        }
    }

    pub fn format(&self, files: &Files) -> Result<Format, ConfigError> {
        let load = |files: &Files| {
            Grammar::builtin(&self.name)
                .map_or_else(|| self.read(files), Ok)
                .map(|grammar| Format::Grammar(Arc::new(grammar)))
        };
        self.format.get(files, &(), load)
    }

    fn read(&self, files: &Files) -> Result<Grammar, ConfigError> {
        let unreadable = |error| {
            ConfigError::new(
                &self.path,
                "",
                0,
                format!("{error}; expected a grammar file, or the name `ini` or `env`"),
            )
        };
        let source = Source::flat(files.read(&self.path).map_err(unreadable)?);
        let text = source.string(0..usize::MAX);
        Grammar::new(&text).map_err(|error| {
            ConfigError::new(
                &self.path,
                &text,
                error.range().start,
                grammar_mistake(&error).message,
            )
        })
    }
}
