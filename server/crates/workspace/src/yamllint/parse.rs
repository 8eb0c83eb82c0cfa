//! Reads the text of a yamllint configuration. Each mistake is placed at its key.

use std::{path::Path, sync::Arc};

use base::{
    Cancel, Document, Files, Rule, Severity, is_breaking,
    json::{self, Typing},
    rule::Options,
    text::{Source, code, suggest},
};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use lint::style::rules::{ALL, key_ordering};
use semi_index::Language;
use serde_json::{Map, Value};

use super::{RuleSetting, StyleConfig};
use crate::{config::ConfigError, text_file::TextFile};

/// How many configurations may extend each other. Only a cycle reaches it.
const MAX_DEPTH: usize = 32;
const DEFAULT_NAMES: [&str; 3] = ["*.yaml", "*.yml", ".yamllint"];

type Parsed<T> = Result<T, ConfigError>;

struct Reader<'a> {
    files: &'a Files,
    document: Document,
    /// Where relative paths start.
    folder: &'a Path,
    depth: usize,
}

pub(super) fn file(files: &Files, path: &Path, folder: &Path) -> Parsed<StyleConfig> {
    tracing::info!(?path, "reading yamllint's configuration");
    let content = read(files, path).map_err(|cause| ConfigError::new(path, "", 0, cause))?;
    text(files, &content, path, folder, 0)
}

pub(super) fn text(
    files: &Files,
    text: &str,
    name: &Path,
    folder: &Path,
    depth: usize,
) -> Parsed<StyleConfig> {
    let document = Document::new(Source::flat(text), &Language::Yaml.into(), name.into());
    if let Some(problem) = document.index.problems().find(is_breaking) {
        return Err(ConfigError::new(name, text, problem.range().start, problem.message()));
    }
    let reader = Reader { files, document, folder, depth };
    let root = reader.document.index.document(0).and_then(|document| document.first_child());
    match root.map(|root| json::to_value_as(root, Typing::Yaml11, &Cancel::default())) {
        Some(Ok(Value::Object(keys))) => reader.config(&keys),
        Some(Err(error)) => Err(ConfigError::new(name, text, error.range.start, error.message)),
        _ => Err(reader.error(&[], "expected a mapping, with keys such as `extends` and `rules`")),
    }
}

