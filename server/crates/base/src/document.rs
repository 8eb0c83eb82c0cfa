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

use semi_index::{Cursor, Error, ErrorKind, Index, Language, Text};

use crate::{Cancel, Cancelled, Format, Guess, Trial, lock, table::Table, text::Source};

/// After an edit to a text over [`MAX_GUESSED_AFRESH`], signs of another syntax are sought only this near the edit.
const NEAR: usize = 1 << 10;
const MAX_GUESSED_AFRESH: usize = 256 << 10;

/// One version of a file. It is cheap to clone, and an edit to one clone changes no other.
#[derive(Clone, Debug)]
pub struct Document {
    pub index: Index<Source>,
    /// Absolute, unless the text is not a file on disk.
    pub path: Arc<Path>,
    pub table: Option<Arc<Table>>,
    pub is_ixml: bool,
    guess: Option<Guess>,
    /// The text in the syntax that its name gives it, if `index` has a guessed one.
    named_index: Option<Index<Source>>,
    derived: Arc<Derived>,
}

/// The values that other crates compute from one version of the text, one of each type.
#[derive(Debug)]
struct Derived {
    revision: u64,
    values: Mutex<Vec<(TypeId, Slot)>>,
}

type Slot = Arc<OnceLock<Option<SharedValue>>>;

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

impl Document {
    pub fn new(text: Source, format: &Format, path: Arc<Path>) -> Document {
        let parsed = Document::parse(text.clone(), format, Arc::clone(&path), &Cancel::default());
        parsed.unwrap_or_else(|Cancelled| Document::new(text, &Language::Grammar.into(), path))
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
            Format::Data(syntax, _) => Index::new(text, syntax.options()),
            Format::Table(settings) => {
                let options = table.insert(Arc::new(Table::new(&text, *settings))).options;
                Index::new(text, options)
            }
            Format::Grammar(grammar) => {
                Index::from_grammar(text, grammar, &|| cancel.check().is_err()).ok_or(Cancelled)?
            }
            Format::Ixml => Index::new(text, Language::Grammar),
        };
        let mut document = Document {
            index,
            path,
            table,
            is_ixml: matches!(format, Format::Ixml),
            guess: if let Format::Data(_, guess) = format { *guess } else { None },
            named_index: None,
            derived: Arc::default(),
        };
        document.guess_syntax(0..usize::MAX, None);
        Ok(document)
    }

    /// Call it while `index` has the named syntax.
    fn guess_syntax(&mut self, scope: Range<usize>, previous: Option<&Index<Source>>) {
        if let Some(guessed) =
            self.guess.and_then(|guess| guess(&Trial { named: self, scope, previous }))
        {
            self.named_index = Some(std::mem::replace(&mut self.index, guessed));
            self.derived = Arc::default();
        }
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
        self.index.template().is_some()
    }

    /// Whether the user has not stated the language, so that it is not certain what reads the file.
    pub fn allows_guess(&self) -> bool {
        self.guess.is_some()
    }

    /// The text in the syntax that its name gives it, if it is read in a guessed one.
    pub fn named_index(&self) -> Option<&Index<Source>> {
        self.named_index.as_ref()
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
        let new_end = range.end + text.len() - self.text().len();
        let scope = match text.len() <= MAX_GUESSED_AFRESH || self.named_index.is_some() {
            true => 0..usize::MAX,
            false => range.start.saturating_sub(NEAR)..new_end + NEAR,
        };
        let mut previous =
            self.named_index.take().map(|named| std::mem::replace(&mut self.index, named));
        for index in std::iter::once(&mut self.index).chain(&mut previous) {
            index.edit(range.clone(), |old| *old = text.clone());
        }
        self.guess_syntax(scope, previous.as_ref());
    }

    /// A copy with `new` in place of `range`. It keeps the syntax, and costs as much as a keystroke.
    pub fn replaced(&self, range: Range<usize>, new: &str) -> Document {
        let mut copy = Document { guess: None, named_index: None, ..self.clone() };
        copy.edit(range.clone(), self.text().replaced(range, new));
        copy
    }

    /// The same document over another form of the same text.
    pub fn with_text(&self, text: Source) -> Document {
        let named_index = self.named_index.as_ref().map(|named| named.with_text(text.clone()));
        Document { index: self.index.with_text(text), named_index, ..self.clone() }
    }

    /// The same document with its text [in one piece](Source::flattened).
    pub fn flattened(&self) -> Document {
        self.with_text(self.text().flattened())
    }
}
