//! Cuts whole documents from a stream, for the rules that need their meaning.

use semi_index::Language;

use super::{Input, context::Context, excerpt::Excerpt, file::Excerpts};
use crate::analysis::{
    Cancel, Document, Format,
    findings::{Finding, Findings, Meaning, Policy},
    text::{LineColumn, Source, Unit},
};

/// Documents are indexed in bunches of at least this size.
const BUNCH: usize = 256 << 10;

pub(super) struct Documents<'a> {
    input: &'a Input,
    context: &'a Context<'a>,
    policy: &'a Policy,
    language: Language,
    most: usize,
    /// The text since the last bunch, and where it starts. `None` within a document that is too large.
    pending: Option<Vec<u8>>,
    start: (usize, LineColumn),
    /// The warnings about schemas that have been given.
    warned: Vec<String>,
}

impl<'a> Documents<'a> {
    /// `None` if no such rule applies.
    pub(super) fn new(
        input: &'a Input,
        context: &'a Context<'a>,
        policy: &'a Policy,
    ) -> Option<Documents<'a>> {
        let Format::Language(language) = input.format else { return None };
        let (most, start) = (Meaning::max_document(policy), Default::default());
        (most > 0).then(|| Documents {
            input,
            context,
            policy,
            language,
            most,
            pending: Some(Vec::new()),
            start,
            warned: Vec::new(),
        })
    }

    /// Takes the text that the parser is about to read.
    pub(super) fn extend(&mut self, text: &[u8], findings: &mut Findings, excerpts: &mut Excerpts) {
        self.pending.iter_mut().for_each(|pending| pending.extend_from_slice(text));
        if let Some(mut head) =
            self.pending.take_if(|pending| pending.len() > self.most + 4 * BUNCH)
        {
            head.truncate(4 * BUNCH);
            self.check(head, findings, excerpts, true);
        }
    }

    /// A document has ended at `end`, and `after` is the text that has been taken since.
    pub(super) fn document_ended(
        &mut self,
        end: (usize, LineColumn),
        after: &[u8],
        findings: &mut Findings,
        excerpts: &mut Excerpts,
    ) {
        let length = end.0 - self.start.0;
        match &mut self.pending {
            Some(_) if length < BUNCH => return,
            Some(pending) => {
                let rest = pending.split_off(length);
                let bunch = std::mem::replace(pending, rest);
                self.check(bunch, findings, excerpts, false);
            }
            None => self.pending = Some(after.to_vec()),
        }
        self.start = end;
    }

    pub(super) fn finish(mut self, findings: &mut Findings, excerpts: &mut Excerpts) {
        if let Some(rest) = self.pending.take() {
            self.check(rest, findings, excerpts, false);
        }
    }

    fn check(
        &mut self,
        text: Vec<u8>,
        findings: &mut Findings,
        excerpts: &mut Excerpts,
        is_cut: bool,
    ) {
        if !self.context.with_chooser(self.input, |chooser| {
            Meaning::may_apply(&text, &self.input.absolute, chooser, self.policy)
        }) {
            return;
        }
        let file = Document::new(
            Source::flat(text),
            &Format::Language(self.language),
            self.input.absolute.clone(),
        );
        let found =
            self.context.with_chooser(self.input, |chooser| match file.index.documents().last() {
                Some(last) if is_cut => {
                    let mut found = Cancel::never(|cancel| {
                        Meaning::default().findings(&file, chooser, self.policy, cancel)
                    });
                    found.retain(|finding| finding.span.range.start < last.start());
                    found
                        .into_iter()
                        .chain(Meaning::too_large(&file, last, chooser, self.policy))
                        .collect()
                }
                _ => Cancel::never(|cancel| {
                    Meaning::default().findings(&file, chooser, self.policy, cancel)
                }),
            });
        for finding in found {
            if finding.is_about_file {
                if self.warned.contains(&finding.message) {
                    continue;
                }
                self.warned.push(finding.message.clone());
            }
            let offset = self.start.0 + finding.span.range.start;
            if findings.admits(finding.rule, offset) {
                excerpts.insert(
                    offset,
                    Excerpt::new(
                        &semi_index::Text::read(file.text(), 0..usize::MAX),
                        finding.span.range.clone(),
                    ),
                );
                findings.push(self.placed(finding, file.text()));
            }
        }
    }

    /// From the bunch's offsets and lines to the stream's.
    fn placed(&self, mut finding: Finding, text: &Source) -> Finding {
        let (offset, origin) = self.start;
        let position = |at| {
            let LineColumn { line, column } = text.position(at, Unit::Char);
            LineColumn {
                line: origin.line + line,
                column: column + if line == 0 { origin.column } else { 0 },
            }
        };
        for span in finding.spans_mut() {
            span.lines = Some(position(span.range.start)..position(span.range.end));
            span.range = offset + span.range.start..offset + span.range.end;
        }
        finding
    }
}
