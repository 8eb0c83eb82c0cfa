//! The `[format]` table of `semi-ls.toml`.

use std::path::{Path, PathBuf};

use base::Globs;
use format::Setting;
use ignore::gitignore::Gitignore;
use toml::de::DeValue;

use super::parse::{Parsed, Value, by_glob, entries, exclude, one_of};

#[derive(Debug, Default)]
pub(crate) struct FormatTable {
    root: PathBuf,
    exclude: Option<Gitignore>,
    settings: Vec<Setting>,
    overrides: Vec<(Globs, Vec<Setting>)>,
}

impl FormatTable {
    pub(super) fn parse(table: &Value<'_>, root: &Path) -> Parsed<FormatTable> {
        let mut parsed = FormatTable { root: root.to_owned(), ..FormatTable::default() };
        parsed.settings = settings(table, &["exclude", "overrides"])?;
        for (key, value) in entries(table)? {
            match &**key.get_ref() {
                "exclude" => parsed.exclude = Some(exclude(value, root)?),
                "overrides" => parsed.overrides = by_glob(value, |table| settings(table, &[]))?,
                _ => {}
            }
        }
        Ok(parsed)
    }

    pub(crate) fn excludes(&self, path: &Path) -> bool {
        let exclude = self.exclude.as_ref().filter(|_| path.starts_with(&self.root));
        exclude.is_some_and(|exclude| exclude.matched_path_or_any_parents(path, false).is_ignore())
    }

    /// Of two settings for one option, the later wins.
    pub(crate) fn settings_for(&self, path: &Path) -> impl Iterator<Item = Setting> {
        let relative = path.strip_prefix(&self.root).unwrap_or(path);
        let overrides = self.overrides.iter().filter(move |(globs, _)| globs.matches(relative));
        self.settings.iter().chain(overrides.flat_map(|(_, settings)| settings)).copied()
    }
}

/// The options in `table`, which may also have `other_keys`.
fn settings(table: &Value<'_>, other_keys: &[&'static str]) -> Parsed<Vec<Setting>> {
    let known: Vec<_> = Setting::keys().chain(other_keys.iter().copied()).collect();
    let mut settings = Vec::new();
    for (key, value) in entries(table)? {
        let key = one_of("key", key.get_ref(), key.span(), &known)?;
        let setting = Setting::read(key, &toml_to_json(value.get_ref())).transpose();
        settings.extend(setting.map_err(|wanted| (value.span(), format!("expected {wanted}")))?);
    }
    Ok(settings)
}

/// Dates and fractions, which no option takes, become null.
pub(crate) fn toml_to_json(value: &DeValue<'_>) -> serde_json::Value {
    match value {
        DeValue::String(text) => (**text).into(),
        DeValue::Boolean(value) => (*value).into(),
        DeValue::Integer(number) => {
            i64::from_str_radix(number.as_str(), number.radix()).ok().into()
        }
        DeValue::Array(items) => items.iter().map(|item| toml_to_json(item.get_ref())).collect(),
        DeValue::Table(table) => table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), toml_to_json(value.get_ref())))
            .collect(),
        DeValue::Float(_) | DeValue::Datetime(_) => serde_json::Value::Null,
    }
}
