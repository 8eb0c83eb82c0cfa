//! `.editorconfig`, as prettier reads it.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use base::Files;
use ec4rs::{ConfigParser, ParseError, Section};
use format::Setting;
use serde_json::Value;

use crate::config::ConfigError;

pub(super) struct EditorConfig {
    folder: PathBuf,
    /// Whether the files above this one are passed over.
    pub(super) is_root: bool,
    sections: Vec<Section>,
}

pub(super) fn load(files: &Files, path: &Path) -> Result<EditorConfig, ConfigError> {
    let text = super::read(files, path)?;
    // Editors pass over a line that they cannot read, and so mistakes stay in these files for years.
    let lines = text.split(['\n', '\r']).filter(|line| is_readable(line));
    let readable = lines.collect::<Vec<_>>().join("\n");
    let error = |error: ParseError| ConfigError::new(path, "", 0, error.to_string());
    let parser = ConfigParser::new(readable.as_bytes()).map_err(error)?;
    Ok(EditorConfig {
        folder: path.parent().unwrap_or(path).to_owned(),
        is_root: parser.is_root,
        sections: parser.collect::<Result<_, _>>().map_err(error)?,
    })
}

fn is_readable(line: &str) -> bool {
    let text = format!("[*]\n{line}");
    ConfigParser::new(text.as_bytes()).is_ok_and(|mut parser| parser.all(|section| section.is_ok()))
}

/// `value` without the comment and the quotes that people add, though the format has neither.
fn bare_value(value: &str) -> String {
    let before_comment = value.split(['#', ';']).next().unwrap_or_default();
    before_comment.trim().trim_matches('"').to_ascii_lowercase()
}

/// `configs` are in order, from the outermost. A value that makes no sense counts as unset.
pub(super) fn settings_for(configs: &[Arc<EditorConfig>], path: &Path) -> Vec<Setting> {
    let mut sections = Vec::new();
    for config in configs {
        let relative = path.strip_prefix(&config.folder).unwrap_or(path);
        sections.extend(config.sections.iter().filter(|section| section.applies_to(relative)));
    }
    let property = |key: &str| {
        let value =
            |section: &&Section| section.props().get_raw_for_key(key).into_option().map(bare_value);
        sections.iter().rev().find_map(value)
    };
    let number = |key: &str| property(key)?.parse::<u64>().ok();

    let style = property("indent_style");
    let use_tabs = match style.as_deref() {
        _ if property("indent_size").as_deref() == Some("tab") => Some(true),
        Some("tab") => Some(true),
        Some("space") => Some(false),
        _ => None,
    };
    let (size, tab_width) = (number("indent_size"), number("tab_width"));
    let indent = if use_tabs == Some(false) { size.or(tab_width) } else { tab_width.or(size) };
    let is_unlimited = property("max_line_length").as_deref() == Some("off");
    let width = if is_unlimited { Some(u64::MAX) } else { number("max_line_length") };
    let values: [(_, Value); 4] = [
        ("use-tabs", use_tabs.into()),
        ("indent-width", indent.into()),
        ("line-width", width.into()),
        ("line-ending", property("end_of_line").into()),
    ];
    values.iter().filter_map(|(key, value)| Setting::read(key, value)?.ok()).collect()
}
