//! A text with its index: what every feature works on.

use std::{
    any::{Any, TypeId},
    ops::Range,
    path::Path,
    sync::{
        Arc, Mutex, OnceLock,
        atomic::{AtomicU64, Ordering},
    },
};

use semi_index::{Cursor, Error, ErrorKind, Grammar, Index, Language, Text};

use crate::{
    Cancel, Cancelled, lock,
    table::{Table, TableSettings},
    text::Source,
};

/// What to read a text as.
#[derive(Clone, Debug)]
pub enum Format {
    Language(Language),
    Table(TableSettings),
    Grammar(Arc<Grammar>),
    /// The text is itself a grammar.
    Ixml,
}

/// One version of a file. It is cheap to clone, and an edit to one clone changes no other.
#[derive(Clone, Debug)]
pub struct Document {
    pub index: Index<Source>,
    /// Absolute, unless the text is not a file on disk.
    pub path: Arc<Path>,
    pub table: Option<Arc<Table>>,
    pub is_ixml: bool,
    derived: Arc<Derived>,
}

/// The values that other crates compute from one version of the text, one of each type.
#[derive(Debug)]
struct Derived {
    revision: u64,
    values: Mutex<Vec<(TypeId, Arc<OnceLock<Option<SharedValue>>>)>>,
}

/// A value of a type that only its producer and its readers know.
pub type SharedValue = Arc<dyn Any + Send + Sync>;

impl Default for Derived {
    fn default() -> Derived {
        static NEXT_REVISION: AtomicU64 = AtomicU64::new(1);
        Derived {
            revision: NEXT_REVISION.fetch_add(1, Ordering::Relaxed),
            values: Mutex::default(),
        }
    }
}

/// Returns true if common loaders refuse a text that has this problem.
pub fn is_breaking(problem: &Error) -> bool {
    !matches!(problem.kind(), ErrorKind::UnderIndented | ErrorKind::Tolerated)
}

impl Format {
    /// Whether each edit costs a whole parse, which is then done off the main thread.
    pub fn is_slow(&self) -> bool {
        matches!(self, Format::Grammar(_))
    }

    pub fn is_same(&self, other: &Format) -> bool {
        match (self, other) {
            (Format::Language(own), Format::Language(other)) => own == other,
            (Format::Table(own), Format::Table(other)) => own == other,
            (Format::Grammar(own), Format::Grammar(other)) => Arc::ptr_eq(own, other),
            _ => matches!((self, other), (Format::Ixml, Format::Ixml)),
        }
    }
}

impl Document {
    /// The largest text that [`Document::flattened`] copies.
    pub const MAX_FLAT: usize = 32 << 20;

    pub fn new(text: Source, format: &Format, path: Arc<Path>) -> Document {
        let parsed = Document::parse(text.clone(), format, Arc::clone(&path), &Cancel::default());
        parsed.unwrap_or_else(|Cancelled| {
            Document::new(text, &Format::Language(Language::Grammar), path)
        })
    }

    /// Like [`Document::new`], but `cancel` stops the parse of a [slow](Format::is_slow) format.
    pub fn parse(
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

    pub fn text(&self) -> &Source {
        self.index.text()
    }

    pub fn language(&self) -> Language {
        self.index.language()
    }

    pub fn folder(&self) -> Option<&Path> {
        self.path.parent().filter(|folder| folder.is_absolute())
    }

    /// Whether the text is made of mappings and sequences, and so may have schemas and references.
    pub fn is_data(&self) -> bool {
        self.language().is_yaml() || self.language().is_json()
    }

    /// The line break that the first line ends with.
    pub fn line_break(&self) -> &'static str {
        let end = self.text().line_range(0).end;
        if self.text().byte(end) == b'\r' { "\r\n" } else { "\n" }
    }

    /// Whether the text has actions that a tool renders before anything reads it as data.
    pub fn is_template(&self) -> bool {
        self.language() == Language::Helm
    }

    /// A number that no other document has, and that changes with every edit.
    pub fn revision(&self) -> u64 {
        self.derived.revision
    }

    /// The value of type `T` for this version of the text. The first call computes it, from the
    /// [flattened](Document::flattened) document.
    pub fn derived<T: Any + Send + Sync>(
        &self,
        compute: impl FnOnce(&Document) -> Option<T>,
    ) -> Option<Arc<T>> {
        let compute = |flat: &Document| Some(Arc::new(compute(flat)?) as SharedValue);
        self.derived_by_id(TypeId::of::<T>(), compute)?.downcast().ok()
    }

    pub(crate) fn derived_by_id(
        &self,
        id: TypeId,
        compute: impl FnOnce(&Document) -> Option<SharedValue>,
    ) -> Option<SharedValue> {
        // The lock is released before computing, since one value may be derived from another.
        let slot = {
            let mut values = lock(&self.derived.values);
            let position =
                values.iter().position(|(known, _)| *known == id).unwrap_or(values.len());
            if position == values.len() {
                values.push((id, Arc::default()));
            }
            Arc::clone(&values[position].1)
        };
        slot.get_or_init(|| compute(&self.flattened())).clone()
    }

    pub fn path_of(&self, node: Cursor<'_>) -> semi_index::Path {
        self.table.as_ref().map_or_else(|| node.path(), |table| table.path_of(node))
    }

    /// The [name range](Document::name_range) of the node at a jq path or a JSON Pointer.
    pub fn find(&self, path: &str) -> Option<Range<usize>> {
        match &self.table {
            Some(table) => table.find(&self.index, semi_index::Path::parse(path)?.steps()),
            None => self.index.find(path),
        }
        .map(Document::name_range)
    }

    /// A value's key or label; or its start, if it has none.
    pub fn name_range(value: Cursor<'_>) -> Range<usize> {
        let key = value.previous_sibling().filter(|key| key.is_key());
        key.map(Cursor::range).or(value.label_range()).unwrap_or(value.start()..value.start())
    }

    /// Updates the index after `range` was replaced. `text` is the whole new text.
    pub fn edit(&mut self, range: Range<usize>, text: Source) {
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

    /// A copy with `new` in place of `range`. It costs as much as a keystroke.
    pub fn replaced(&self, range: Range<usize>, new: &str) -> Document {
        let mut copy = self.clone();
        copy.edit(range.clone(), self.text().replaced(range, new));
        copy
    }

    /// The same document over another form of the same text.
    pub fn with_text(&self, text: Source) -> Document {
        Document { index: self.index.with_text(text), ..self.clone() }
    }

    /// The same document with its text in one piece, which is faster to read throughout.
    pub fn flattened(&self) -> Document {
        match self.text() {
            text @ Source::Rope(_) if text.len() <= Document::MAX_FLAT => {
                self.with_text(Source::flat(text.read(0..text.len())))
            }
            _ => self.clone(),
        }
    }
}
