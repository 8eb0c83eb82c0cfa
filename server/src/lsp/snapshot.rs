//! The versions of an open document. Work is done on a [`Snapshot`], which never changes; edits are
//! applied to a [`Draft`] of the next one.

use std::{
    ops::Range,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex, OnceLock},
};

use base::{
    Cancel, Cancelled, Document, Finding, Format,
    files::Dependencies,
    lock,
    text::{Source, Unit},
};
use lsp_types::Position;
use ropey::Rope;
use semi_index::Text;

use super::{from_proto, open_file::OpenFile};

pub(super) struct Snapshot {
    pub(super) file: Arc<OpenFile>,
    pub(super) version: i32,
    pub(super) text: Source,
    /// Set once the document has a newer snapshot, or is closed.
    pub(super) superseded: Cancel,
    pub(super) semantic: Mutex<SemanticFindings>,
    /// A slow format is parsed by whoever needs it first.
    document: OnceLock<Result<Option<Document>, Cancelled>>,
    flat: OnceLock<Document>,
}

pub(super) struct SemanticFindings {
    pub(super) findings: Vec<Finding>,
    /// `None` while the findings are those of an earlier text, moved along with the edits.
    pub(super) dependencies: Option<Dependencies>,
}

pub(super) struct Draft {
    file: Arc<OpenFile>,
    pub(super) version: i32,
    text: Source,
    /// `None` if the text is not read, or is in a slow format.
    document: Option<Document>,
    flat: Option<Document>,
    semantic_findings: Vec<Finding>,
}

impl Snapshot {
    pub(super) fn is_slow(&self) -> bool {
        self.file.format_for(&self.text).is_some_and(Format::is_slow)
    }

    /// `None` if the text is too large, or in no known language. A slow parse is given up when the
    /// snapshot is superseded.
    pub(super) fn document(&self) -> Result<Option<&Document>, Cancelled> {
        let parse = |format| {
            Document::parse(
                self.text.clone(),
                format,
                Arc::clone(&self.file.path),
                &self.superseded,
            )
        };
        let parsed =
            self.document.get_or_init(|| self.file.format_for(&self.text).map(parse).transpose());
        parsed.as_ref().map(Option::as_ref).map_err(|_| Cancelled)
    }

    /// The [flattened](Document::flattened) document, for work that reads all of it.
    pub(super) fn flat(&self) -> Result<Option<&Document>, Cancelled> {
        Ok(self.document()?.map(|document| self.flat.get_or_init(|| document.flattened())))
    }

    pub(super) fn draft(&self) -> Draft {
        Draft {
            file: Arc::clone(&self.file),
            version: self.version,
            text: self.text.clone(),
            document: if self.is_slow() { None } else { self.document().ok().flatten().cloned() },
            flat: None,
            semantic_findings: lock(&self.semantic).findings.clone(),
        }
    }
}

impl Draft {
    pub(super) fn new(file: Arc<OpenFile>, version: i32, text: Rope) -> Draft {
        let (document, flat, semantic_findings) = Default::default();
        let mut draft =
            Draft { file, version, text: Source::flat(""), document, flat, semantic_findings };
        draft.replace(text);
        draft
    }

    pub(super) fn into_snapshot(self) -> Snapshot {
        let Draft { file, version, text, document, flat, semantic_findings } = self;
        let is_slow = file.format_for(&text).is_some_and(Format::is_slow);
        let semantic = SemanticFindings { findings: semantic_findings, dependencies: None };
        Snapshot {
            file,
            version,
            text,
            superseded: Cancel::default(),
            semantic: Mutex::new(semantic),
            document: if is_slow { OnceLock::new() } else { Ok(document).into() },
            flat: flat.map(OnceLock::from).unwrap_or_default(),
        }
    }

    /// The same text, read as `file` says.
    pub(super) fn with_file(mut self, file: Arc<OpenFile>) -> Draft {
        let previous = std::mem::replace(&mut self.file, file);
        let formats = previous.format_for(&self.text).zip(self.file.format_for(&self.text));
        if !formats.is_some_and(|(old, new)| old.is_same(new)) {
            self.document = self.index(self.text.clone());
            self.semantic_findings.clear();
        }
        self
    }

    /// Takes a whole new text.
    pub(super) fn replace(&mut self, text: Rope) {
        self.move_findings(&(0..self.text.len()), text.len_bytes());
        (self.text, self.document, self.flat) = (Source::Rope(text), None, None);
        let indexed = self.index(self.text.flattened());
        self.document = indexed.as_ref().map(|indexed| indexed.with_text(self.text.clone()));
        self.flat = indexed;
    }

    pub(super) fn edit(&mut self, range: lsp_types::Range, new: &str, unit: Unit) {
        let ends = [range.start, range.end];
        ends.iter().for_each(|&position| self.split_surrogate_pair(position, unit));
        let [start, end] = ends.map(|position| from_proto::offset(&self.text, position, unit));
        self.splice(start.min(end)..start.max(end), new);
    }

    /// An edit inside a surrogate pair leaves the editor with halves, and each is U+FFFD here.
    fn split_surrogate_pair(&mut self, position: Position, unit: Unit) {
        if unit != Unit::Utf16 {
            return;
        }
        let offset = from_proto::offset(&self.text, position, unit);
        if self.text.byte(offset) >= 0xf0
            && self.text.position(offset, unit).column < position.character as usize
        {
            self.splice(offset..offset + 4, "\u{fffd}\u{fffd}");
        }
    }

    fn splice(&mut self, range: Range<usize>, new: &str) {
        self.text = self.text.replaced(range.clone(), new);
        self.flat = None;
        self.move_findings(&range, new.len());
        // The text is safe by now, whatever becomes of the index.
        let patch = |mut document: Document| {
            document.edit(range, self.text.clone());
            document
        };
        let old = self.document.take().filter(|_| self.text.len() <= self.file.max_bytes());
        let patched = old.and_then(|old| catch_unwind(AssertUnwindSafe(|| patch(old))).ok());
        self.document = patched.or_else(|| self.index(self.text.clone()));
    }

    /// Keeps the semantic findings at their places when `new_len` bytes replace `range`.
    fn move_findings(&mut self, range: &Range<usize>, new_len: usize) {
        let moved = |offset: usize| {
            if offset >= range.end {
                offset - range.len() + new_len
            } else {
                offset.min(range.start)
            }
        };
        let kept = self.semantic_findings.drain(..).filter(|Finding { span, .. }| {
            span.range.start < range.start || span.range.end > range.end || range.is_empty()
        });
        self.semantic_findings = kept.map(|finding| finding.moved(moved)).collect();
    }

    fn index(&self, text: Source) -> Option<Document> {
        let format = self.file.format_for(&text).filter(|format| !format.is_slow())?;
        let path = Arc::clone(&self.file.path);
        catch_unwind(AssertUnwindSafe(|| Document::new(text, format, path))).ok()
    }
}
