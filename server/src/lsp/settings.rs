//! The editor's settings. `docs/editors.md` describes them.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;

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
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Settings {
    pub(super) limits: Limits,
    /// Whether a client that can pull diagnostics is asked to. It is read only at the start.
    pub(super) pull_diagnostics: bool,
    features: HashMap<String, Option<bool>>,
    /// For each language, the same switches, and `enable` for all of them.
    languages: HashMap<String, HashMap<String, Option<bool>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Limits {
    pub(super) outline_symbols: usize,
    pub(super) file_megabytes: usize,
}

impl Settings {
    pub(super) fn allows(&self, feature: Feature, language: &str) -> bool {
        let switch = |switches: &HashMap<String, Option<bool>>, name: &str| *switches.get(name)?;
        let own = |name| switch(self.languages.get(language)?, name);
        own("enable") != Some(false)
            && own(feature.name()).or(switch(&self.features, feature.name())) != Some(false)
    }

    /// The settings from the options given at the start and those given since, which win. Each
    /// is our section, or an object that holds it.
    pub(super) fn layered(initial: &Value, changed: &Value) -> Result<Settings, serde_json::Error> {
        let mut merged = Value::Object(Default::default());
        for layer in [initial, changed] {
            merge(&mut merged, layer);
            merge(&mut merged, &layer[SECTION]);
        }
        serde_json::from_value(merged)
    }
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            limits: Limits::default(),
            pull_diagnostics: true,
            features: HashMap::new(),
            languages: HashMap::new(),
        }
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { outline_symbols: 100_000, file_megabytes: 512 }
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
