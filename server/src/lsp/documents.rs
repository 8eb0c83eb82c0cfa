//! An open document, and the snapshots that requests work on.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
    sync::{Arc, Mutex, OnceLock, atomic::AtomicBool},
};

use lsp_types::Position;
use ropey::Rope;
use semi_index::Text;

use super::{diagnostics, from_proto};
use crate::{
    analysis::{
        Document, Format,
        findings::Cache,
        text::{Source, Unit},
    },
    config::Config,
    files::LanguageName,
};

/// The main thread's own record of a document.
pub(super) struct OpenDocument {
    pub(super) language_id: String,
    pub(super) version: i32,
    pub(super) shared: Arc<Shared>,
    pub(super) reading: Arc<Reading>,
    text: Source,
    document: Option<Document>,
    snapshot: Option<Arc<Snapshot>>,
}

/// How a document is read. It changes only with the configuration.
#[derive(Debug, Default)]
pub(super) struct Reading {
    /// `None` if it is in no language that we know.
    pub(super) format: Option<Format>,
    pub(super) language: String,
    pub(super) config: Arc<Config>,
    pub(super) is_excluded: bool,
    pub(super) max_bytes: usize,
}

/// What all the snapshots of a document have in common.
#[derive(Default)]
pub(super) struct Shared {
    pub(super) uri: String,
    pub(super) path: Option<Arc<Path>>,
    pub(super) findings: Mutex<Cache>,
    pub(super) diagnostics: Mutex<diagnostics::State>,
    pub(super) was_told_of_outline_limit: AtomicBool,
}

pub(super) struct Snapshot {
    pub(super) shared: Arc<Shared>,
    pub(super) reading: Arc<Reading>,
    pub(super) version: i32,
    pub(super) text: Source,
    document: Option<Document>,
    flat: OnceLock<Document>,
}

impl Reading {
    /// The configuration decides first, then the editor. A file's name tells the dialect.
    pub(super) fn new(
        language_id: &str,
        path: Option<&Path>,
        config: Arc<Config>,
        max_bytes: usize,
    ) -> Reading {
        let by_name = path.and_then(|path| config.language(path));
        let language = match LanguageName::from_id(language_id) {
            Some(id) if path.and_then(|path| config.mapped_language(path)).is_none() => {
                by_name.filter(|by_name| by_name.family() == id).or(Some(id))
            }
            _ => by_name,
        };
        Reading {
            format: language.map(|language| config.format(language)),
            language: language.map(LanguageName::name).unwrap_or_default(),
            is_excluded: path.is_some_and(|path| config.excludes(path, false)),
            config,
            max_bytes,
        }
    }
}

impl OpenDocument {
    pub(super) fn new(
        shared: Shared,
        language_id: String,
        version: i32,
        reading: Reading,
        text: String,
    ) -> OpenDocument {
        let (shared, reading) = (Arc::new(shared), Arc::new(reading));
        let mut open = OpenDocument {
            language_id,
            version,
            shared,
            reading,
            text: Source::flat(""),
            document: None,
            snapshot: None,
        };
        open.replace(text);
        open
    }

    pub(super) fn snapshot(&mut self) -> Arc<Snapshot> {
        let OpenDocument { shared, reading, version, text, document, snapshot, .. } = self;
        Arc::clone(snapshot.get_or_insert_with(|| {
            let (shared, reading) = (Arc::clone(shared), Arc::clone(reading));
            Arc::new(Snapshot {
                shared,
                reading,
                version: *version,
                text: text.clone(),
                document: document.clone(),
                flat: OnceLock::new(),
            })
        }))
    }

    pub(super) fn set_version(&mut self, version: i32) {
        (self.version, self.snapshot) = (version, None);
    }

    pub(super) fn set_reading(&mut self, reading: Reading) {
        let is_same =
            (&reading.format, reading.max_bytes) == (&self.reading.format, self.reading.max_bytes);
        (self.reading, self.snapshot) = (Arc::new(reading), None);
        if !is_same {
            self.document = self.index(self.text.clone());
        }
    }

    /// Takes a whole new text.
    pub(super) fn replace(&mut self, text: String) {
        (self.text, self.document, self.snapshot) =
            (Source::Rope(Rope::from_str(&text)), None, None);
        self.document =
            self.index(Source::flat(text)).map(|flat| flat.with_text(self.text.clone()));
        super::lock(&self.shared.diagnostics).follow(0..usize::MAX, 0);
    }

    pub(super) fn edit(&mut self, range: lsp_types::Range, new: &str, unit: Unit) {
        let [start, end] = [range.start, range.end].map(|position| self.split_at(position, unit));
        let [start, end] = if start.1 || end.1 {
            [range.start, range.end].map(|position| self.split_at(position, unit))
        } else {
            [start, end]
        };
        self.splice(start.0.min(end.0)..start.0.max(end.0), new);
    }

    /// The offset of `position`, and whether the text had to change to have one. An edit inside a
    /// surrogate pair leaves the editor with halves, and each is U+FFFD here.
    fn split_at(&mut self, position: Position, unit: Unit) -> (usize, bool) {
        let offset = from_proto::offset(&self.text, position, unit);
        let is_inside_pair = unit == Unit::Utf16
            && self.text.byte(offset) >= 0xf0
            && self.text.position(offset, unit).column < position.character as usize;
        if is_inside_pair {
            self.splice(offset..offset + 4, "\u{fffd}\u{fffd}");
        }
        (offset, is_inside_pair)
    }

    fn splice(&mut self, range: std::ops::Range<usize>, new: &str) {
        (self.text, self.snapshot) = (self.text.replaced(range.clone(), new), None);
        super::lock(&self.shared.diagnostics).follow(range.clone(), new.len());
        // The text is safe by now, whatever becomes of the index.
        let patch = |mut document: Document| {
            document.edit(range, self.text.clone());
            document
        };
        let old = self.document.take().filter(|_| self.text.len() <= self.reading.max_bytes);
        let patched = old.and_then(|old| catch_unwind(AssertUnwindSafe(|| patch(old))).ok());
        self.document = patched.or_else(|| self.index(self.text.clone()));
    }

    fn index(&self, text: Source) -> Option<Document> {
        let format =
            self.reading.format.as_ref().filter(|_| text.len() <= self.reading.max_bytes)?;
        catch_unwind(AssertUnwindSafe(|| Document::new(text, format, self.shared.path.clone())))
            .ok()
    }
}

impl Snapshot {
    /// `None` if it is too large, or in no language that we know.
    pub(super) fn document(&self) -> Option<&Document> {
        self.document.as_ref()
    }

    /// The same, for reading all over.
    pub(super) fn flat(&self) -> Option<&Document> {
        self.document().map(|document| self.flat.get_or_init(|| document.flattened()))
    }
}
