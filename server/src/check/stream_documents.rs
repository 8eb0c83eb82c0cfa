//! Cuts whole documents from a stream, for the semantic checks.

use std::ops::Range;

use base::{
    Document, Finding,
    text::{LineColumn, Source, Unit},
};
use lint::{Findings, Locator, Policy, SemanticChecks};
use semi_index::Text;

use super::{context::Context, excerpt::Excerpt, stream::SharedExcerpts};
use crate::input::Input;

/// Documents are indexed in groups of at least this size.
const GROUP_BYTES: usize = 256 << 10;
/// How much of a document that is too large is read, to tell whether a check would apply.
const HEAD_BYTES: usize = 4 * GROUP_BYTES;
const PREAMBLE_BYTES: usize = 8 << 10;

pub(super) struct StreamDocuments<'a> {
    input: &'a Input,
    context: &'a Context<'a>,
    policy: &'a Policy,
    excerpts: &'a SharedExcerpts,
    max_bytes: usize,
    /// The text since the last group. `None` within a document that is too large.
    pending: Option<Vec<u8>>,
    pending_start: Place,
    /// The last document that has named a schema for those below it. It is read before each group.
    preamble: Vec<u8>,
}

/// A place in the stream.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) offset: usize,
    pub(super) position: LineColumn,
}

/// Locates the stream's offsets within one group of documents.
struct Group<'a> {
    text: &'a Source,
    start: Place,
    excerpts: &'a SharedExcerpts,
}

impl<'a> StreamDocuments<'a> {
    /// `None` if no semantic check is on.
    pub(super) fn new(
        input: &'a Input,
        context: &'a Context<'a>,
        policy: &'a Policy,
        excerpts: &'a SharedExcerpts,
    ) -> Option<StreamDocuments<'a>> {
        let max_bytes = context.with_semantic_checks(input, policy, |checks| checks.max_bytes());
        (max_bytes > 0 && input.format.syntax().is_some()).then(|| StreamDocuments {
            input,
            context,
            policy,
            excerpts,
            max_bytes,
            pending: Some(Vec::new()),
            pending_start: Place::default(),
            preamble: Vec::new(),
        })
    }

    /// Takes the text that the parser is about to read.
    pub(super) fn extend(&mut self, text: &[u8], findings: &mut Findings) {
        self.pending.iter_mut().for_each(|pending| pending.extend_from_slice(text));
        let limit = self.max_bytes + HEAD_BYTES;
        if let Some(mut head) = self.pending.take_if(|pending| pending.len() > limit) {
            head.truncate(HEAD_BYTES);
            self.check(head, findings, true);
        }
    }

    /// A document has ended at `end`, and `after` is the text that has been taken since.
    pub(super) fn document_ended(&mut self, end: Place, after: &[u8], findings: &mut Findings) {
        let length = end.offset - self.pending_start.offset;
        match &mut self.pending {
            Some(_) if length < GROUP_BYTES => return,
            Some(pending) => {
                let rest = pending.split_off(length);
                let group = std::mem::replace(pending, rest);
                self.check(group, findings, false);
            }
            None => self.pending = Some(after.to_vec()),
        }
        self.pending_start = end;
    }

    pub(super) fn finish(mut self, findings: &mut Findings) {
        if let Some(rest) = self.pending.take() {
            self.check(rest, findings, false);
        }
    }

    /// If `is_cut`, the last document of `text` is only the start of one that is too large.
    fn check(&mut self, text: Vec<u8>, findings: &mut Findings, is_cut: bool) {
        let Input { absolute, format, .. } = self.input;
        let StreamDocuments { pending_start: start, excerpts, ref mut preamble, .. } = *self;
        self.context.with_semantic_checks(self.input, self.policy, |checks| {
            if preamble.is_empty() && !checks.may_apply(&text, absolute) {
                return;
            }
            let (group, skipped) = (Source::flat(text), preamble.len());
            let whole = if skipped == 0 {
                group.clone()
            } else {
                Source::flat([&preamble[..], &group.read(0..usize::MAX)].concat())
            };
            let file = Document::new(whole, format, absolute.clone());
            let own = check_group(checks, &file, is_cut)
                .into_iter()
                .filter(|finding| finding.span.range.start >= skipped);
            let in_stream = |finding: Finding| {
                finding.moved(|offset| start.offset + offset.saturating_sub(skipped))
            };
            findings.extend(own.map(in_stream), &Group { text: &group, start, excerpts });
            if let Some(range) = checks.last_naming_document(&file) {
                // Its start tells its type, and the rest is not worth reading again and again.
                let text = file.text();
                let end = if range.len() > PREAMBLE_BYTES {
                    text.line_range(text.line_of(range.start + PREAMBLE_BYTES)).end
                } else {
                    range.end
                };
                *preamble = [&text.read(range.start..end)[..], b"\n...\n"].concat();
            }
        });
    }
}

fn check_group(checks: &SemanticChecks<'_>, file: &Document, is_cut: bool) -> Vec<Finding> {
    let mut findings = checks.findings(file).unwrap_or_default();
    if is_cut && let Some(last) = file.index.documents().last() {
        findings.retain(|finding| finding.span.range.start < last.start());
        findings.extend(checks.too_large(file, last));
    }
    findings
}

impl Locator for Group<'_> {
    fn lines(&self, range: &Range<usize>) -> Range<LineColumn> {
        let origin = self.start.position;
        let position = |offset: usize| {
            let LineColumn { line, column } =
                self.text.position(offset - self.start.offset, Unit::Char);
            let column = if line == 0 { origin.column + column } else { column };
            LineColumn { line: origin.line + line, column }
        };
        position(range.start)..position(range.end)
    }

    fn on_finding(&self, range: &Range<usize>) {
        let in_group = range.start - self.start.offset..range.end - self.start.offset;
        let excerpt = Excerpt::new(&self.text.read(0..usize::MAX), in_group);
        self.excerpts.borrow_mut().insert(range.start, excerpt);
    }
}
