//! Which schema a document has.

use std::{
    cell::RefCell,
    ops::Range,
    path::{Path, PathBuf},
};

use base::{
    Document, Files, Globs, LanguageName,
    files::Dependency,
    rule::{DocumentContext, Schemas, Violation},
    text::contains,
};
use semi_index::Cursor;

use crate::{
    Loaded, Locator, SchemaSource, Shape, Store,
    modeline::{self, Stated},
    validate::validate,
};

/// A setting that gives a schema to some files.
#[derive(Clone, Debug)]
pub struct Mapping {
    /// For a path below `root`, the globs match the part after `root`.
    pub globs: Globs,
    pub root: PathBuf,
    pub schema: Locator,
    /// If set, only files in this [family](LanguageName::family) of languages match.
    pub family: Option<LanguageName>,
}

/// Everything that decides which schema a document has.
#[derive(Clone, Copy)]
pub struct Chooser<'a> {
    pub store: &'a Store,
    /// The schema from the command line, which wins over all others.
    pub forced: Option<&'a Locator>,
    /// The mappings of `semi-ls.toml`. The last that matches applies.
    pub project_mappings: &'a [Mapping],
    /// The last that matches in any language applies; or else all that match.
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
    /// Whether the schema may be the wrong one, so that its findings are only warnings.
    pub is_guess: bool,
}

/// Gets the schemas for a document's root from a source. `None` if the source has none.
type AskSource<'a, 'd> = &'a dyn Fn(&dyn SchemaSource, Cursor<'d>) -> Option<Vec<Choice<'d>>>;

impl Chooser<'_> {
    /// The schemas for one document of a file. A source may give one to each item of a list.
    pub fn choose<'d>(
        &self,
        files: &Files,
        file: &'d Document,
        document: Cursor<'d>,
    ) -> Vec<Choice<'d>> {
        let ask = |source: &dyn SchemaSource, root| self.choices_of(source, files, file, root);
        self.choose_with(files, file, document, &ask)
    }

    fn choices_of<'d>(
        &self,
        source: &dyn SchemaSource,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
    ) -> Option<Vec<Choice<'d>>> {
        Some(source.choices(self.store, files, file, root)).filter(|choices| !choices.is_empty())
    }

    fn choose_with<'d>(
        &self,
        files: &Files,
        file: &'d Document,
        document: Cursor<'d>,
        ask: AskSource<'_, 'd>,
    ) -> Vec<Choice<'d>> {
        // An empty document among others is only a separator too many.
        let counts = |root: &Cursor<'_>| {
            root.first_child().is_some() || !root.range().is_empty() || {
                depend_on_whole(files, file);
                file.index.document_count() == 1
            }
        };
        let Some(root) = document.first_child().filter(counts) else {
            return Vec::new();
        };
        let choices = self.choose_for_root(files, file, root, ask);
        choices.iter().for_each(|choice| self.store.log_choice(&file.path, choice));
        choices
    }

    fn choose_for_root<'d>(
        &self,
        files: &Files,
        file: &'d Document,
        root: Cursor<'d>,
        ask: AskSource<'_, 'd>,
    ) -> Vec<Choice<'d>> {
        let first_char = || match root.range() {
            range if range.is_empty() => range,
            range => range.start..file.text().skip(range.start + 1, |byte| byte & 0xc0 == 0x80),
        };
        if let Some(forced) = self.forced {
            return self.load(files, root, forced, "--schema", first_char(), ask);
        }
        if let Some(Stated { name, range }) = self.stated(files, file, root) {
            let stated = Locator::stated(&name, file.folder().unwrap_or(self.default_folder));
            if !stated.is_passed_over() {
                return self.load(files, root, &stated, "the file itself", range, ask);
            }
        }
        let family =
            if file.language().is_json() { LanguageName::Json } else { LanguageName::Yaml };
        if let Some((mapped, reason)) = self.mapped(&file.path, Some(family)) {
            let load = |locator| self.load(files, root, locator, reason, first_char(), ask);
            return mapped.into_iter().flat_map(load).collect();
        }
        let from_sources: Vec<_> =
            self.sources.iter().filter_map(|&source| ask(source, root)).collect();
        if !from_sources.is_empty() || file.is_template() {
            return from_sources.into_iter().flatten().collect();
        }
        let catalog = self.store.catalog(files);
        let Some(found) = catalog.as_ref().and_then(|catalog| catalog.find(&file.path)) else {
            return Vec::new();
        };
        vec![Choice {
            root,
            schema: self.store.at(files, found.url),
            name: found.url.to_owned(),
            reason: "the catalogue",
            origin: first_char(),
            is_guess: found.is_guess,
        }]
    }

    fn stated(&self, files: &Files, file: &Document, root: Cursor<'_>) -> Option<Stated> {
        let stated = modeline::stated_for(file, root)?;
        let type_of = |root| self.sources.iter().find_map(|source| source.stated_type(root));
        let own_type = type_of(root).filter(|_| file.language().is_yaml());
        let is_for_another_type = own_type.is_some_and(|own| {
            let first = modeline::root_below(file, &stated).filter(|&first| first != root);
            first.is_some_and(|first| {
                depend_on_whole(files, file);
                type_of(first) != Some(own)
            })
        });
        (!is_for_another_type).then_some(stated)
    }

    fn load<'d>(
        &self,
        files: &Files,
        root: Cursor<'d>,
        locator: &Locator,
        reason: &'static str,
        origin: Range<usize>,
        ask: AskSource<'_, 'd>,
    ) -> Vec<Choice<'d>> {
        let (schema, name) = match locator {
            Locator::Inline(schema) => (self.store.inline(files, schema), "in the settings"),
            Locator::Named { written, .. } if written.eq_ignore_ascii_case("none") => {
                return Vec::new();
            }
            Locator::Named { written, uri } => match self.source_named(written) {
                Some(source) => return ask(source, root).unwrap_or_default(),
                None => (self.store.at(files, uri), uri.as_str()),
            },
        };
        vec![Choice { root, schema, name: name.to_owned(), reason, origin, is_guess: false }]
    }

    fn source_named(&self, word: &str) -> Option<&dyn SchemaSource> {
        let is_named = |keyword: &str| keyword.eq_ignore_ascii_case(word);
        self.sources.iter().copied().find(|source| source.keyword().is_some_and(is_named))
    }

    /// The schemas that a setting gives to `path`, and which setting that is.
    fn mapped(
        &self,
        path: &Path,
        family: Option<LanguageName>,
    ) -> Option<(Vec<&Locator>, &'static str)> {
        let matches = |mapping: &&Mapping| {
            mapping.family.zip(family).is_none_or(|(wanted, own)| wanted == own)
                && mapping.globs.matches(path.strip_prefix(&mapping.root).unwrap_or(path))
                && !mapping.schema.is_passed_over()
        };
        if let Some(mapping) = self.project_mappings.iter().rfind(matches) {
            return Some((vec![&mapping.schema], "semi-ls.toml"));
        }
        if let Some(own) = self
            .editor_mappings
            .iter()
            .rfind(|mapping| mapping.family.is_none() && matches(mapping))
        {
            return Some((vec![&own.schema], "the editor's settings"));
        }
        let mut all = Vec::new();
        for Mapping { schema, .. } in self.editor_mappings.iter().filter(matches) {
            all.extend((!all.contains(&schema)).then_some(schema));
        }
        (!all.is_empty()).then_some((all, "the editor's settings"))
    }
}

