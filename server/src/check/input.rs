//! One file or stream to read, and how.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{
    analysis::Format,
    cli::Args,
    config::{Config, Configs},
    files::{self, Decoder, LanguageName, Legacy},
};

const STDIN: &str = "-";

#[derive(Debug)]
pub(crate) struct Input {
    /// As the user gave it.
    pub(super) path: PathBuf,
    pub(crate) absolute: Arc<Path>,
    /// Unknown for standard input.
    pub(super) size: Option<u64>,
    pub(crate) format: Format,
    pub(crate) config: Arc<Config>,
}

impl Input {
    /// A file that the user named, which must be one that can be read.
    pub(crate) fn named(path: &Path, args: &Args, configs: &Configs) -> Result<Input, String> {
        let trouble = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
        let absolute = files::absolute(path);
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
        let format = match (args.grammar(), args.language, config.grammar(&absolute)) {
            (Some(grammar), ..) | (None, None, Some(grammar)) => {
                grammar.format().map_err(|error| error.to_string())?
            }
            (None, forced, _) => {
                let unknown =
                    || trouble(&"the name does not tell the language; give it with --language");
                config.format(&absolute, forced.or(language).ok_or_else(unknown)?)
            }
        };
        Ok(Input { path: path.to_owned(), absolute: absolute.into(), size, format, config })
    }

    /// A file in a folder, if it is one to check. `--language` chooses among a language's dialects.
    pub(super) fn found(
        path: &Path,
        absolute: PathBuf,
        args: &Args,
        config: Arc<Config>,
    ) -> Result<Option<Input>, String> {
        let format = match (config.grammar(&absolute), config.language(&absolute)) {
            (Some(grammar), _) => grammar.format().map_err(|error| error.to_string())?,
            (None, Some(own)) => config.format(
                &absolute,
                args.language.filter(|forced| forced.family() == own.family()).unwrap_or(own),
            ),
            (None, None) => return Ok(None),
        };
        let metadata = path.metadata().map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(metadata.is_file().then(|| Input {
            path: path.to_owned(),
            absolute: absolute.into(),
            size: Some(metadata.len()),
            format,
            config,
        }))
    }

    /// Only a table is read in a legacy code page, in the way that `legacy` says.
    pub(crate) fn open(&self, legacy: Legacy) -> Result<Decoder<Box<dyn Read>>, String> {
        let reader: Box<dyn Read> = match self.size {
            None => Box::new(io::stdin().lock()),
            Some(_) => Box::new(File::open(&self.path).map_err(|error| self.unreadable(&error))?),
        };
        let legacy = if matches!(self.format, Format::Table(_)) { legacy } else { Legacy::Keep };
        Decoder::new(reader, legacy).map_err(|error| self.unreadable(&error))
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
