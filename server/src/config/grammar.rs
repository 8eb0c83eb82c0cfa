//! The grammars that a configuration or a flag names.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use semi_index::Grammar;

use super::ConfigError;
use crate::{
    analysis::{Format, findings::grammar_mistake, text::Source},
    files,
};

/// A built-in grammar's name, or a file. It is read when first used.
#[derive(Debug)]
pub(crate) struct NamedGrammar {
    name: String,
    pub(crate) path: PathBuf,
    format: OnceLock<Result<Format, ConfigError>>,
}

impl NamedGrammar {
    pub(crate) fn new(name: &str, folder: &Path) -> NamedGrammar {
        NamedGrammar {
            name: name.to_owned(),
            path: files::absolute(&folder.join(name)),
            format: OnceLock::new(),
        }
    }

    pub(crate) fn format(&self) -> Result<Format, ConfigError> {
        let load = || {
            Grammar::builtin(&self.name)
                .map_or_else(|| self.read(), Ok)
                .map(|grammar| Format::Grammar(Arc::new(grammar)))
        };
        self.format.get_or_init(load).clone()
    }

    fn read(&self) -> Result<Grammar, ConfigError> {
        let unreadable = |error| {
            ConfigError::new(
                &self.path,
                "",
                0,
                format!("{error}; expected a grammar file, or the name `ini` or `env`"),
            )
        };
        let source = Source::flat(files::read(&self.path).map_err(unreadable)?);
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