fn read(files: &Files, path: &Path) -> Result<String, String> {
    let bytes = files.read(path).map_err(|error| error.to_string())?;
    let text = TextFile::decode(bytes).map_err(|error| error.to_string())?.text;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

impl Reader<'_> {
    /// As in yamllint, an unknown key at the top is passed over, so that it can hold anchors.
    fn config(&self, keys: &Map<String, Value>) -> Parsed<StyleConfig> {
        let (mut rules, inherited) = match keys.get("extends") {
            Some(name) => self.extended(name).map(|base| (base.rules, base.ignore))?,
            None => (Vec::new(), None),
        };
        match keys.get("rules") {
            Some(Value::Object(entries)) => {
                entries.iter().try_for_each(|(name, value)| self.rule(name, value, &mut rules))?;
            }
            Some(_) => return Err(self.error(&["rules"], "expected a mapping of rules")),
            None => {}
        }
        if let Some(locale) = keys.get("locale") {
            let mut options = Options::defaults(&key_ordering::RULE);
            let own = rules.iter_mut().find(|setting| setting.rule == &key_ordering::RULE);
            let options = own.map_or(&mut options, |setting| Arc::make_mut(&mut setting.options));
            let result = options.set(&key_ordering::RULE, "locale", locale);
            result.map_err(|_| self.error(&["locale"], "expected the name of a locale"))?;
        }
        let names = match keys.get("yaml-files") {
            Some(names) => strings(names).filter(|_| names.is_array()),
            None => Some(DEFAULT_NAMES.into()),
        };
        let names =
            names.ok_or_else(|| self.error(&["yaml-files"], "expected a list of patterns"))?;
        Ok(StyleConfig {
            root: self.folder.to_owned(),
            names: self.patterns(&["yaml-files"], &names)?,
            ignore: self.ignore(&[], keys)?.or(inherited),
            rules,
        })
    }

    fn extended(&self, name: &Value) -> Parsed<StyleConfig> {
        let error = |message: String| self.error(&["extends"], message);
        let name = name.as_str().ok_or_else(|| error("expected a name or a path".into()))?;
        if self.depth == MAX_DEPTH {
            return Err(error("the configurations extend each other in a circle".into()));
        }
        let (path, content) = match name {
            "default" => (name.into(), include_str!("default.yaml").to_owned()),
            "relaxed" => (name.into(), include_str!("relaxed.yaml").to_owned()),
            _ => {
                let (path, hint) = (self.folder.join(name), suggest(name, ["default", "relaxed"]));
                let content = read(self.files, &path);
                (path, content.map_err(|cause| error(format!("{}: {cause}{hint}", code(name))))?)
            }
        };
        text(self.files, &content, &path, self.folder, self.depth + 1)
    }

    /// A rule that is on already keeps the settings that `value` does not name.
    fn rule(&self, name: &str, value: &Value, rules: &mut Vec<RuleSetting>) -> Parsed<()> {
        let place = ["rules", name];
        let Some(&rule) = ALL.iter().find(|rule| rule.name == name) else {
            let hint = suggest(name, ALL.iter().map(|rule| rule.name));
            return Err(self.error(&place, format!("unknown rule {}{hint}", code(name))));
        };
        let inherited = rules.extract_if(.., |setting| setting.rule == rule).next();
        let mut setting = inherited.unwrap_or_else(|| default_setting(rule));
        match value {
            Value::Bool(false) => return Ok(()),
            Value::String(word) if word == "disable" => return Ok(()),
            Value::String(word) if word == "enable" => {}
            Value::Object(keys) => {
                setting.ignore = self.ignore(&place, keys)?.or(setting.ignore);
                for (key, value) in keys {
                    let result = set(&mut setting, key, value);
                    result.map_err(|message| self.error(&["rules", name, key], message))?;
                }
            }
            _ => return Err(self.error(&place, "expected `enable`, `disable` or a mapping")),
        }
        if let Some(conflict) = rule.conflict.and_then(|conflict| conflict(&setting.options)) {
            return Err(self.error(&place, conflict));
        }
        rules.push(setting);
        Ok(())
    }

    /// The patterns that `keys`, the mapping at `place`, has in `ignore` or `ignore-from-file`.
    fn ignore(&self, place: &[&str], keys: &Map<String, Value>) -> Parsed<Option<Gitignore>> {
        let (in_place, in_files) = (keys.get("ignore"), keys.get("ignore-from-file"));
        let Some(value) = in_files.or(in_place) else { return Ok(None) };
        let key = if in_files.is_some() { "ignore-from-file" } else { "ignore" };
        let place = [place, &[key]].concat();
        if in_place.is_some() && in_files.is_some() && place.len() == 1 {
            return Err(
                self.error(&place, "`ignore` and `ignore-from-file` cannot be used together")
            );
        }
        let items = strings(value)
            .ok_or_else(|| self.error(&place, "expected a string, or a list of strings"))?;
        let content = |&item: &&str| match in_files {
            Some(_) => read(self.files, &self.folder.join(item))
                .map_err(|cause| self.error(&place, format!("{}: {cause}", code(item)))),
            None => Ok(item.to_owned()),
        };
        let texts = items.iter().map(content).collect::<Parsed<Vec<_>>>()?;
        let lines: Vec<_> = texts.iter().flat_map(|text| text.lines()).collect();
        self.patterns(&place, &lines).map(Some)
    }

    fn patterns(&self, place: &[&str], lines: &[&str]) -> Parsed<Gitignore> {
        let mut builder = GitignoreBuilder::new("");
        for line in lines {
            // Braces are ordinary characters to git, but list alternatives to this matcher.
            let line = line.replace('{', "[{]").replace('}', "[}]");
            builder.add_line(None, &line).map_err(|error| self.error(place, error.to_string()))?;
        }
        builder.build().map_err(|error| self.error(place, error.to_string()))
    }

    /// `place` has the keys that lead to the mistake.
    fn error(&self, place: &[&str], message: impl Into<String>) -> ConfigError {
        let step = |key: &&str| format!("/{}", key.replace('~', "~0").replace('/', "~1"));
        let key = self.document.find(&place.iter().map(step).collect::<String>());
        let text = self.document.text().string(0..usize::MAX);
        ConfigError::new(&self.document.path, &text, key.map_or(0, |key| key.start), message.into())
    }
}

fn default_setting(rule: &'static Rule) -> RuleSetting {
    let options = Arc::new(Options::defaults(rule));
    RuleSetting { rule, severity: Severity::Error, options, ignore: None }
}

fn set(setting: &mut RuleSetting, key: &str, value: &Value) -> Result<(), String> {
    match (key, value.as_str()) {
        ("ignore" | "ignore-from-file", _) => {}
        ("level", Some("error")) => setting.severity = Severity::Error,
        ("level", Some("warning")) => setting.severity = Severity::Warning,
        ("level", _) => return Err("expected `error` or `warning`".into()),
        _ => {
            let (rule, options) = (setting.rule, Arc::make_mut(&mut setting.options));
            // yamllint takes a boolean for the number 0 or 1, and configurations rely on that.
            let as_number = value.as_bool().map(|flag| Value::from(u8::from(flag)));
            if let Err(error) = options.set(rule, key, value) {
                as_number.and_then(|number| options.set(rule, key, &number).ok()).ok_or(error)?;
            }
        }
    }
    Ok(())
}

/// One string stands for a list of one.
fn strings(value: &Value) -> Option<Vec<&str>> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().map(Value::as_str).collect()
}
