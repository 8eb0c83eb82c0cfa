//! yamllint's configuration: where it is found, and which style rules it gives a file.

mod parse;

use std::{
    env,
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use base::{Files, Rule, Severity, paths::normalize, rule::Options};
use ignore::gitignore::Gitignore;
use lint::Policy;

use crate::config::ConfigError;

const FILE_NAMES: [&str; 3] = [".yamllint", ".yamllint.yaml", ".yamllint.yml"];

#[derive(Debug)]
pub struct StyleConfig {
    /// The folder that its patterns start from.
    root: PathBuf,
    /// The names of the files to check in a folder.
    names: Gitignore,
    ignore: Option<Gitignore>,
    /// The rules that are on.
    rules: Vec<RuleSetting>,
}

#[derive(Clone, Debug)]
struct RuleSetting {
    rule: &'static Rule,
    severity: Severity,
    options: Arc<Options>,
    ignore: Option<Gitignore>,
}

impl StyleConfig {
    /// The configuration in `file`, or else the one that yamllint would find if it ran in `folder`.
    /// The paths in it start from `folder`, or from the folder above it that it is found in.
    pub fn load(
        files: &Files,
        file: Option<&Path>,
        folder: &Path,
    ) -> Result<StyleConfig, ConfigError> {
        if let Some(file) = file {
            return parse::file(files, &normalize(&folder.join(file)), folder);
        }
        if let Some(found) = StyleConfig::of_project(files, folder) {
            return parse::file(files, &found, found.parent().unwrap_or(folder));
        }
        match users_file().map(|path| folder.join(path)).filter(|path| files.is_file(path)) {
            Some(path) => parse::file(files, &path, folder),
            None => StyleConfig::from_text(files, "extends: default", Path::new("default"), folder),
        }
    }

    /// The project's own file: the nearest in `folder` or above it, up to the home folder.
    pub fn of_project(files: &Files, folder: &Path) -> Option<PathBuf> {
        let home = env::home_dir();
        let depth = folder.ancestors().position(|above| Some(above) == home.as_deref());
        let folders = folder.ancestors().take(depth.map_or(usize::MAX, |depth| depth + 1));
        folders
            .flat_map(|above| FILE_NAMES.map(|name| above.join(name)))
            .find(|path| files.is_file(path))
    }

    /// An error calls the text `name`.
    pub fn from_text(
        files: &Files,
        text: &str,
        name: &Path,
        folder: &Path,
    ) -> Result<StyleConfig, ConfigError> {
        parse::text(files, text, name, folder, 0)
    }

    /// Returns true if `yaml-files` has the name of the file at `path`.
    pub fn has_name(&self, path: &Path) -> bool {
        path.file_name().is_some_and(|name| self.names.matched(name, false).is_ignore())
    }

    /// `path` is matched as it is written.
    pub fn ignores(&self, path: &Path) -> bool {
        matches(self.ignore.as_ref(), path)
    }

    /// Switches on the rules for the file at `path`, which is matched as it is written. What
    /// `policy` has chosen for a rule stays.
    pub fn apply(&self, path: &Path, policy: &mut Policy) {
        for setting in self.rules.iter().filter(|setting| !matches(setting.ignore.as_ref(), path)) {
            policy.set_default(setting.rule, setting.severity, &setting.options);
        }
    }

    /// Like [`StyleConfig::apply`], for an absolute path, and only if yamllint would check that
    /// file. It checks a file that `is_named` whatever `yaml-files` says.
    pub fn apply_in_project(&self, path: &Path, is_named: bool, policy: &mut Policy) {
        let relative = path.strip_prefix(&self.root).unwrap_or(path);
        if (is_named || self.has_name(path)) && !self.ignores(relative) {
            self.apply(relative, policy);
        }
    }
}

fn users_file() -> Option<PathBuf> {
    if let Some(path) = env::var_os("YAMLLINT_CONFIG_FILE").map(PathBuf::from) {
        let in_home =
            path.strip_prefix("~").ok().and_then(|rest| Some(env::home_dir()?.join(rest)));
        return Some(in_home.unwrap_or(path));
    }
    let folder = env::var_os("XDG_CONFIG_HOME").map(PathBuf::from);
    Some(folder.or_else(|| Some(env::home_dir()?.join(".config")))?.join("yamllint/config"))
}

fn matches(patterns: Option<&Gitignore>, path: &Path) -> bool {
    patterns.is_some_and(|patterns| {
        let is_step =
            |part: &Component<'_>| matches!(part, Component::Normal(_) | Component::ParentDir);
        let relative: PathBuf = path.components().filter(is_step).collect();
        patterns.matched_path_or_any_parents(relative, false).is_ignore()
    })
}
