//! What to read a text as, and how.

use crate::Kernel;

/// A format that the index can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// YAML 1.2.2.
    Yaml,
    /// JSON as in RFC 8259.
    Json,
    /// JSON with comments and trailing commas.
    Jsonc,
    /// JSON Lines: each line is a document.
    JsonLines,
}

impl Language {
    /// Whether this is YAML or a dialect of it.
    pub fn is_yaml(self) -> bool {
        matches!(self, Language::Yaml)
    }

    /// Whether a text is a list of records even if it has only one.
    pub(crate) fn is_line_based(self) -> bool {
        matches!(self, Language::JsonLines)
    }

    /// Whether this is JSON or a dialect of it.
    pub fn is_json(self) -> bool {
        matches!(self, Language::Json | Language::Jsonc | Language::JsonLines)
    }
}

/// A language and the settings for reading it. Wherever this is taken, a [`Language`] will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) language: Language,
    pub(crate) kernel: Kernel,
    pub(crate) segment_size: usize,
    pub(crate) lookahead: usize,
}

impl Options {
    /// The default settings for `language`.
    pub fn new(language: Language) -> Options {
        Options { language, kernel: Kernel::default(), segment_size: 32 << 10, lookahead: 8 << 10 }
    }

    /// Uses `kernel` in place of the fastest one.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Options {
        Options { kernel, ..self }
    }

    /// Aims for segments of `bytes` of text, up to the default of 32 KiB. No answer depends on it.
    #[must_use]
    pub fn segment_size(self, bytes: usize) -> Options {
        Options { segment_size: bytes.clamp(1, 32 << 10), ..self }
    }

    /// Lets the oracle look only `bytes` ahead, between 16 and the default of 8 KiB. That bounds
    /// the length of keys, numbers, anchors and tags, and the evidence for placing an error.
    #[must_use]
    pub fn lookahead(self, bytes: usize) -> Options {
        Options { lookahead: bytes.clamp(16, 8 << 10), ..self }
    }
}

impl From<Language> for Options {
    fn from(language: Language) -> Options {
        Options::new(language)
    }
}
