//! The SchemaStore catalogue: schemas by file name.

use std::{path::Path, sync::OnceLock};

use base::Globs;
use serde_json::Value;

#[derive(Debug, Default)]
pub(crate) struct Catalog(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    url: String,
    patterns: Vec<String>,
    /// Compiled on first use, since compiling those of every entry takes longer than a whole run.
    globs: OnceLock<Globs>,
}

impl Catalog {
    pub(crate) fn new(catalog: &Value) -> Catalog {
        let entry = |schema: &Value| {
            let patterns = schema["fileMatch"]
                .as_array()?
                .iter()
                .filter_map(Value::as_str)
                .map(str::to_lowercase);
            // A pattern for every YAML or JSON file would bring false errors.
            let is_specific = |pattern: &String| {
                !["*.yaml", "*.yml", "*.json"].contains(&pattern.trim_start_matches("**/"))
            };
            let url = schema["url"].as_str().filter(|url| url.starts_with("http"))?.to_owned();
            Some(Entry {
                url,
                patterns: patterns.filter(is_specific).collect(),
                globs: OnceLock::new(),
            })
        };
        Catalog(catalog["schemas"].as_array().into_iter().flatten().filter_map(entry).collect())
    }

    pub(crate) fn url_for(&self, path: &Path) -> Option<&str> {
        let name = path.to_string_lossy().to_lowercase().replace('\\', "/");
        let may_match = |pattern: &String| {
            pattern.rsplit(['*', '?', ']', '}']).next().is_some_and(|tail| name.ends_with(tail))
        };
        let matches = |entry: &&Entry| {
            let globs =
                || Globs::floating(entry.patterns.iter().map(String::as_str)).unwrap_or_default();
            entry.patterns.iter().any(may_match) && entry.globs.get_or_init(globs).matches(path)
        };
        self.0.iter().find(matches).map(|entry| &*entry.url)
    }
}
