//! The interface between a rule and the lint engine.
//!
//! A rule is a `static` [`Rule`] in a file of its own. Its [checks](Check) say what it reads, and
//! the engine makes one pass of each sort for all the rules that are on.

mod options;
mod parts;
mod semantic;
pub mod style;

use std::{fmt, sync::Arc};

pub use options::{Accepts, Literal, Options, RuleOption};
pub use parts::{
    Gatherer, MAX_MERGED_FINDINGS, PartCheck, PartResult, Reads, RelativeRange, Scanner, gather,
    scan,
};
pub use semantic::{Branches, DocumentCheck, DocumentContext, Schemas, Violation, ViolationKind};
use semi_index::{Error, Language};

use crate::{Document, Files, Finding, Fix, Severity, Span, table::Table};

pub struct Rule {
    /// The name in reports, flags, comments and `semi-ls.toml`.
    pub name: &'static str,
    /// The heading that the rule stands under in `docs/rules.md`.
    pub group: &'static str,
    /// `None` if the rule is off until the user switches it on.
    pub severity: Option<Severity>,
    /// Markdown: what the rule finds, and why that matters.
    pub explanation: &'static str,
    pub example: Example,
    pub options: &'static [RuleOption],
    /// Says why some options cannot be used together.
    pub conflict: Option<fn(&Options) -> Option<&'static str>>,
    /// Rules that need the same analysis list the same `static` check, which then runs once.
    pub checks: &'static [&'static Check],
    /// Returns an edit only if it is certain to mend the finding.
    pub fix: Option<fn(&Document, &Finding) -> Option<Fix>>,
    /// Looks at a finding again with the whole document at hand, which a stream never has. It may
    /// change the finding, or drop it.
    pub review: Option<fn(&Document, Finding) -> Option<Finding>>,
    pub evidence: Evidence,
    /// Returns true if a finding of this rule only repeats the one before it on the same line.
    pub repeats: Option<fn(previous: &Finding, own: &Finding) -> bool>,
    /// Whether editors should fade the text that a finding is about, as they do unused code.
    pub marks_unused: bool,
}

/// A text that breaks the rule and no other, and the same text mended. A test runs both. In them,
/// `‹E9›` stands for that byte, `‹3000 × [›` for a repetition, and a first line break is ignored.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// The extension of a file that holds the text.
    pub language: &'static str,
    pub bad: &'static str,
    pub good: &'static str,
}

/// A function that finds mistakes, by what it reads.
pub enum Check {
    /// Each problem that the oracle finds.
    Problem(fn(&Error, &FileInfo<'_>) -> Option<Finding>),
    /// The file's own description, once.
    File(fn(&FileInfo<'_>) -> Vec<Finding>),
    /// The text, one part at a time. Returns `None` if the file needs no such check.
    Parts(fn(&FileInfo<'_>) -> Option<Box<dyn PartCheck>>),
    /// The lines, comments and lexemes of YAML, one part at a time. It gets its rule's options.
    Style(fn(&Arc<Options>) -> Box<dyn style::StyleCheck>),
    /// Each whole document, with access to other files. In the editor it runs when typing pauses.
    Document(DocumentCheck),
    /// The whole file, broken or not, with access to other files. It runs along with the `Document`
    /// checks, but never on a stream, and its result is not cached.
    Project(fn(&Document, &Files) -> Vec<Finding>),
}

/// What a finding rests on. In a template, that decides whether it holds for every rendering.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// The bytes as they are stored, whatever they render to.
    Bytes,
    /// The line, and the lines above that decide where it belongs.
    Syntax,
    /// The underlined text.
    OwnText,
    /// The underlined text, and the API that the document is written for.
    OwnTextAndApi,
    /// The underlined text and the related place, which must be in one document.
    BothPlaces,
    /// What the rest of the file has or lacks.
    WholeFile,
}

/// What the structural checks may know about the file.
#[derive(Clone, Copy, Debug)]
pub struct FileInfo<'a> {
    pub language: Language,
    pub table: Option<&'a Table>,
    /// `None` for a stream, which is never in memory whole.
    pub document: Option<&'a Document>,
}

/// Takes the findings of a check.
pub trait Report {
    /// Returns false if a finding of `rule` at `offset` would be dropped: the rule is off, or has
    /// reached its cap. Ask before building a finding that is costly or may come a million times.
    fn wants(&self, rule: &Rule, offset: usize) -> bool;

    fn options(&self, rule: &Rule) -> Arc<Options>;

    fn push(&mut self, finding: Finding);

    /// Fills in the lines of `span`, if the text may be gone by the time that it is reported. Call
    /// it on a span that is kept beyond the current part.
    fn keep(&self, span: &mut Span);

    /// Fills in the lines of `span`, which is in the current part or was passed to `keep`.
    fn locate(&self, span: &mut Span);
}

impl Rule {
    /// The base for a rule's definition: `Rule { name: "…", …, ..Rule::DEFAULT }`.
    pub const DEFAULT: Rule = Rule {
        name: "",
        group: "Any format",
        severity: Some(Severity::Error),
        explanation: "",
        example: Example::yaml("", ""),
        options: &[],
        conflict: None,
        checks: &[],
        fix: None,
        review: None,
        evidence: Evidence::OwnText,
        repeats: None,
        marks_unused: false,
    };
}

impl Example {
    pub const fn yaml(bad: &'static str, good: &'static str) -> Example {
        Example { language: "yaml", bad, good }
    }
}

/// Each rule is a `static`, so its address identifies it.
impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Rule {}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
