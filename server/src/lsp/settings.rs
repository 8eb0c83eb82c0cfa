//! The editor's settings. `docs/editors.md` describes them.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    time::Duration,
};

use base::{Globs, LanguageName};
use format::Setting;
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
    Formatting,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) limits: Limits,
    /// Whether a client that can pull diagnostics is asked to. It is read only at the start.
    pub(super) pull_diagnostics: bool,
    pub(super) download_schemas: bool,
    schema_catalog: String,
    /// Our schema mappings, and the sections of the YAML and JSON servers, which hold theirs and
    /// the YAML server's switches.
    schemas: Value,
    yaml: Value,
    json: Value,
    /// The formatter's options, under prettier's names.
    format: Value,
    pub(super) yamllint: Yamllint,
    features: HashMap<String, Option<bool>>,
    /// For each language, the same switches, and `enable` for all of them.
    languages: HashMap<String, HashMap<String, Option<bool>>>,
}

/// Whether yamllint's rules are on, or the configuration to take them from.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "expected `true`, `false` or a path for `yamllint`")]
pub(super) enum Yamllint {
    Switch(bool),
    File(PathBuf),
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
        let is_on = || {
            switch(&self.features, feature.name()) != Some(false)
                && !(matches!(language, "yaml" | "helm") && self.is_off_for_yaml_server(feature))
        };
        own("enable") != Some(false) && own(feature.name()).unwrap_or_else(is_on)
    }

    /// Whether the settings that the user had for yaml-language-server switch `feature` off.
    fn is_off_for_yaml_server(&self, feature: Feature) -> bool {
        let switch = match feature {
            Feature::Diagnostics => &self.yaml["validate"],
            Feature::Completion => &self.yaml["completion"],
            Feature::Hover => &self.yaml["hover"],
            Feature::Formatting => &self.yaml["format"]["enable"],
            _ => return false,
        };
        *switch == false
    }

    pub(super) fn network(&self) -> Network {
        let catalog =
            if self.schema_catalog.is_empty() { Network::CATALOG } else { &self.schema_catalog };
        Network {
            is_allowed: self.download_schemas,
            catalog: catalog.to_owned(),
            timeout: Duration::from_secs(Network::TIMEOUT_SECONDS),
            cache: None,
        }
    }

    /// Our options for the formatter, after those of the YAML server if the file is YAML. A later
    /// one wins.
    pub(super) fn format_settings(&self, is_yaml: bool) -> impl Iterator<Item = Setting> {
        let sections =
            [self.yaml["format"].as_object().filter(|_| is_yaml), self.format.as_object()];
        let options = sections.into_iter().flatten().flatten();
        options.filter_map(|(key, value)| match (key.as_str(), value) {
            ("trailingComma", &Value::Bool(value)) => Some(Setting::TrailingCommas(value)),
            ("indentSequences", &Value::Bool(value)) => Some(Setting::IndentSequences(value)),
            _ => Setting::read_prettier(key, value)?.ok(),
        })
    }

    /// Relative paths start from one of `folders`, or else from `root`.
    pub(super) fn schema_mappings(&self, root: &Path, folders: &[PathBuf]) -> Vec<Mapping> {
        let mapping = |schema: Locator, globs: &Value, family| {
            let patterns = globs.as_array().map_or(std::slice::from_ref(globs), Vec::as_slice);
            let globs = Globs::floating(patterns.iter().filter_map(Value::as_str)).ok()?;
            Some(Mapping { globs, root: PathBuf::new(), schema, family })
        };
        let mut mappings = Vec::new();
        for entry in self.json["schemas"].as_array().into_iter().flatten() {
            let named = entry["url"].as_str().map(|url| locate(url, root, folders));
            let schema = entry.get("schema").cloned().map(Locator::Inline).or(named);
            mappings.extend(
                schema.and_then(|schema| {
                    mapping(schema, &entry["fileMatch"], Some(LanguageName::Json))
                }),
            );
        }
        for (table, family) in
            [(&self.yaml["schemas"], Some(LanguageName::Yaml)), (&self.schemas, None)]
        {
            for (name, globs) in table.as_object().into_iter().flatten() {
                mappings.extend(mapping(locate(name, root, folders), globs, family));
            }
        }
        mappings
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
            format: Value::Null,
            yamllint: Yamllint::Switch(false),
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
            Feature::Formatting => "formatting",
        }
    }
}

/// The schema that a setting means by `name`. The path may start with the name of a workspace folder,
/// or with a slash that stands for one.
fn locate(name: &str, root: &Path, folders: &[PathBuf]) -> Locator {
    let relative = name.trim_start_matches('/');
    let within = |folder| (relative, folder);
    let by_name = folders.iter().filter_map(|folder| {
        let rest =
            relative.strip_prefix(folder.file_name()?.to_str()?)?.strip_prefix(['/', '\\'])?;
        Some((rest, folder))
    });
    let exists = |(path, folder): &(&str, &PathBuf)| {
        path.split('#').next().is_some_and(|file| folder.join(file).is_file())
    };
    match folders.iter().map(within).chain(by_name).find(exists) {
        Some((path, folder)) => Locator::new(path, folder),
        None => Locator::new(name, root),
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
