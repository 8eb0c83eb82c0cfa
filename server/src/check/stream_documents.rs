//! Cuts whole documents from a stream, and runs the semantic checks on them in parallel.

use std::{cell::LazyCell, ops::Range};

use base::{
    Document, Finding,
    text::{LineColumn, Source, Unit},
};
use lint::{Findings, Locator, Policy, SemanticChecks};
use rayon::Scope;
use schema::modeline;
use semi_index::Text;

use super::{context::Context, excerpt::Excerpt, pipeline::Pipeline, stream::SharedExcerpts};
use crate::input::Input;

/// Documents are indexed in groups of at least this size.
const GROUP_BYTES: usize = 256 << 10;
/// How much of a document that is too large is read, to tell whether a check would apply.
const HEAD_BYTES: usize = 4 * GROUP_BYTES;
/// How much text may wait for each thread.
const BACKLOG_BYTES: usize = 4 * GROUP_BYTES;
const PREAMBLE_BYTES: usize = 8 << 10;

pub(super) struct StreamDocuments<'s, 'a> {
    input: &'a Input,
    context: &'a Context<'a>,
    policy: &'a Policy,
    excerpts: &'s SharedExcerpts,
    checks: Pipeline<'s, 'a, Checked>,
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

/// A group of documents and its findings, whose offsets count from its start.
struct Checked {
    text: Source,
    start: Place,
    findings: Vec<Finding>,
}

/// Locates the stream's offsets within one group of documents.
struct Group<'a> {
    text: &'a Source,
    start: Place,
    excerpts: &'a SharedExcerpts,
}

impl<'s, 'a> StreamDocuments<'s, 'a> {
    /// `None` if no semantic check is on.
    pub(super) fn new(
        input: &'a Input,
        context: &'a Context<'a>,
        policy: &'a Policy,
        excerpts: &'s SharedExcerpts,
        scope: &'s Scope<'a>,
    ) -> Option<Self> {
        let max_bytes = context.with_semantic_checks(input, policy, |checks| checks.max_bytes());
        (max_bytes > 0 && input.format.syntax().is_some()).then(|| StreamDocuments {
            input,
            context,
            policy,
            excerpts,
            checks: Pipeline::new(scope),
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
        self.report(findings, 0);
    }

    /// If `is_cut`, the last document of `text` is only the start of one that is too large.
    fn check(&mut self, text: Vec<u8>, findings: &mut Findings, is_cut: bool) {
        let StreamDocuments { input, context, policy, pending_start: start, .. } = *self;
        let (skipped, may_name) = (self.preamble.len(), modeline::may_be_in(&text));
        let with_preamble =
            (skipped > 0).then(|| Source::flat([&self.preamble[..], &text].concat()));
        let text = Source::flat(text);
        let whole = with_preamble.unwrap_or_else(|| text.clone());
        let parse = move || Document::new(whole, &input.format, input.absolute.clone());
        let file = LazyCell::new(parse);
        // The next group needs its preamble at once.
        if may_name {
            context
                .with_semantic_checks(input, policy, |checks| self.update_preamble(checks, &file));
        }
        self.checks.push(text.len(), move || {
            let mut findings = context.with_semantic_checks(input, policy, |checks| {
                let applies =
                    skipped > 0 || checks.may_apply(&text.read(0..usize::MAX), &input.absolute);
                if applies { check_group(checks, &file, is_cut) } else { Vec::new() }
            });
            findings.retain(|finding| finding.span.range.start >= skipped);
            let own = findings
                .into_iter()
                .map(|finding| finding.moved(|offset| offset.saturating_sub(skipped)));
            Checked { text, start, findings: own.collect() }
        });
        self.report(findings, BACKLOG_BYTES * rayon::current_num_threads());
    }

    fn update_preamble(&mut self, checks: &SemanticChecks<'_>, file: &Document) {
        let Some(range) = checks.last_naming_document(file) else { return };
        // Its start tells its type, and the rest is not worth reading again and again.
        let text = file.text();
        let end = if range.len() > PREAMBLE_BYTES {
            text.line_range(text.line_of(range.start + PREAMBLE_BYTES)).end
        } else {
            range.end
        };
        self.preamble = [&text.read(range.start..end)[..], b"\n...\n"].concat();
    }

    /// Adds the findings that are ready, and waits until less than `backlog` bytes are left to check.
    fn report(&mut self, all: &mut Findings, backlog: usize) {
        while let Some(Checked { text, start, findings }) = self.checks.next(backlog) {
            let in_stream =
                findings.into_iter().map(|finding| finding.moved(|offset| start.offset + offset));
            all.extend(in_stream, &Group { text: &text, start, excerpts: self.excerpts });
        }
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
