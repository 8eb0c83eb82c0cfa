//! Checks an input of any length as it passes by.

use std::{
    io::{self, Read},
    sync::Arc,
};

use semi_index::{Batch, EventKind, Kind, Language, Options, Parser};

use super::{
    Input,
    context::Context,
    documents::Documents,
    excerpt::Excerpt,
    file::{Excerpts, Report},
};
use crate::analysis::{
    Format,
    findings::{Collector, Findings, Setup, Tally},
    table::Table,
    text::{LineColumn, Source, Unit},
};

const CHUNK: usize = 256 << 10;
/// How much of the text before a chunk is kept, for excerpts.
const HISTORY: usize = 16 << 10;

struct Checker<'a> {
    collector: Collector,
    tally: Tally,
    documents: Option<Documents<'a>>,
    excerpts: Excerpts,
}

/// The latest text, and its offset.
struct Recent {
    text: Vec<u8>,
    start: usize,
}

/// Whether the rules for `format` can do without the whole text.
pub(super) fn is_possible(format: &Format) -> bool {
    matches!(format, Format::Table(_))
        || matches!(format, Format::Language(language) if *language != Language::Helm)
}

/// `head` is the first few megabytes, and `rest` what follows.
pub(super) fn check(
    input: &Input,
    head: Vec<u8>,
    rest: impl Read,
    context: &Context<'_>,
    progress: &dyn Fn(usize),
) -> io::Result<Report> {
    let policy = context.policy(input);
    let mut excerpts = Excerpts::new();
    let (language, options, table) = match input.format {
        Format::Table(settings) => {
            let sample = Source::flat(&head[..]);
            let mut table = Table::new(&sample, settings);
            for span in table.findings.iter_mut().flat_map(|finding| finding.spans_mut()) {
                span.lines = Some(sample.positions(&span.range, Unit::Char));
                excerpts.insert(span.range.start, Excerpt::new(&head, span.range.clone()));
            }
            (settings.language, table.options, Some(Arc::new(table)))
        }
        Format::Language(language) => (language, Options::new(language), None),
        _ => return Err(io::Error::other("this format cannot be streamed")),
    };
    let mut checker = Checker {
        collector: Collector::new(Setup::new(language, table.as_deref(), &policy), None),
        tally: Tally::new(language, table, Findings::new(&policy)),
        documents: Documents::new(input, context, &policy),
        excerpts,
    };
    let mut reader = io::Cursor::new(head).chain(rest);
    let mut parser = Parser::new(options);
    let mut recent = Recent { text: Vec::new(), start: 0 };
    loop {
        let stale = recent.text.len().saturating_sub(HISTORY);
        recent.text.drain(..stale);
        recent.start += stale;
        let mut fed = recent.text.len();
        match reader.by_ref().take(CHUNK as u64).read_to_end(&mut recent.text)? {
            0 => break,
            count => progress(count),
        }
        if let Some(documents) = &mut checker.documents {
            documents.extend(
                &recent.text[fed..],
                &mut checker.tally.findings,
                &mut checker.excerpts,
            );
        }
        while fed < recent.text.len() {
            let batch = parser.feed(&recent.text[fed..]);
            checker.take(&batch, recent.start + fed, &recent);
            fed += batch.consumed();
        }
    }
    checker.take(&parser.finish(), recent.start + recent.text.len(), &recent);
    let Checker { tally, documents, mut excerpts, .. } = checker;
    let mut findings = tally.finish();
    documents.into_iter().for_each(|documents| documents.finish(&mut findings, &mut excerpts));
    Ok(Report { findings: findings.finish(), excerpts, ..Report::default() })
}

impl Checker<'_> {
    /// `base` is an offset near the batch.
    fn take(&mut self, batch: &Batch<'_>, base: usize, recent: &Recent) {
        self.collector.begin(base);
        let mut document_end = None;
        for event in batch.events() {
            self.collector.take(&event);
            match event.kind() {
                EventKind::Close(Kind::Document) => document_end = Some(event.range().end),
                EventKind::Problem => {
                    event.problem().iter().for_each(|error| self.tally.problem(error))
                }
                _ => {}
            }
        }
        let locate = |offset| {
            let position = batch.position(offset);
            LineColumn { line: position.line, column: position.column }
        };
        self.tally.add(&self.collector.finish(), base, Some(&locate));
        self.tally.findings.locate(|span| {
            span.lines.get_or_insert_with(|| locate(span.range.start)..locate(span.range.end));
            if let Some(start) = span.range.start.checked_sub(recent.start) {
                let excerpt = || Excerpt::new(&recent.text, start..span.range.end - recent.start);
                self.excerpts.entry(span.range.start).or_insert_with(excerpt);
            }
        });
        if let Some((documents, end)) =
            self.documents.as_mut().zip(document_end.filter(|&end| end >= recent.start))
        {
            documents.document_ended(
                (end, locate(end)),
                &recent.text[end - recent.start..],
                &mut self.tally.findings,
                &mut self.excerpts,
            );
        }
    }
}