impl Schemas for Chooser<'_> {
    fn may_apply(&self, text: &[u8], path: &Path, files: &Files) -> bool {
        self.forced.is_some()
            || self.sources.iter().any(|source| source.may_apply(text, path))
            || contains(text, "$schema")
            || self.mapped(path, None).is_some()
            || self.store.catalog(files).is_some_and(|catalog| catalog.find(path).is_some())
    }

    fn is_stated(&self, context: &DocumentContext<'_>) -> bool {
        let DocumentContext { files, file, document, .. } = *context;
        self.forced.is_some()
            || self.mapped(&file.path, None).is_some()
            || document.first_child().is_some_and(|root| self.stated(files, file, root).is_some())
    }

    fn has_schema(&self, context: &DocumentContext<'_>) -> bool {
        !self.choose(context.files, context.file, context.document).is_empty()
    }

    fn validate(&self, context: &DocumentContext<'_>) -> Vec<Violation> {
        let DocumentContext { files, file, document, .. } = *context;
        let from_sources = RefCell::new(Vec::new());
        let ask = |source: &dyn SchemaSource, root| match source.validate(self.store, context, root)
        {
            Some(violations) => {
                from_sources.borrow_mut().extend(violations);
                Some(Vec::new())
            }
            None => self.choices_of(source, files, file, root),
        };
        let choices = self.choose_with(files, file, document, &ask);
        let mut violations = from_sources.take();
        violations.extend(choices.iter().flat_map(|choice| validate(context, choice)));
        violations.sort_by(|a, b| (a.range.start, &a.message).cmp(&(b.range.start, &b.message)));
        violations.dedup();
        violations
    }

    fn last_naming_document(&self, file: &Document) -> Option<Range<usize>> {
        let last = modeline::all(file).pop().filter(|_| file.language().is_yaml())?;
        let (text, start) = (file.text(), last.range.start);
        let end = modeline::root_below(file, &last).map_or(last.range.end, |root| root.range().end);
        Some(text.line_range(text.line_of(start)).start..end)
    }

    fn allows_comments(&self, context: &DocumentContext<'_>) -> bool {
        self.choose(context.files, context.file, context.document).iter().any(|choice| {
            let Ok(schema) = &choice.schema else { return false };
            let shape = Shape::at(schema, choice.root, &[]);
            ["allowComments", "allowTrailingCommas"]
                .iter()
                .any(|keyword| shape.keyword(keyword).any(|value| *value == true))
        })
    }
}

/// Records that the result for one document depends on the file's other documents.
fn depend_on_whole(files: &Files, file: &Document) {
    files.depend_on(|| Dependency::Buffer(file.path.to_path_buf()));
}
