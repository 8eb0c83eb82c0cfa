//! Whether a file is formatted, and with which options.
//!
//! For each option, `semi-ls.toml` wins over prettier's configuration, and that over
//! `.editorconfig`. The editor's options count only where the project sets none, so that the editor
//! agrees with `--fmt`.

mod editorconfig;
mod prettier;

use std::{
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

use base::{
    Files,
    files::{Cache, Dependency},
    paths::folders_above,
};
use editorconfig::EditorConfig;
use format::{JsonStyle, Options, Setting};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use prettier::PrettierConfig;

use crate::{
    Workspace,
    config::{Config, ConfigError},
    disk::VERSION_CONTROL_FOLDERS,
};

/// Finds the configuration files of each folder once.
#[derive(Default)]
pub(crate) struct Folders(Cache<PathBuf, Arc<Folder>>);

/// The configuration files that apply to the files in one folder.
#[derive(Clone, Default)]
struct Folder {
    /// The nearest.
    prettier: Option<Result<Arc<PrettierConfig>, ConfigError>>,
    /// From the repository's root inwards.
    editorconfigs: Vec<Result<Arc<EditorConfig>, ConfigError>>,
    ignores: Vec<Result<Arc<Gitignore>, ConfigError>>,
}

/// Tells which files a folder has. One listing is cheaper than asking for twenty names.
struct Listing<'a> {
    files: &'a Files,
    folder: &'a Path,
    /// The names that may be those of configuration files. `None` if the folder cannot be listed.
    names: Option<Vec<OsString>>,
}

impl Workspace {
    /// The options for the file at `path`, whose `semi-ls.toml` is `config`. `None` if the project
    /// wants the file left as it is.
    pub fn format_options(
        &self,
        files: &Files,
        config: &Config,
        path: &Path,
        from_editor: &[Setting],
    ) -> Result<Option<Options>, ConfigError> {
        let (folder, own) = (self.format_configs.around(files, path), config.format.as_ref());
        if config.excludes(path, false) || own.is_some_and(|own| own.excludes(path)) {
            return Ok(None);
        }
        for ignore in &folder.ignores {
            if is_ignored(&*ignore.clone()?, path) {
                return Ok(None);
            }
        }
        let editorconfigs = folder.editorconfigs.iter().cloned().collect::<Result<Vec<_>, _>>()?;
        let mut settings = editorconfig::settings_for(&editorconfigs, path);
        match &folder.prettier {
            Some(Ok(prettier)) => settings.extend(prettier.settings_for(path)),
            // A `[format]` table is the way around a configuration that only prettier can read.
            Some(Err(error)) if own.is_none() => return Err(error.clone()),
            None if own.is_none() && settings.is_empty() => settings.extend(from_editor),
            _ => {}
        }
        settings.extend(own.into_iter().flat_map(|own| own.settings_for(path)));

        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut options =
            Options { json_style: JsonStyle::for_file_name(&name), ..Options::default() };
        settings.into_iter().for_each(|setting| setting.apply(&mut options));
        Ok(Some(options))
    }
}

impl Folders {
    /// What applies to the file or folder at `path`.
    fn around(&self, files: &Files, path: &Path) -> Arc<Folder> {
        let Some(folder) = folders_above(path).next() else { return Arc::default() };
        self.0.get(files, folder, |files| {
            let (listing, mut found) = (Listing::new(files, folder), self.around(files, folder));
            if listing.is_repository() {
                found = Arc::new(Folder { prettier: found.prettier.clone(), ..Folder::default() });
            }
            let mut candidates = prettier::FILE_NAMES.iter().filter_map(|name| listing.find(name));
            if let Some(own) = candidates.find_map(|path| prettier::load(files, &path).transpose())
            {
                Arc::make_mut(&mut found).prettier = Some(own.map(Arc::new));
            }
            if let Some(path) = listing.find(".editorconfig") {
                let own = editorconfig::load(files, &path).map(Arc::new);
                let all = &mut Arc::make_mut(&mut found).editorconfigs;
                if own.as_ref().is_ok_and(|own| own.is_root) {
                    all.clear();
                }
                all.push(own);
            }
            if let Some(path) = listing.find(".prettierignore") {
                Arc::make_mut(&mut found).ignores.push(load_ignore(files, folder, &path));
            }
            found
        })
    }
}

impl<'a> Listing<'a> {
    fn new(files: &'a Files, folder: &'a Path) -> Listing<'a> {
        let is_candidate = |name: &OsString| matches!(name.as_encoded_bytes(), [b'.' | b'p', ..]);
        let names = folder.read_dir().ok().map(|entries| {
            entries.flatten().map(|entry| entry.file_name()).filter(is_candidate).collect()
        });
        Listing { files, folder, names }
    }

    fn may_have(&self, name: &str) -> bool {
        self.names.as_ref().is_none_or(|names| names.iter().any(|listed| listed == name))
    }

    fn find(&self, name: &str) -> Option<PathBuf> {
        self.files.depend_on(|| Dependency::Disk(self.folder.join(name)));
        self.may_have(name).then(|| self.folder.join(name)).filter(|path| self.files.is_file(path))
    }

    fn is_repository(&self) -> bool {
        let has = |name: &&str| self.may_have(name) && self.folder.join(name).exists();
        VERSION_CONTROL_FOLDERS.iter().any(has)
    }
}

/// As for git, no pattern brings back a file whose folder is ignored.
fn is_ignored(patterns: &Gitignore, path: &Path) -> bool {
    let mut below_root = path.ancestors().take_while(|&above| above != patterns.path());
    below_root.any(|above| patterns.matched(above, above != path).is_ignore())
}

fn load_ignore(files: &Files, folder: &Path, path: &Path) -> Result<Arc<Gitignore>, ConfigError> {
    let mut builder = GitignoreBuilder::new(folder);
    for line in read(files, path)?.lines() {
        // As for git, a line that is no valid pattern matches nothing.
        let _ = builder.add_line(None, line);
    }
    let built = builder.build().map_err(|error| ConfigError::new(path, "", 0, error.to_string()));
    built.map(Arc::new)
}

fn read(files: &Files, path: &Path) -> Result<String, ConfigError> {
    tracing::info!(?path, "reading the formatter's configuration");
    let bytes =
        files.read(path).map_err(|error| ConfigError::new(path, "", 0, error.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
