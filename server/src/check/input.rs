//! One file or stream to read, and how.

use std::{
    fs::File,
    io::{self, Read},
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use crate::{
    analysis::Format,
    cli::Args,
    config::{Config, Configs},
    files::LanguageName,
};

const STDIN: &str = "-";

#[derive(Debug)]
pub(crate) struct Input {
    /// As the user gave it.
    pub(super) path: PathBuf,
    pub(crate) absolute: PathBuf,
    /// Unknown for standard input.
    pub(super) size: Option<u64>,
    pub(crate) format: Format,
    pub(crate) config: Arc<Config>,
}

impl Input {
    /// A file that the user named, which must be one that can be read.
    pub(crate) fn named(path: &Path, args: &Args, configs: &Configs) -> Result<Input, String> {
        let trouble = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
        let absolute = absolute(path);
        let config = configs.for_file(&absolute).map_err(|error| error.to_string())?;
        let (size, language) = if path == Path::new(STDIN) {
            (None, Some(LanguageName::Yaml))
        } else {
            let metadata = path.metadata().map_err(|error| trouble(&error))?;
            if !metadata.is_file() {
                return Err(trouble(
                    &"not a regular file; to check a pipe, give it as standard input with `-`",
                ));
            }
            (Some(metadata.len()), config.language(&absolute))
        };
        let language = args.language.or(language).ok_or_else(|| {
            trouble(&"the name does not tell the language; give it with --language")
        })?;
        Ok(Input { path: path.to_owned(), absolute, size, format: config.format(language), config })
    }

    /// A file in a folder, if it is one to check. `--language` chooses among a language's dialects.
    pub(super) fn found(
        path: &Path,
        absolute: PathBuf,
        args: &Args,
        config: Arc<Config>,
    ) -> Option<io::Result<Input>> {
        let own = config.language(&absolute)?;
        let language =
            args.language.filter(|language| language.family() == own.family()).unwrap_or(own);
        let input = |size| Input {
            path: path.to_owned(),
            absolute,
            size: Some(size),
            format: config.format(language),
            config,
        };
        path.metadata()
            .map(|metadata| metadata.is_file().then(|| input(metadata.len())))
            .transpose()
    }

    pub(crate) fn open(&self) -> Result<Box<dyn Read>, String> {
        match self.size {
            None => Ok(Box::new(io::stdin().lock())),
            Some(_) => {
                Ok(Box::new(File::open(&self.path).map_err(|error| self.unreadable(&error))?))
            }
        }
    }

    pub(crate) fn unreadable(&self, error: &io::Error) -> String {
        format!("{}: {error}", self.name())
    }

    /// What reports call it.
    pub(super) fn name(&self) -> String {
        let name = self.path.strip_prefix(".").unwrap_or(&self.path).to_string_lossy();
        if cfg!(windows) { name.replace('\\', "/") } else { name.into_owned() }
    }
}

/// Without `.` and `..`, so that its ancestors are the folders above it. Links are not followed.
pub(super) fn absolute(path: &Path) -> PathBuf {
    let mut absolute = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => drop(absolute.pop()),
            _ => absolute.push(component),
        }
    }
    absolute
}
