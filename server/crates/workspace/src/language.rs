//! Which language a file is in. Open buffers, closed files and `--check` all ask here.

use std::{path::Path, sync::LazyLock};

use base::{Files, Format, LanguageName};
use globset::{GlobBuilder, GlobSet};

use crate::config::{Config, ConfigError};

/// What the caller was told about the language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    None,
    /// The editor's language id. `semi-ls.toml` wins over it, and the name may tell the dialect.
    Editor(LanguageName),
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

/// Files whose tools take comments and trailing commas.
const JSONC: &[&str] = &[
    "*.{jsonc,code-workspace,code-snippets,sublime-settings,sublime-project}",
    "{tsconfig,jsconfig,appsettings,api-extractor,typedoc,tslint,cspell}{,.*,-*}.json",
    "*.{tsconfig,code-search}.json",
    "{tsconfig,tsconfigs,typescript-config}/*.json",
    "{.vscode,.devcontainer,.zed,.theia,.cursor}/**/*.json",
    "{Code,Code - Insiders,VSCodium,Cursor}/User/**/*.json",
    "{.,}{devcontainer,devcontainer-feature,cspell,renovate,markdownlint,mocharc}.json",
    ".{eslintrc,babelrc,swcrc,jshintrc,luarc,oxlintrc,hintrc}{,.json}",
    "{deno,turbo,nx,rush,global,launchSettings,pyrightconfig,coc-settings,babel.config}.json",
    "{,*-,*.}language-configuration.json",
    "*-color-theme.json",
    "bun.lock",
];
const YAML: &[&str] = &[
    "*.{yaml,yml}",
    ".{clang-format,clang-tidy,clangd,yamllint}",
    "{CITATION.cff,Chart.lock,Kustomization}",
];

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
        format: config.format(path, language),
        name: language.name(),
        reason,
    }))
}

fn choose(
    files: &Files,
    config: &Config,
    path: &Path,
    hint: Hint,
) -> Option<(LanguageName, &'static str)> {
    if let Hint::Forced(forced) = hint {
        return Some((forced, "--language"));
    }
    let mapped = config.mapped_language(path).map(|language| (language, "semi-ls.toml"));
    let by_place = || domains::ALL.iter().find_map(|domain| domain.language(files, path));
    let own = mapped
        .or_else(|| Some((by_place()?, "its place in the project")))
        .or_else(|| Some((by_name(path)?, "its name")))
        .or_else(|| config.is_table(path).then_some((LanguageName::Csv, "semi-ls.toml")));
    let family = own.map(|(language, _)| language.family());
    match hint {
        Hint::Editor(id) if mapped.is_none() && family != Some(id) => Some((id, "the editor")),
        Hint::Dialect(dialect) if family == Some(dialect.family()) => Some((dialect, "--language")),
        _ => own,
    }
}

fn by_name(path: &Path) -> Option<LanguageName> {
    const BY_NAME: &[(LanguageName, &[&str])] = &[
        (LanguageName::Jsonc, JSONC),
        (LanguageName::Json, &["*.{json,geojson,webmanifest}"]),
        (LanguageName::Jsonl, &["*.{jsonl,ndjson}"]),
        (LanguageName::Yaml, YAML),
        (LanguageName::Csv, &["*.csv"]),
        (LanguageName::Tsv, &["*.{tsv,tab}"]),
        (LanguageName::Psv, &["*.psv"]),
        (LanguageName::Ixml, &["*.ixml"]),
    ];
    static GLOBS: LazyLock<GlobSet> = LazyLock::new(|| {
        let globs = BY_NAME.iter().flat_map(|(_, patterns)| *patterns).filter_map(|pattern| {
            let pattern = format!("**/{pattern}").to_lowercase();
            GlobBuilder::new(&pattern).literal_separator(true).empty_alternates(true).build().ok()
        });
        GlobSet::new(globs).unwrap_or_default()
    });
    // The usual files need no globs, which take a few milliseconds to compile.
    let lower = path.to_string_lossy().to_lowercase();
    if lower.ends_with(".yaml") || lower.ends_with(".yml") {
        return Some(LanguageName::Yaml);
    }
    let mut languages =
        BY_NAME.iter().flat_map(|&(language, patterns)| patterns.iter().map(move |_| language));
    languages.nth(*GLOBS.matches(lower).first()?)
}

#[cfg(test)]
mod tests {
    use super::{LanguageName::*, *};

    #[test]
    fn names_tell_the_language() {
        let cases = [
            ("/p/A.YML", Some(Yaml)),
            ("/p/.clang-format", Some(Yaml)),
            ("/p/package.json", Some(Json)),
            ("/p/tsconfig.json", Some(Jsonc)),
            ("/p/tsconfig.build.json", Some(Jsonc)),
            ("/p/.vscode/launch.json", Some(Jsonc)),
            ("/p/.devcontainer.json", Some(Jsonc)),
            ("/p/.eslintrc", Some(Jsonc)),
            ("/p/log.NDJSON", Some(Jsonl)),
            ("/p/yaml", None),
        ];
        for (path, language) in cases {
            assert_eq!(by_name(Path::new(path)), language, "{path}");
        }
    }
}
