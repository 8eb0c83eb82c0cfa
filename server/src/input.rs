//! The files and streams that a command reads, and what it reads them as.

use std::{
    convert::Infallible,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{Files, Format, LanguageName, files::Settings};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use workspace::{
    Network, View, Workspace,
    config::{Config, NamedGrammar},
    disk,
    encoding::{Decoder, Legacy},
    language::{Detected, Hint, detect},
};

pub(crate) const STDIN: &str = "-";

/// The flags that say what to read the input as.
#[derive(Debug, Default, clap::Args)]
pub(crate) struct InputOptions {
    /// Read the input as this, whatever its name
    #[arg(long, ignore_case = true, value_parser = language())]
    pub(crate) language: Option<LanguageName>,

    /// Read the files with this Invisible XML grammar, or the built-in `ini` or `env`
    #[arg(long, value_name = "FILE_OR_NAME", value_parser = grammar, conflicts_with = "language")]
    pub(crate) grammar: Option<Arc<NamedGrammar>>,

    /// Give standard input this file's language, configuration and name
    #[arg(long, value_name = "PATH")]
    pub(crate) stdin_filename: Option<PathBuf>,
}

/// Turns paths into [`Input`]s.
pub(crate) struct Loader<'a> {
    pub(crate) options: &'a InputOptions,
    pub(crate) workspace: Arc<Workspace>,
    pub(crate) files: Files,
}

#[derive(Clone, Debug)]
pub(crate) struct Input {
    /// As the user gave it.
    pub(crate) path: PathBuf,
    pub(crate) absolute: Arc<Path>,
    /// Unknown for standard input.
    pub(crate) size: Option<u64>,
    pub(crate) format: Format,
    pub(crate) config: Arc<Config>,
    /// Stands in for standard input, once that has been read.
    pub(crate) piped: Option<Arc<[u8]>>,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(options: &'a InputOptions, network: Network) -> Loader<'a> {
        Loader::with_settings(options, network, Settings::default())
    }

    /// Like [`Loader::new`], with the domains' `settings` from the command line.
    pub(crate) fn with_settings(
        options: &'a InputOptions,
        network: Network,
        settings: Settings,
    ) -> Loader<'a> {
        let workspace = Arc::default();
        let files = Files::new(View::fixed(&workspace, network).with_settings(settings));
        Loader { options, files, workspace }
    }

    pub(crate) fn config(&self, absolute: &Path) -> Result<Arc<Config>, String> {
        self.workspace.config(&self.files, absolute).map_err(|error| error.to_string())
    }

    /// A file that the user named. It is an error if it cannot be read.
    pub(crate) fn named(&self, path: &Path) -> Result<Input, String> {
        let is_stdin = path == Path::new(STDIN);
        let path = self.options.stdin_filename.as_deref().filter(|_| is_stdin).unwrap_or(path);
        let error = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
        let absolute = disk::absolute(path);
        let config = self.config(&absolute)?;
        let (size, fallback) = if is_stdin {
            (None, Hint::Default(LanguageName::Yaml))
        } else {
            let metadata = path.metadata().map_err(|cause| error(&cause))?;
            if !metadata.is_file() {
                return Err(error(
                    &"not a regular file; to check a pipe, give it as standard input with `-`",
                ));
            }
            (Some(metadata.len()), Hint::None)
        };
        let format = match &self.options.grammar {
            Some(grammar) => grammar.format(&self.files).map_err(|error| error.to_string())?,
            None => self
                .detect(&config, &absolute, self.options.language.map_or(fallback, Hint::Forced))?
                .ok_or_else(|| {
                    error(&"the name does not tell the language; give it with --language")
                })?,
        };
        Ok(Input {
            path: path.to_owned(),
            absolute: absolute.into(),
            size,
            format,
            config,
            piped: None,
        })
    }

    /// A file in a folder. `None` if it is not one to check.
    pub(crate) fn found(
        &self,
        path: &Path,
        absolute: PathBuf,
        config: Arc<Config>,
    ) -> Result<Option<Input>, String> {
        let hint = self.options.language.map_or(Hint::None, Hint::Dialect);
        let Some(format) = self.detect(&config, &absolute, hint)? else { return Ok(None) };
        let metadata = path.metadata().map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(metadata.is_file().then(|| Input {
            path: path.to_owned(),
            absolute: absolute.into(),
            size: Some(metadata.len()),
            format,
            config,
            piped: None,
        }))
    }

    fn detect(&self, config: &Config, path: &Path, hint: Hint) -> Result<Option<Format>, String> {
        let detected =
            detect(&self.files, config, path, hint).map_err(|error| error.to_string())?;
        Ok(detected.map(|Detected { format, name, reason }| {
            tracing::info!(?path, "reading as {name}, chosen by {reason}");
            format
        }))
    }
}

impl Input {
    /// Only a table is read in a legacy code page, in the way that `legacy` says.
    pub(crate) fn open(&self, legacy: Legacy) -> Result<Decoder<Box<dyn Read>>, String> {
        let reader: Box<dyn Read> = match (self.size, &self.piped) {
            (None, Some(text)) => Box::new(io::Cursor::new(Arc::clone(text))),
            (None, None) => Box::new(io::stdin().lock()),
            (Some(size), _) => {
                Box::new(disk::open(&self.path, size).map_err(|error| self.unreadable(&error))?)
            }
        };
        let legacy = if matches!(self.format, Format::Table(_)) { legacy } else { Legacy::Keep };
        Decoder::new(reader, legacy).map_err(|error| self.unreadable(&error))
    }

    /// All the bytes, as they are stored.
    pub(crate) fn read_bytes(&self) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::with_capacity(self.size.map_or(0, |size| size as usize + 1));
        let result = match self.size {
            None => io::stdin().lock().read_to_end(&mut bytes),
            // Through `take`, the file is not asked for its size again.
            Some(_) => {
                File::open(&self.path).and_then(|file| file.take(u64::MAX).read_to_end(&mut bytes))
            }
        };
        result.map(|_| bytes).map_err(|error| self.unreadable(&error))
    }

    pub(crate) fn unreadable(&self, error: &io::Error) -> String {
        format!("{}: {error}", self.name())
    }

    /// What reports call the input.
    pub(crate) fn name(&self) -> String {
        let name = self.path.strip_prefix(".").unwrap_or(&self.path).to_string_lossy();
        if cfg!(windows) { name.replace('\\', "/") } else { name.into_owned() }
    }
}

fn language() -> impl TypedValueParser<Value = LanguageName> {
    PossibleValuesParser::new(LanguageName::names()).try_map(|name| name.parse::<LanguageName>())
}

fn grammar(name: &str) -> Result<Arc<NamedGrammar>, Infallible> {
    Ok(Arc::new(NamedGrammar::new(name, Path::new("."))))
}
