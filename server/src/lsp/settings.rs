//! The editor's settings. `docs/editors.md` describes them.

use std::{collections::HashMap, path::Path, time::Duration};

use base::Globs;
use schema::{Locator, Mapping};
use serde::Deserialize;
use serde_json::Value;
use workspace::Network;

pub(super) const SECTION: &str = "semi-ls";

/// Something that can be switched off, to run beside another server.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feature {
    Outline,
    Folding,
    Selection,
    Diagnostics,
    Hover,
    Completion,
    Navigation,
    Colors,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) limits: Limits,
    /// Whether a client that can pull diagnostics is asked to. It is read only at the start.
    pub(super) pull_diagnostics: bool,
    pub(super) download_schemas: bool,
    schema_catalog: String,
    /// Our schema mappings, and the sections of the YAML and JSON servers, which hold theirs.
    schemas: Value,
    yaml: Value,
    json: Value,
    features: HashMap<String, Option<bool>>,
    /// For each language, the same switches, and `enable` for all of them.
    languages: HashMap<String, HashMap<String, Option<bool>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Limits {
    pub(super) outline_symbols: usize,
    pub(super) outline_cells: usize,
    pub(super) file_megabytes: usize,
}

/// The settings as the client gave them. A later layer wins. Each is our section, or an object that
/// holds it.
#[derive(Debug)]
pub(super) struct Layers {
    /// From `initializationOptions`.
    initial: Value,
    /// From `workspace/configuration`.
    pub(super) pulled: Value,
    /// From `workspace/didChangeConfiguration`.
    pub(super) pushed: Value,
    /// Why the layers do not merge, if the user has been told.
    pub(super) shown_error: Option<String>,
}

impl Layers {
    pub(super) fn new(initial: Value) -> Layers {
        Layers { initial, pulled: Value::Null, pushed: Value::Null, shown_error: None }
    }

    pub(super) fn merged(&self) -> Result<Settings, serde_json::Error> {
        let mut merged = Value::Object(Default::default());
        for layer in [&self.initial, &self.pulled, &self.pushed] {
            merge(&mut merged, layer);
            merge(&mut merged, &layer[SECTION]);
        }
        serde_json::from_value(merged)
    }
}

impl Settings {
    pub(super) fn log(&self) {
        let Settings { download_schemas, limits, features, languages, .. } = self;
        tracing::info!(download_schemas, ?limits, ?features, ?languages, "settings");
    }

    pub(super) fn allows(&self, feature: Feature, language: &str) -> bool {
        let switch = |switches: &HashMap<String, Option<bool>>, name: &str| *switches.get(name)?;
        let own = |name| switch(self.languages.get(language)?, name);
        own("enable") != Some(false)
            && own(feature.name()).or(switch(&self.features, feature.name())) != Some(false)
    }

    pub(super) fn network(&self) -> Network {
        let catalog =
            if self.schema_catalog.is_empty() { Network::CATALOG } else { &self.schema_catalog };
        Network {
            is_allowed: self.download_schemas,
            catalog: catalog.to_owned(),
            timeout: Duration::from_secs(Network::TIMEOUT_SECONDS),
        }
    }

    /// Of two mappings that match a file, the later wins. Paths start from `root`.
    pub(super) fn schema_mappings(&self, root: &Path) -> Vec<Mapping> {
        let mapping = |schema: Locator, globs: &Value| {
            let patterns = globs
                .as_array()
                .map_or(std::slice::from_ref(globs), Vec::as_slice)
                .iter()
                .filter_map(Value::as_str);
            Some(Mapping {
                globs: Globs::floating(patterns).ok()?,
                root: Default::default(),
                schema,
            })
        };
        let listed = self.json["schemas"].as_array().into_iter().flatten().filter_map(|entry| {
            // To the JSON server, a leading slash means the workspace, unless no such file is in it.
            let in_root = |url: &str| {
                url.strip_prefix('/')
                    .filter(|path| root.join(path).exists())
                    .unwrap_or(url)
                    .to_owned()
            };
            let named = entry["url"].as_str().map(|url| Locator::new(&in_root(url), root));
            mapping(
                entry.get("schema").cloned().map(Locator::Inline).or(named)?,
                &entry["fileMatch"],
            )
        });
        let keyed = [&self.yaml["schemas"], &self.schemas]
            .into_iter()
            .filter_map(Value::as_object)
            .flatten();
        listed
            .chain(keyed.filter_map(|(name, globs)| mapping(Locator::new(name, root), globs)))
            .collect()
    }
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            limits: Limits::default(),
            pull_diagnostics: true,
            download_schemas: false,
            schema_catalog: String::new(),
            schemas: Value::Null,
            yaml: Value::Null,
            json: Value::Null,
            features: HashMap::new(),
            languages: HashMap::new(),
        }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { outline_symbols: 100_000, outline_cells: 0, file_megabytes: 512 }
    }
}

impl Feature {
    fn name(self) -> &'static str {
        match self {
            Feature::Outline => "outline",
            Feature::Folding => "folding",
            Feature::Selection => "selection",
            Feature::Diagnostics => "diagnostics",
            Feature::Hover => "hover",
            Feature::Completion => "completion",
            Feature::Navigation => "navigation",
            Feature::Colors => "colors",
        }
    }
}

/// Null means not set, and so does an empty array, which is how Lua writes an empty table.
fn merge(into: &mut Value, from: &Value) {
    for (key, value) in from.as_object().into_iter().flatten() {
        match value {
            Value::Null => {}
            Value::Array(items) if items.is_empty() => {}
            Value::Object(_) => {
                if !into[key].is_object() {
                    into[key] = Value::Object(Default::default());
                }
                merge(&mut into[key], value);
            }
            _ => into[key] = value.clone(),
        }
    }
}
