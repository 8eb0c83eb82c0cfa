//! Prettier's configuration files, as far as they are data and not programs.

use std::path::{Path, PathBuf};

use base::{Cancel, Files, Globs, is_breaking, json};
use format::Setting;
use semi_index::{Index, Language};
use serde_json::Value;
use toml::de::{DeTable, DeValue};

use crate::config::{ConfigError, toml_to_json};

/// In the order in which prettier looks for them.
pub(super) const FILE_NAMES: &[&str] = &[
    "package.json",
    "package.yaml",
    ".prettierrc",
    ".prettierrc.json",
    ".prettierrc.yaml",
    ".prettierrc.yml",
    ".prettierrc.json5",
    ".prettierrc.js",
    "prettier.config.js",
    ".prettierrc.ts",
    "prettier.config.ts",
    ".prettierrc.mjs",
    "prettier.config.mjs",
    ".prettierrc.mts",
    "prettier.config.mts",
    ".prettierrc.cjs",
    "prettier.config.cjs",
    ".prettierrc.cts",
    "prettier.config.cts",
    ".prettierrc.toml",
];

const WAY_AROUND: &str = "give the options in the `[format]` table of semi-ls.toml";

pub(super) struct PrettierConfig {
    folder: PathBuf,
    settings: Vec<Setting>,
    overrides: Vec<Override>,
}

struct Override {
    files: Globs,
    excluded: Globs,
    settings: Vec<Setting>,
}

/// A mistake, and the JSON Pointer of the value at fault.
struct Mistake {
    pointer: String,
    message: String,
}

impl PrettierConfig {
    /// Of two settings for one option, the later wins.
    pub(super) fn settings_for(&self, path: &Path) -> impl Iterator<Item = Setting> {
        let relative = path.strip_prefix(&self.folder).unwrap_or(path);
        let applies =
            |own: &&Override| own.files.matches(relative) && !own.excluded.matches(relative);
        let overrides = self.overrides.iter().filter(applies).flat_map(|own| &own.settings);
        self.settings.iter().chain(overrides).copied()
    }
}

/// `None` for a package's manifest that does not configure prettier.
pub(super) fn load(files: &Files, path: &Path) -> Result<Option<PrettierConfig>, ConfigError> {
    let text = super::read(files, path)?;
    let error = |offset, message| ConfigError::new(path, &text, offset, message);
    let is_manifest = path.file_stem().is_some_and(|stem| stem == "package");
    if is_manifest && !text.contains("prettier") {
        return Ok(None);
    }
    let (value, index) = match path.extension().and_then(|extension| extension.to_str()) {
        Some("toml") => {
            let table = DeTable::parse(&text).map_err(|mistake| {
                error(mistake.span().unwrap_or_default().start, mistake.message().to_owned())
            })?;
            (toml_to_json(&DeValue::Table(table.into_inner())), None)
        }
        None | Some("json" | "json5" | "yaml" | "yml") => match parse(&text) {
            Ok((value, index)) => (value, Some(index)),
            Err(_) if is_manifest => return Ok(None),
            Err((offset, message)) => return Err(error(offset, message)),
        },
        _ => return Err(error(0, format!("semi-ls cannot run a program; {WAY_AROUND}"))),
    };
    let pointer = if is_manifest { "/prettier" } else { "" };
    let Some(value) = value.pointer(pointer) else { return Ok(None) };
    let config = config(value, pointer, path.parent().unwrap_or(path));
    config.map(Some).map_err(|Mistake { pointer, message }| {
        let node = index.as_ref().and_then(|index| index.find(&pointer));
        error(node.map_or(0, |node| node.start()), message)
    })
}

/// Reads JSON with comments, or else YAML, which also takes most of JSON5.
fn parse(text: &str) -> Result<(Value, Index<&str>), (usize, String)> {
    let mut index = Index::new(text, Language::Jsonc);
    if index.problems().any(|problem| is_breaking(&problem)) {
        index = Index::new(text, Language::Yaml);
    }
    if let Some(problem) = index.problems().find(is_breaking) {
        return Err((problem.range().start, problem.message()));
    }
    let root = index.documents().next().map(|root| json::to_value(root, &Cancel::default()));
    let value = root.transpose().map_err(|error| (error.range.start, error.message))?;
    Ok((value.unwrap_or_default(), index))
}

fn config(value: &Value, pointer: &str, folder: &Path) -> Result<PrettierConfig, Mistake> {
    if value.as_str().is_some_and(|name| !name.contains(char::is_whitespace)) {
        let message = format!("semi-ls cannot load a shared configuration; {WAY_AROUND}");
        return Err(Mistake { pointer: pointer.to_owned(), message });
    }
    let read_override = |(number, value): (usize, &Value)| {
        let at = |key| format!("{pointer}/overrides/{number}/{key}");
        Ok(Override {
            files: globs(&value["files"], at("files"))?,
            excluded: globs(&value["excludeFiles"], at("excludeFiles"))?,
            settings: settings(&value["options"], &at("options"))?,
        })
    };
    let overrides = value["overrides"].as_array().into_iter().flatten().enumerate();
    Ok(PrettierConfig {
        folder: folder.to_owned(),
        settings: settings(value, pointer)?,
        overrides: overrides.map(read_override).collect::<Result<_, _>>()?,
    })
}

fn settings(options: &Value, pointer: &str) -> Result<Vec<Setting>, Mistake> {
    if !options.is_object() && !options.is_null() {
        let message = "expected a mapping of options".to_owned();
        return Err(Mistake { pointer: pointer.to_owned(), message });
    }
    let read = |(key, value): (&String, &Value)| {
        // YAML takes a JSON5 comment, or a colon without a space, for a part of the key.
        let is_name = key.chars().all(|c| c.is_alphanumeric() || "$_-.@".contains(c));
        if !is_name {
            let message = format!("`{}` is not the name of an option", base::text::clip(key, 40));
            return Some(Err(Mistake { pointer: pointer.to_owned(), message }));
        }
        Some(Setting::read_prettier(key, value)?.map_err(|wanted| Mistake {
            pointer: format!("{pointer}/{key}"),
            message: format!("expected {wanted} for `{key}`"),
        }))
    };
    options.as_object().into_iter().flatten().filter_map(read).collect()
}

fn globs(patterns: &Value, pointer: String) -> Result<Globs, Mistake> {
    let patterns = patterns.as_array().map_or(std::slice::from_ref(patterns), Vec::as_slice);
    Globs::rooted(patterns.iter().filter_map(Value::as_str))
        .map_err(|error| Mistake { pointer, message: error.to_string() })
}
