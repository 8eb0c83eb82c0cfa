//! Checks an input of any length as it passes by.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use semi_index::{Batch, EventKind, Parser};

use super::{Input, excerpt::Excerpt, file::Report};
use crate::analysis::{
    Format,
    findings::{self, Collector, Findings, Policy, Tally},
    text::LineColumn,
};

const CHUNK: usize = 256 << 10;
/// How much of the text before a chunk is kept, for excerpts.
const HISTORY: usize = 16 << 10;

struct Checker {
    collector: Collector,
    tally: Tally,
    excerpts: HashMap<usize, Excerpt>,
}

/// The latest text, and its offset.
struct Recent {
    text: Vec<u8>,
    start: usize,
}

pub(super) fn check(
    input: &Input,
    mut reader: impl Read,
    policy: &Policy,
    progress: &dyn Fn(usize),
) -> io::Result<Report> {
    let Format::Language(language) = input.format;
    let findings = Findings::new(policy);
    let collector = Collector::new(language, &findings);
    let mut checker =
        Checker { collector, tally: Tally::new(language, findings), excerpts: HashMap::new() };
    let mut parser = Parser::new(language);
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
        while fed < recent.text.len() {
            let batch = parser.feed(&recent.text[fed..]);
            checker.take(&batch, recent.start + fed, &recent);
            fed += batch.consumed();
        }
    }
    checker.take(&parser.finish(), recent.start + recent.text.len(), &recent);
    Ok(Report {
        findings: checker.tally.finish().finish(),
        excerpts: checker.excerpts,
        ..Report::default()
    })
}

impl Checker {
    /// `base` is an offset near the batch.
    fn take(&mut self, batch: &Batch<'_>, base: usize, recent: &Recent) {
        self.collector.begin(base);
        for event in batch.events() {
            self.collector.take(&event);
            if event.kind() == EventKind::Problem {
                event.problem().inspect(|error| findings::problem(error, &mut self.tally.findings));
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
    }
}
