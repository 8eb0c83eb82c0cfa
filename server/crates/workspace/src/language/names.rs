//! What a file's name says about its language.

use std::{path::Path, sync::LazyLock};

use base::LanguageName;
use globset::{GlobBuilder, GlobSet};
use semi_index::TemplateDialect;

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

/// The extensions that follow `.yaml` or `.json` in a template's name. Those of the last row are used
/// for any dialect.
const TEMPLATES: &[(TemplateDialect, &[&str])] = &[
    (TemplateDialect::Go, &["gotmpl", "gotpl", "ctmpl"]),
    (TemplateDialect::Jinja, &["j2", "jinja", "jinja2", "njk", "twig", "tera", "liquid"]),
    (TemplateDialect::Erb, &["erb", "ejs"]),
    (TemplateDialect::Handlebars, &["hbs", "handlebars", "mustache"]),
    (TemplateDialect::Placeholders, &["tmpl", "tpl", "template", "tftpl", "in"]),
];

pub(super) fn language(path: &Path) -> Option<LanguageName> {
    by_name(path).or_else(|| {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        let (dialect, _) = TEMPLATES.iter().find(|(_, known)| known.contains(&&*extension))?;
        let rendered = by_name(&path.with_extension(""))?.family();
        matches!(rendered, LanguageName::Yaml | LanguageName::Json)
            .then_some(LanguageName::Template(*dialect))
    })
}

/// The language of what the template at `path` renders.
pub(super) fn rendered_language(path: &Path) -> Option<LanguageName> {
    by_name(path).or_else(|| by_name(&path.with_extension("")))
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
            ("/p/a.yml.J2", Some(Template(TemplateDialect::Jinja))),
            ("/p/package.json.ejs", Some(Template(TemplateDialect::Erb))),
            ("/p/index.html.erb", None),
            ("/p/a.csv.j2", None),
        ];
        for (path, expected) in cases {
            assert_eq!(language(Path::new(path)), expected, "{path}");
        }
    }
}
