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
        Cancel, Cancelled, Document, Format,
        findings::{Cache, Meaning},
        text::{Source, Unit},
    },
    config::Config,
    files::{LanguageName, uri},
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
pub(super) struct Shared {
    pub(super) uri: String,
    /// The URI itself, if that names no file.
    pub(super) path: Arc<Path>,
    pub(super) meaning: Mutex<Meaning>,
    pub(super) findings: Mutex<Cache>,
    pub(super) diagnostics: Mutex<diagnostics::State>,
    pub(super) was_told_of_outline_limit: AtomicBool,
}

pub(super) struct Snapshot {
    pub(super) shared: Arc<Shared>,
    pub(super) reading: Arc<Reading>,
    pub(super) version: i32,
    pub(super) text: Source,
    /// Set once the document has moved on, or is closed.
    pub(super) superseded: Cancel,
    /// A slow format is parsed by whoever needs it first.
    document: OnceLock<Result<Option<Document>, Cancelled>>,
    flat: OnceLock<Document>,
}

impl Reading {
    /// The configuration decides first, then the editor. A file's name tells the dialect.
    pub(super) fn new(
        language_id: &str,
        path: &Path,
        config: Arc<Config>,
        max_bytes: usize,
    ) -> Reading {
        let by_name = config.language(path);
        let language = match LanguageName::from_id(language_id) {
            Some(id) if config.mapped_language(path).is_none() => {
                by_name.filter(|by_name| by_name.family() == id).or(Some(id))
            }
            _ => by_name,
        };
        let (format, language) = match config.grammar(path) {
            Some(grammar) => (grammar.format().ok(), "grammar".to_owned()),
            None => (
                language.map(|language| config.format(path, language)),
                language.map(LanguageName::name).unwrap_or_default(),
            ),
        };
        Reading { format, language, is_excluded: config.excludes(path, false), config, max_bytes }
    }

    /// The format, if `text` is to be read at all.
    fn format_for(&self, text: &Source) -> Option<&Format> {
        self.format.as_ref().filter(|_| text.len() <= self.max_bytes)
    }
}

impl Shared {
    pub(super) fn new(uri: &str) -> Shared {
        Shared {
            uri: uri.to_owned(),
            path: uri::to_path(uri).unwrap_or_else(|| uri.into()).into(),
            meaning: Mutex::default(),
            findings: Mutex::default(),
            diagnostics: Mutex::default(),
            was_told_of_outline_limit: AtomicBool::new(false),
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
            let is_slow = reading.format.as_ref().is_some_and(Format::is_slow);
            let document = if is_slow { OnceLock::new() } else { Ok(document.clone()).into() };
            let (superseded, flat) = Default::default();
            Arc::new(Snapshot {
                shared,
                reading,
                version: *version,
                text: text.clone(),
                superseded,
                document,
                flat,
            })
        }))
    }

    /// Stops the work that only the latest snapshot is worth.
    pub(super) fn supersede(&mut self) {
        self.snapshot.take().inspect(|snapshot| snapshot.superseded.cancel());
    }

    pub(super) fn set_version(&mut self, version: i32) {
        self.supersede();
        self.version = version;
    }

    pub(super) fn set_reading(&mut self, reading: Reading) {
        let old = std::mem::replace(&mut self.reading, Arc::new(reading));
        self.supersede();
        let formats = old.format_for(&self.text).zip(self.reading.format_for(&self.text));
        if !formats.is_some_and(|(old, new)| old.is_same(new)) {
            self.document = self.index(self.text.clone());
        }
    }

    /// Takes a whole new text.
    pub(super) fn replace(&mut self, text: String) {
        self.supersede();
        let old = std::mem::replace(&mut self.text, Source::Rope(Rope::from_str(&text)));
        if !old.is_empty() {
            crate::lock(&self.shared.diagnostics).follow(0..old.len(), text.len());
        }
        self.document = None;
        let flat = self.index(Source::flat(text));
        self.document = flat.as_ref().map(|flat| flat.with_text(self.text.clone()));
        if let Some(flat) = flat.filter(|flat| flat.text().len() <= Document::MAX_FLAT) {
            let _ = self.snapshot().flat.set(flat);
        }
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
        self.supersede();
        self.text = self.text.replaced(range.clone(), new);
        crate::lock(&self.shared.diagnostics).follow(range.clone(), new.len());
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
        let format = self.reading.format_for(&text).filter(|format| !format.is_slow())?;
        catch_unwind(AssertUnwindSafe(|| Document::new(text, format, self.shared.path.clone())))
            .ok()
    }
}

impl Snapshot {
    pub(super) fn is_slow(&self) -> bool {
        self.reading.format.as_ref().is_some_and(Format::is_slow)
    }

    /// `None` if it is too large, or in no language that we know. A slow parse is given up when the
    /// snapshot is superseded.
    pub(super) fn document(&self) -> Result<Option<&Document>, Cancelled> {
        let parse = |format| {
            Document::parse(
                self.text.clone(),
                format,
                Arc::clone(&self.shared.path),
                &self.superseded,
            )
        };
        let parsed = self
            .document
            .get_or_init(|| self.reading.format_for(&self.text).map(parse).transpose());
        parsed.as_ref().map(Option::as_ref).map_err(|_| Cancelled)
    }

    /// The same, for reading all over.
    pub(super) fn flat(&self) -> Result<Option<&Document>, Cancelled> {
        Ok(self.document()?.map(|document| self.flat.get_or_init(|| document.flattened())))
    }
}
