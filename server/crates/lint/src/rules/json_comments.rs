use std::path::Path;

use base::{
    Document, Finding, Rule, Severity,
    files::Dependency,
    json,
    rule::{Check, DocumentCheck, DocumentContext, Evidence, Example},
};
use semi_index::Language;

use super::syntax;

pub static RULE: Rule = Rule {
    name: "json-comments",
    severity: Some(Severity::Warning),
    explanation: "\
        A `.json` file has comments. Many tools take them, so the file is read as JSONC, trailing \
        commas too, and only its first comment is reported. There is no finding if the file's \
        [name](command-line.md#which-files) or its schema's `allowComments` allows them. Where \
        the reader is known to be strict, as for `package.json`, the comment is a \
        [`syntax`](#syntax) error instead.",
    example: Example {
        language: "json",
        bad: "{\n  // in seconds\n  \"timeout\": 30\n}\n",
        good: "{\n  \"timeoutSeconds\": 30\n}\n",
    },
    checks: &[&Check::Document(DocumentCheck {
        check: |context| check(context).into_iter().collect(),
        // A stream is not held for this: its reader finds the comment when it chooses the language.
        may_apply: |_, _, _, _| false,
        max_bytes: 0,
        too_large: check,
    })],
    evidence: Evidence::Bytes,
    ..Rule::DEFAULT
};

/// Files whose tools are known to reject comments: whole names, and endings.
const STRICT_NAMES: &[&str] = &[
    "package.json",
    "package-lock.json",
    "npm-shrinkwrap.json",
    "bower.json",
    "composer.json",
    "cookiecutter.json",
    "values.schema.json",
    "vercel.json",
    "vcpkg.json",
    "cmakepresets.json",
    "elm.json",
    "compile_commands.json",
];
const STRICT_ENDINGS: &[&str] = &[".tf.json", ".tfvars.json", ".geojson", ".webmanifest"];

/// The finding about the comments of a file that is read as JSONC only because it has some.
pub(super) fn finding(file: &Document) -> Option<Finding> {
    let named = file.named_index().filter(|named| named.language() == Language::Json)?;
    let comment = json::first_comment(named).filter(|_| file.language() == Language::Jsonc)?;
    let finding = if has_strict_reader(&file.path) {
        let message = "the tools that read this file reject comments; expected plain JSON";
        Finding::new(&syntax::RULE, comment, message)
    } else {
        let message = "JSON has no comments, so only a lenient tool can read this file; \
                       if yours is one, map the file to `jsonc` in semi-ls.toml";
        Finding::new(&RULE, comment, message)
    };
    Some(Finding { is_about_file: true, ..finding })
}

fn check(context: &DocumentContext<'_>) -> Option<Finding> {
    context.file.named_index()?;
    // A comment may be outside the document, which is all that the cached result depends on.
    context.files.depend_on(|| Dependency::Buffer(context.file.path.to_path_buf()));
    let own = finding(context.file).filter(|finding| finding.rule == &RULE);
    own.filter(|_| !context.schemas.allows_comments(context))
}

fn has_strict_reader(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    STRICT_NAMES.contains(&&*name) || STRICT_ENDINGS.iter().any(|ending| name.ends_with(ending))
}
