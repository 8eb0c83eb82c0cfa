//! The names of the languages, as flags, settings and `semi-ls.toml` spell them.

use std::{fmt, str::FromStr};

use semi_index::TemplateDialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LanguageName {
    Yaml,
    Helm,
    /// A template of YAML; or of JSON, if the file's name says so.
    Template(TemplateDialect),
    Json,
    Jsonc,
    Jsonl,
    Csv,
    Tsv,
    Psv,
    /// An Invisible XML grammar.
    Ixml,
}

impl LanguageName {
    pub const ALL: &[(LanguageName, &str)] = &[
        (LanguageName::Yaml, "yaml"),
        (LanguageName::Helm, "helm"),
        (LanguageName::Json, "json"),
        (LanguageName::Jsonc, "jsonc"),
        (LanguageName::Jsonl, "jsonl"),
        (LanguageName::Csv, "csv"),
        (LanguageName::Tsv, "tsv"),
        (LanguageName::Psv, "psv"),
        (LanguageName::Ixml, "ixml"),
        (LanguageName::Template(TemplateDialect::Go), "gotmpl"),
        (LanguageName::Template(TemplateDialect::Jinja), "jinja"),
        (LanguageName::Template(TemplateDialect::Erb), "erb"),
        (LanguageName::Template(TemplateDialect::Handlebars), "handlebars"),
        (LanguageName::Template(TemplateDialect::Placeholders), "placeholders"),
    ];

    pub fn names() -> impl Iterator<Item = &'static str> {
        LanguageName::ALL.iter().map(|&(_, name)| name)
    }

    pub fn name(self) -> &'static str {
        LanguageName::ALL.iter().find(|(language, _)| *language == self).map_or("", |row| row.1)
    }

    /// The language for an editor's language id. A file's name may tell the dialect more exactly.
    pub fn from_editor_id(id: &str) -> Option<LanguageName> {
        match id {
            "jsonlines" | "ndjson" => Some(LanguageName::Jsonl),
            "dockercompose"
            | "github-actions-workflow"
            | "ansible"
            | "azure-pipelines"
            | "home-assistant" => Some(LanguageName::Yaml),
            "jinja-yaml" => Some(LanguageName::Yaml),
            "jinja-json" => Some(LanguageName::Json),
            // Most files with a template's id are HTML, so such an id tells nothing.
            _ => (id.split(['.', '-', '_', ' ']).next()?.parse().ok())
                .filter(|language| !matches!(language, LanguageName::Template(_))),
        }
    }

    /// The language that this one is a dialect of; or this one itself.
    pub fn family(self) -> LanguageName {
        match self {
            LanguageName::Jsonc | LanguageName::Jsonl => LanguageName::Json,
            LanguageName::Helm | LanguageName::Template(_) => LanguageName::Yaml,
            LanguageName::Tsv | LanguageName::Psv => LanguageName::Csv,
            other => other,
        }
    }
}

impl FromStr for LanguageName {
    type Err = String;

    /// Ignores case.
    fn from_str(name: &str) -> Result<LanguageName, String> {
        let row = LanguageName::ALL.iter().find(|(_, known)| known.eq_ignore_ascii_case(name));
        row.map(|&(language, _)| language).ok_or_else(|| format!("unknown language `{name}`"))
    }
}

impl fmt::Display for LanguageName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
