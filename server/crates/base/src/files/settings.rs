//! Options that a domain defines. General code carries their values as text.

use std::{path::Path, sync::Arc};

/// An option that has a flag, or a top-level key in `semi-ls.toml`, of the name `key`.
#[derive(Debug)]
pub struct Setting {
    pub key: &'static str,
    pub description: &'static str,
    /// Checks a value and gives the form to keep. Relative paths start from the folder.
    pub parse: fn(&str, &Path) -> Result<String, String>,
}

/// The values from one source, such as the command line.
#[derive(Clone, Debug, Default)]
pub struct Settings(Vec<(&'static str, Arc<str>)>);

impl Settings {
    /// An error says what was expected.
    pub fn set(&mut self, setting: &Setting, text: &str, folder: &Path) -> Result<(), String> {
        self.0.push((setting.key, (setting.parse)(text, folder)?.into()));
        Ok(())
    }

    pub fn get(&self, setting: &Setting) -> Option<Arc<str>> {
        self.0.iter().rfind(|(key, _)| *key == setting.key).map(|(_, value)| Arc::clone(value))
    }
}
