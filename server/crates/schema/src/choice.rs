//! Which schema a document has.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use base::{
    Document, Files, Globs,
    rule::{DocumentContext, Schemas, Violation},
    text::contains,
};
use semi_index::{Cursor, Language};

use crate::{Loaded, Locator, SchemaSource, Store, validate::validate};

/// How much of the text above a document is searched for a modeline.
const MAX_HEAD: usize = 64 << 10;

/// A setting that gives a schema to some files.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// For a path below `root`, the globs match the part after `root`.
    pub globs: Globs,
    pub root: PathBuf,
    pub schema: Locator,
}

/// Everything that decides which schema a document has.
#[derive(Clone, Copy)]
pub struct Chooser<'a> {
    pub store: &'a Store,
    /// The schema from the command line, which wins over all others.
    pub forced: Option<&'a Locator>,
    /// The mappings of `semi-ls.toml`.
    pub project_mappings: &'a [Mapping],
    pub editor_mappings: &'a [Mapping],
    pub sources: &'a [&'a dyn SchemaSource],
    /// Where relative paths start in a text that is not a file on disk.
    pub default_folder: &'a Path,
}

/// A node, and the schema that it should meet.
pub struct Choice<'d> {
    pub root: Cursor<'d>,
    pub schema: Loaded,
    /// Completes "the schema …".
    pub name: String,
    /// Why this schema applies. Completes "chosen by …".
    pub reason: &'static str,
    /// Where to report that the schema cannot be used.
    pub origin: Range<usize>,
}

impl Chooser<'_> {
    /// The schemas for one document of a file. A source may give one to each item of a list.
    pub fn choose<'d>(
        &self,
        files: &Files,
        file: &'d Document,
        document: Cursor<'d>,
    ) -> Vec<Choice<'d>> {
        let Some(root) = document.first_child().filter(|root| !root.range().is_empty()) else {
            return Vec::new();
        };
        let choices = self.choose_for_root(files, file, root);
        choices.iter().for_each(|choice| self.store.log_choice(&file.path, choice));
        choices
    }

    fn choose_for_root<'d>(
        &self,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
    ) -> Vec<Choice<'d>> {
        let first_char =
            root.start()..file.text().skip(root.start() + 1, |byte| byte & 0xc0 == 0x80);
        if let Some(forced) = self.forced {
            return self.load(files, file, root, forced, "--schema", first_char);
        }
        if let Some((name, range)) = stated_in(file, root.document(), root) {
            let stated = Locator::new(&name, file.folder().unwrap_or(self.default_folder));
            return self.load(files, file, root, &stated, "the file itself", range);
        }
        if let Some((mapped, reason)) = self.mapped(&file.path) {
            return self.load(files, file, root, mapped, reason, first_char);
        }
        let from_sources = self.sources.iter();
        let from_sources: Vec<_> =
            from_sources.flat_map(|source| source.choices(self.store, files, file, root)).collect();
        if !from_sources.is_empty() || file.language() == Language::Helm {
            return from_sources;
        }
        let from_catalog = self.store.url_in_catalog(files, &file.path).map(|url| Choice {
            root,
            schema: self.store.at(files, &url),
            name: url,
            reason: "the catalogue",
            origin: first_char,
        });
        from_catalog.into_iter().collect()
    }

    fn load<'d>(
        &self,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
        locator: &Locator,
        reason: &'static str,
        origin: Range<usize>,
    ) -> Vec<Choice<'d>> {
        let (schema, name) = match locator {
            Locator::Inline(schema) => (self.store.inline(files, schema), "in the settings"),
            Locator::Named { written, uri } => match self.source_named(written) {
                Some(source) => return source.choices(self.store, files, file, root),
                None => (self.store.at(files, uri), uri.as_str()),
            },
        };
        vec![Choice { root, schema, name: name.to_owned(), reason, origin }]
    }

    fn source_named(&self, word: &str) -> Option<&dyn SchemaSource> {
        let is_named = |keyword: &str| keyword.eq_ignore_ascii_case(word);
        self.sources.iter().copied().find(|source| source.keyword().is_some_and(is_named))
    }

    /// The schema that a setting gives to `path`, and which setting that is.
    fn mapped(&self, path: &Path) -> Option<(&Locator, &'static str)> {
        let matches = |mapping: &&Mapping| {
            mapping.globs.matches(path.strip_prefix(&mapping.root).unwrap_or(path))
        };
        [(self.project_mappings, "semi-ls.toml"), (self.editor_mappings, "the editor's settings")]
            .into_iter()
            .find_map(|(mappings, reason)| Some((&mappings.iter().rfind(matches)?.schema, reason)))
    }
}

impl Schemas for Chooser<'_> {
    fn may_apply(&self, text: &[u8], path: &Path, files: &Files) -> bool {
        self.forced.is_some()
            || self.sources.iter().any(|source| source.may_apply(text))
            || contains(text, "$schema")
            || self.mapped(path).is_some()
            || self.store.url_in_catalog(files, path).is_some()
    }

    fn has_schema(&self, context: &DocumentContext<'_>) -> bool {
        !self.choose(context.files, context.file, context.document).is_empty()
    }

    fn validate(&self, context: &DocumentContext<'_>) -> Vec<Violation> {
        let choices = self.choose(context.files, context.file, context.document);
        choices.iter().flat_map(|choice| validate(context, choice)).collect()
    }
}

/// The modeline above a document's value, or a JSON file's `$schema`.
fn stated_in(
    file: &Document,
    document: Cursor<'_>,
    root: Cursor<'_>,
) -> Option<(String, Range<usize>)> {
    if file.language().is_json() {
        let (_, value) = root.entries().take(64).find(|(key, _)| key.key_text() == "$schema")?;
        return Some((value.value().filter(|name| !name.is_empty())?.into_owned(), value.range()));
    }
    let start = document
        .previous_sibling()
        .map_or(0, |before| before.range().end)
        .max(root.start().saturating_sub(MAX_HEAD));
    let head = file.text().string(start..root.start());
    head.match_indices("$schema").find_map(|(at, word)| {
        let lead = head[..at].rsplit(['\n', '\r']).next()?.rsplit_once('#')?.1.trim();
        let rest = head[at + word.len()..]
            .strip_prefix(['=', ':'])
            .filter(|_| matches!(lead, "yaml-language-server:" | "semi-ls:" | ""))?;
        let rest = rest.trim_start_matches(' ');
        let name = rest.split_whitespace().next().filter(|name| rest.starts_with(name))?;
        let name_start = start + head.len() - rest.len();
        Some((name.to_owned(), name_start..name_start + name.len()))
    })
}
