//! What to read a text as, and how.

use crate::{Kernel, TemplateDialect};

/// A format that the index can read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// YAML 1.2.2.
    Yaml,
    /// YAML as a [template](Options::template) in Go's dialect.
    Helm,
    /// JSON as in RFC 8259.
    Json,
    /// JSON with comments and trailing commas.
    Jsonc,
    /// JSON Lines: each line is a document.
    JsonLines,
    /// A table with commas between its fields, quoted as in RFC 4180.
    Csv,
    /// The same with tabs.
    Tsv,
    /// The same with `|`.
    Psv,
    /// What a grammar describes. Without one, as an option here, a text has no nodes.
    Grammar,
}

impl Language {
    /// Whether this is YAML or a dialect of it.
    pub fn is_yaml(self) -> bool {
        matches!(self, Language::Yaml | Language::Helm)
    }

    /// Whether this is a table.
    pub fn is_table(self) -> bool {
        matches!(self, Language::Csv | Language::Tsv | Language::Psv)
    }

    /// Large enough that a segment's fixed cost is small beside its nodes.
    fn segment_size(self) -> usize {
        if self.is_table() { 64 << 10 } else { 32 << 10 }
    }

    /// Whether a text is a list of records even if it has only one.
    pub(crate) fn is_line_based(self) -> bool {
        self == Language::JsonLines || self.is_table()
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
    pub(crate) template: Option<TemplateDialect>,
    pub(crate) kernel: Kernel,
    pub(crate) segment_size: usize,
    pub(crate) lookahead: usize,
    pub(crate) delimiter: u8,
    pub(crate) quote: u8,
    pub(crate) skips_blank_rows: bool,
}

impl Options {
    /// The default settings for `language`.
    pub fn new(language: Language) -> Options {
        let delimiter = match language {
            Language::Tsv => b'\t',
            Language::Psv => b'|',
            _ => b',',
        };
        Options {
            language,
            template: (language == Language::Helm).then_some(TemplateDialect::Go),
            kernel: Kernel::default(),
            segment_size: language.segment_size(),
            lookahead: 8 << 10,
            delimiter,
            quote: b'"',
            skips_blank_rows: false,
        }
    }

    /// Sets a table's delimiter and quote character. `None` unless the two differ, and
    /// are ASCII other than line breaks.
    #[must_use]
    pub fn dialect(self, delimiter: u8, quote: u8) -> Option<Options> {
        let is_fit = |byte: u8| byte.is_ascii() && !crate::bytes::is_break(byte);
        (delimiter != quote && is_fit(delimiter) && is_fit(quote)).then_some(Options {
            delimiter,
            quote,
            ..self
        })
    }

    /// Reads YAML or JSON as a template: each [action](crate::Index::actions) counts as a word or
    /// as nothing. A problem near an action may not be one in the rendered text. For any other
    /// language, this changes nothing.
    #[must_use]
    pub fn template(self, dialect: TemplateDialect) -> Options {
        let is_host = self.language.is_yaml() || self.language.is_json();
        Options { template: is_host.then_some(dialect), ..self }
    }

    /// Takes a table's line of only delimiters and blanks for an empty one, which is how
    /// spreadsheets save an empty row.
    #[must_use]
    pub fn skip_blank_rows(self) -> Options {
        Options { skips_blank_rows: true, ..self }
    }

    /// Uses `kernel` in place of the fastest one.
    #[must_use]
    pub fn kernel(self, kernel: Kernel) -> Options {
        Options { kernel, ..self }
    }

    /// Aims for segments of `bytes` of text, up to the default of 32 KiB, or 64 KiB for a table.
    /// No answer depends on it.
    #[must_use]
    pub fn segment_size(self, bytes: usize) -> Options {
        Options { segment_size: bytes.clamp(1, self.language.segment_size()), ..self }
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
