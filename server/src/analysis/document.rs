//! A text with its index: what every feature works on.

use std::{
    ops::Range,
    path::Path,
    sync::{Arc, OnceLock},
};

use semi_index::{Cursor, Grammar, Index, Language, Text};

use super::{
    Cancel, Cancelled,
    helm::Template,
    navigation::Summary,
    table::{Table, TableSettings},
    text::Source,
};

/// What to read a text as.
#[derive(Clone, Debug)]
pub(crate) enum Format {
    Language(Language),
    Table(TableSettings),
    Grammar(Arc<Grammar>),
    /// The text is itself a grammar.
    Ixml,
}

/// A snapshot. It is cheap to clone, and no later edit changes it.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(crate) index: Index<Source>,
    /// Absolute, unless the text is no file on disk.
    pub(crate) path: Arc<Path>,
    pub(crate) table: Option<Arc<Table>>,
    pub(crate) is_ixml: bool,
    derived: Arc<Derived>,
}

/// What is worked out from the whole text, when it is first needed.
#[derive(Debug, Default)]
struct Derived {
    summary: OnceLock<Summary>,
    template: OnceLock<Arc<Template>>,
}

impl Format {
    /// Whether each edit costs a whole parse, which is then done off the main thread.
    pub(crate) fn is_slow(&self) -> bool {
        matches!(self, Format::Grammar(_))
    }

    pub(crate) fn is_same(&self, other: &Format) -> bool {
        match (self, other) {
            (Format::Language(own), Format::Language(other)) => own == other,
            (Format::Table(own), Format::Table(other)) => own == other,
            (Format::Grammar(own), Format::Grammar(other)) => Arc::ptr_eq(own, other),
            _ => matches!((self, other), (Format::Ixml, Format::Ixml)),
        }
    }
}

impl Document {
    /// A larger text is not worth a flat copy.
    pub(crate) const MAX_FLAT: usize = 32 << 20;

    pub(crate) fn new(text: Source, format: &Format, path: Arc<Path>) -> Document {
        let parsed = Document::parse(text.clone(), format, Arc::clone(&path), &Cancel::default());
        parsed.unwrap_or_else(|Cancelled| {
            Document::new(text, &Format::Language(Language::Grammar), path)
        })
    }

    /// Only a [slow](Format::is_slow) format heeds `cancel`.
    pub(crate) fn parse(
        text: Source,
        format: &Format,
        path: Arc<Path>,
        cancel: &Cancel,
    ) -> Result<Document, Cancelled> {
        let mut table = None;
        let index = match format {
            Format::Language(language) => Index::new(text, *language),
            Format::Table(settings) => {
                let options = table.insert(Arc::new(Table::new(&text, *settings))).options;
                Index::new(text, options)
            }
            Format::Grammar(grammar) => {
                Index::from_grammar(text, grammar, &|| cancel.check().is_err()).ok_or(Cancelled)?
            }
            Format::Ixml => Index::new(text, Language::Grammar),
        };
        Ok(Document {
            index,
            path,
            table,
            is_ixml: matches!(format, Format::Ixml),
            derived: Arc::default(),
        })
    }

    pub(crate) fn text(&self) -> &Source {
        self.index.text()
    }

    pub(crate) fn language(&self) -> Language {
        self.index.language()
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.parent().filter(|folder| folder.is_absolute())
    }

    /// Whether it is made of mappings and sequences, and so may have schemas and references.
    pub(crate) fn is_data(&self) -> bool {
        self.language().is_yaml() || self.language().is_json()
    }

    pub(crate) fn summary(&self) -> &Summary {
        self.derived.summary.get_or_init(|| Summary::of(&self.flattened()))
    }

    /// `None` unless it is a Helm template.
    pub(crate) fn template(&self) -> Option<&Arc<Template>> {
        let read = || Arc::new(Template::of(&self.flattened()));
        (self.language() == Language::Helm).then(|| self.derived.template.get_or_init(read))
    }

    pub(crate) fn path_of(&self, node: Cursor<'_>) -> semi_index::Path {
        self.table.as_ref().map_or_else(|| node.path(), |table| table.path_of(node))
    }

    /// The name of what is at `path`.
    pub(crate) fn find(&self, path: &str) -> Option<Range<usize>> {
        match &self.table {
            Some(table) => table.find(&self.index, semi_index::Path::parse(path)?.steps()),
            None => self.index.find(path),
        }
        .map(Document::name_range)
    }

    /// A value's key or label; or its start, if it has none.
    pub(crate) fn name_range(value: Cursor<'_>) -> Range<usize> {
        let key = value.previous_sibling().filter(|key| key.is_key());
        key.map(Cursor::range).or(value.label_range()).unwrap_or(value.start()..value.start())
    }

    /// Follows an edit that replaced `range` and gave `text`.
    pub(crate) fn edit(&mut self, range: Range<usize>, text: Source) {
        self.derived = Arc::default();
        if let Some(table) = self.table.as_mut().filter(|table| range.start <= table.sample_len) {
            let old = std::mem::replace(table, Arc::new(Table::new(&text, table.settings)));
            if old.options != table.options {
                self.index = Index::new(text, table.options);
                return;
            }
        }
        self.index.edit(range, |old| *old = text);
    }

    /// The same document over another form of the same text.
    pub(crate) fn with_text(&self, text: Source) -> Document {
        Document { index: self.index.with_text(text), ..self.clone() }
    }

    /// The same document, for reading all over.
    pub(crate) fn flattened(&self) -> Document {
        match self.text() {
            text @ Source::Rope(_) if text.len() <= Document::MAX_FLAT => {
                self.with_text(Source::flat(text.read(0..text.len())))
            }
            _ => self.clone(),
        }
    }
}
