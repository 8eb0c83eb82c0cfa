//! The inputs of a command that were read for their summaries, kept until the command comes to them.

use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
};

use base::{Document, Format, text::Source};
use dashmap::DashMap;
use semi_index::Text;

const MAX_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(crate) struct ReadAhead {
    files: DashMap<Arc<Path>, Content, foldhash::fast::RandomState>,
    bytes: AtomicUsize,
}

#[derive(Clone)]
pub(crate) enum Content {
    Text(Source),
    /// It may have a summary, and so may be asked for again.
    Parsed(Document),
}

impl ReadAhead {
    pub(crate) fn keep(&self, path: &Arc<Path>, content: Content) {
        let len = match &content {
            Content::Text(text) => text.len(),
            Content::Parsed(document) => document.text().len(),
        };
        if self.bytes.fetch_add(len, Ordering::Relaxed) + len <= MAX_BYTES {
            self.files.insert(Arc::clone(path), content);
        }
    }

    pub(crate) fn parsed(&self, path: &Path) -> Option<Document> {
        match &*self.files.get(path)? {
            Content::Parsed(document) => Some(document.clone()),
            Content::Text(_) => None,
        }
    }

    /// `format` is the one that the input was given with.
    pub(crate) fn take(&self, path: &Path, format: &Format) -> Option<Document> {
        match self.files.remove_if(path, |_, content| matches!(content, Content::Text(_))) {
            Some((path, Content::Text(text))) => Some(Document::new(text, format, path)),
            _ => self.parsed(path),
        }
    }
}
