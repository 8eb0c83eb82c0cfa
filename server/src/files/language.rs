//! Which language a file is in, by its name and place.

use std::{path::Path, sync::LazyLock};

use clap::ValueEnum;
use globset::{GlobBuilder, GlobSet};

use crate::analysis::helm;

/// The languages as users name them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum LanguageName {
    Yaml,
    Helm,
    Json,
    Jsonc,
    Jsonl,
    Csv,
    Tsv,
    Psv,
    /// An Invisible XML grammar
    Ixml,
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

/// `None` if the name does not tell.
pub(crate) fn detect(path: &Path) -> Option<LanguageName> {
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
    let is_yaml = lower.ends_with(".yaml") || lower.ends_with(".yml");
    if (is_yaml || lower.ends_with(".tpl")) && helm::chart_of(path).is_some() {
        return Some(LanguageName::Helm);
    }
    if is_yaml {
        return Some(LanguageName::Yaml);
    }
    let mut languages =
        BY_NAME.iter().flat_map(|&(language, patterns)| patterns.iter().map(move |_| language));
    languages.nth(*GLOBS.matches(lower).first()?)
}

impl LanguageName {
    /// What an editor's language id means. It does not tell the dialect, as a file's name may.
    pub(crate) fn from_id(id: &str) -> Option<LanguageName> {
        match id {
            "jsonlines" | "ndjson" => Some(LanguageName::Jsonl),
            "dockercompose"
            | "github-actions-workflow"
            | "ansible"
            | "azure-pipelines"
            | "home-assistant" => Some(LanguageName::Yaml),
            _ => LanguageName::from_str(id.split(['.', '-', '_', ' ']).next()?, true).ok(),
        }
    }

    /// The language that this is a dialect of, or itself.
    pub(crate) fn family(self) -> LanguageName {
        match self {
            LanguageName::Jsonc | LanguageName::Jsonl => LanguageName::Json,
            LanguageName::Helm => LanguageName::Yaml,
            LanguageName::Tsv | LanguageName::Psv => LanguageName::Csv,
            other => other,
        }
    }

    pub(crate) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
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
            assert_eq!(detect(Path::new(path)), language, "{path}");
        }
    }
}
