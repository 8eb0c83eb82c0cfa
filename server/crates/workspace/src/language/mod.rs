//! Which language a file is in. Open buffers, closed files and `--check` all ask here.

mod guess;
mod names;

use std::path::Path;

use base::{Files, Format, LanguageName, Syntax};
use semi_index::{Language, TemplateDialect};

use crate::config::{Config, ConfigError};

/// What the caller was told about the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    None,
    /// The editor's language id. `semi-ls.toml` wins over it, and the name may tell the dialect.
    Editor(LanguageName),
    /// The language for a text whose name tells none.
    Default(LanguageName),
    /// `--language` for a file that was named. It wins over everything.
    Forced(LanguageName),
    /// `--language` for a file in a folder. It only chooses among the dialects of the file's language.
    Dialect(LanguageName),
}

#[derive(Clone, Debug)]
pub struct Detected {
    pub format: Format,
    /// A language's name, or `grammar`.
    pub name: &'static str,
    /// Completes "chosen by …".
    pub reason: &'static str,
}

/// Why a file has its language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reason {
    Flag,
    Config,
    Place,
    Name,
    Editor,
    Default,
}

/// `None` if nothing tells the language. It fails if the file's grammar cannot be loaded.
pub fn detect(
    files: &Files,
    config: &Config,
    path: &Path,
    hint: Hint,
) -> Result<Option<Detected>, ConfigError> {
    if let Some(grammar) = config.grammar(path).filter(|_| !matches!(hint, Hint::Forced(_))) {
        let format = grammar.format(files)?;
        return Ok(Some(Detected { format, name: "grammar", reason: "semi-ls.toml" }));
    }
    Ok(choose(files, config, path, hint).map(|(language, reason)| Detected {
        format: format(config, path, language, reason),
        name: language.name(),
        reason: match reason {
            Reason::Flag => "--language",
            Reason::Config => "semi-ls.toml",
            Reason::Place => "its place in the project",
            Reason::Name => "its name",
            Reason::Editor => "the editor",
            Reason::Default => "default",
        },
    }))
}

/// A quick test for a text without syntax errors. If it fails, the text is not read as a template.
pub fn may_be_template(format: &Format, text: &[u8]) -> bool {
    format.syntax().is_some_and(|syntax| {
        syntax.dialect.is_some() || syntax.language.is_yaml() && templates::has_signs(text)
    })
}

fn choose(
    files: &Files,
    config: &Config,
    path: &Path,
    hint: Hint,
) -> Option<(LanguageName, Reason)> {
    if let Hint::Forced(forced) = hint {
        return Some((forced, Reason::Flag));
    }
    let mapped = config.mapped_language(path).map(|language| (language, Reason::Config));
    let by_place = || domains::ALL.iter().find_map(|domain| domain.language(files, path));
    let own = mapped
        .or_else(|| Some((by_place()?, Reason::Place)))
        .or_else(|| Some((names::language(path)?, Reason::Name)))
        .or_else(|| config.is_table(path).then_some((LanguageName::Csv, Reason::Config)));
    let family = own.map(|(language, _)| language.family());
    // An editor knows a template only by the language that it renders.
    let is_template = matches!(own, Some((LanguageName::Template(_) | LanguageName::Helm, _)));
    match hint {
        Hint::Editor(id) if mapped.is_none() && family != Some(id) && !is_template => {
            Some((id, Reason::Editor))
        }
        Hint::Dialect(dialect @ LanguageName::Template(_))
            if matches!(family, Some(LanguageName::Yaml | LanguageName::Json)) =>
        {
            Some((dialect, Reason::Flag))
        }
        Hint::Dialect(dialect) if family == Some(dialect.family()) && !is_named_template(own) => {
            Some((dialect, Reason::Flag))
        }
        Hint::Default(language) => own.or(Some((language, Reason::Default))),
        _ => own,
    }
}

fn is_named_template(choice: Option<(LanguageName, Reason)>) -> bool {
    matches!(choice, Some((LanguageName::Template(_), Reason::Name)))
}

/// What the user has stated holds. Any other choice may give way to what the text shows.
fn format(config: &Config, path: &Path, language: LanguageName, reason: Reason) -> Format {
    let table = |language| Format::Table(config.table_settings(path, language));
    let syntax = match language {
        LanguageName::Yaml => Language::Yaml.into(),
        LanguageName::Helm => return Language::Helm.into(),
        LanguageName::Template(dialect) => template(path, dialect),
        LanguageName::Json => Language::Json.into(),
        LanguageName::Jsonc => Language::Jsonc.into(),
        LanguageName::Jsonl => Language::JsonLines.into(),
        LanguageName::Csv => return table(Language::Csv),
        LanguageName::Tsv => return table(Language::Tsv),
        LanguageName::Psv => return table(Language::Psv),
        LanguageName::Ixml => return Format::Ixml,
    };
    let is_stated = matches!(reason, Reason::Flag | Reason::Config);
    Format::Data(syntax, (!is_stated).then_some(guess::guess))
}

fn template(path: &Path, dialect: TemplateDialect) -> Syntax {
    let language = match names::rendered_language(path) {
        Some(LanguageName::Json) => Language::Json,
        Some(LanguageName::Jsonc) => Language::Jsonc,
        Some(LanguageName::Jsonl) => Language::JsonLines,
        _ => Language::Yaml,
    };
    Syntax { language, dialect: Some(dialect) }
}
