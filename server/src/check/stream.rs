//! Checks an input of any length as it passes by.

use std::{
    cell::RefCell,
    io::{self, Read},
    ops::Range,
};

use base::{
    Document, Finding, Format,
    table::Table,
    text::{LineColumn, Source, Unit},
};
use lint::{Findings, Locator, StreamChecker};
use semi_index::{Batch, EventKind, Kind, Language, Parser};

use super::{
    context::Context,
    excerpt::Excerpt,
    file::{Excerpts, Report},
    stream_documents::{Place, StreamDocuments},
};
use crate::input::Input;

/// How much is read at a time.
const CHUNK: usize = 256 << 10;
/// How much of the text before a chunk is kept, for excerpts.
const HISTORY: usize = 16 << 10;

/// Every [`Locator`] of a stream adds to the same excerpts.
pub(super) type SharedExcerpts = RefCell<Excerpts>;

/// The latest text of the stream.
struct Window<'a> {
    text: Vec<u8>,
    start: usize,
    excerpts: &'a SharedExcerpts,
}

/// Takes lines from `position`, and excerpts from the window.
struct WindowLocator<'a> {
    window: &'a Window<'a>,
    position: &'a dyn Fn(usize) -> LineColumn,
}

/// Whether the rules for `format` can do without the whole text.
pub(super) fn is_possible(format: &Format) -> bool {
    matches!(format, Format::Table(_))
        || format.syntax().is_some_and(|syntax| syntax.dialect.is_none())
}

/// The input with the kind of JSON that its start shows, and the finding about that guess.
fn settle_format(input: &Input, head: &[u8]) -> (Input, Option<Finding>) {
    let mut settled = Input { format: input.format.without_guess(), ..input.clone() };
    if !input.format.syntax().is_some_and(|syntax| syntax.language == Language::Json) {
        return (settled, None);
    }
    let sample = &head[..head.len().min(CHUNK)];
    let lines = &sample[..sample.iter().rposition(|&byte| byte == b'\n').unwrap_or(0)];
    let document = Document::new(Source::flat(lines), &input.format, input.absolute.clone());
    settled.format = document.language().into();
    (settled, lint::rules::syntax::about_guess(&document))
}

/// `head` is the first few megabytes, and `rest` what follows.
pub(super) fn check(
    input: &Input,
    head: Vec<u8>,
    rest: impl Read,
    context: &Context<'_>,
    progress: &dyn Fn(usize),
) -> io::Result<Report> {
    let (input, guess) = &settle_format(input, &head);
    let (policy, excerpts) = (context.policy(input), SharedExcerpts::default());
    let (language, options, table, sample) = match input.format {
        Format::Table(settings) => {
            let sample = Source::flat(&head[..]);
            let table = Table::new(&sample, settings);
            (settings.language, table.options, Some(table), sample)
        }
        Format::Data(syntax, _) => {
            let sample =
                Source::flat(if guess.is_some() { &head[..head.len().min(CHUNK)] } else { b"" });
            (syntax.language, syntax.options(), None, sample)
        }
        _ => return Err(io::Error::other("this format cannot be streamed")),
    };
    let mut window = Window { text: head, start: 0, excerpts: &excerpts };
    let position = move |offset| sample.position(offset, Unit::Char);
    let head_locator = WindowLocator { window: &window, position: &position };
    let mut checker = StreamChecker::new(language, table.as_ref(), &policy, &head_locator);
    checker.findings.extend(guess.clone(), &head_locator);
    drop(position);

    let reader = io::Cursor::new(std::mem::take(&mut window.text)).chain(rest);
    let parser = checker.parser(options);
    let findings = rayon::in_place_scope(|scope| {
        let documents = StreamDocuments::new(input, context, &policy, &excerpts, scope);
        read_to_end(reader, parser, window, checker, documents, progress)
    })?;
    Ok(Report { findings: findings.finish(), excerpts: excerpts.take(), ..Report::default() })
}

fn read_to_end(
    mut reader: impl Read,
    mut parser: Parser,
    mut window: Window<'_>,
    mut checker: StreamChecker<'_>,
    mut documents: Option<StreamDocuments<'_, '_>>,
    progress: &dyn Fn(usize),
) -> io::Result<Findings> {
    loop {
        let mut fed = window.drop_all_but_history();
        match reader.by_ref().take(CHUNK as u64).read_to_end(&mut window.text)? {
            0 => break,
            count => progress(count),
        }
        if let Some(documents) = &mut documents {
            documents.extend(&window.text[fed..], &mut checker.findings);
        }
        while fed < window.text.len() {
            let batch = parser.feed(&window.text[fed..]);
            check_batch(&batch, window.start + fed, &window, &mut checker, documents.as_mut());
            fed += batch.consumed();
        }
    }
    let last = parser.finish();
    let end = window.start + window.text.len();
    check_batch(&last, end, &window, &mut checker, documents.as_mut());
    let position = |offset| position_in(&last, offset);
    let mut findings = checker.finish(&WindowLocator { window: &window, position: &position });
    if let Some(documents) = documents {
        documents.finish(&mut findings);
    }
    Ok(findings)
}

/// `base` is an offset near the batch.
fn check_batch(
    batch: &Batch<'_>,
    base: usize,
    window: &Window<'_>,
    checker: &mut StreamChecker<'_>,
    documents: Option<&mut StreamDocuments<'_, '_>>,
) {
    let position = |offset| position_in(batch, offset);
    checker.check(batch, base, &WindowLocator { window, position: &position });
    let Some(documents) = documents else { return };
    let ends = batch.events().filter(|event| event.kind() == EventKind::Close(Kind::Document));
    if let Some(offset) = ends.last().map(|event| event.range().end)
        && offset >= window.start
    {
        let (end, after) = (Place { offset, position: position(offset) }, offset - window.start);
        documents.document_ended(end, &window.text[after..], &mut checker.findings);
    }
}

fn position_in(batch: &Batch<'_>, offset: usize) -> LineColumn {
    let position = batch.position(offset);
    LineColumn { line: position.line, column: position.column }
}

impl Window<'_> {
    /// Returns how many bytes are left.
    fn drop_all_but_history(&mut self) -> usize {
        let stale = self.text.len().saturating_sub(HISTORY);
        self.text.drain(..stale);
        self.start += stale;
        self.text.len()
    }
}

impl Locator for WindowLocator<'_> {
    fn lines(&self, range: &Range<usize>) -> Range<LineColumn> {
        (self.position)(range.start)..(self.position)(range.end)
    }

    fn is_transient(&self) -> bool {
        true
    }

    fn on_finding(&self, range: &Range<usize>) {
        let Window { text, start, excerpts } = self.window;
        if range.start >= *start {
            let excerpt = || Excerpt::new(text, range.start - start..range.end - start);
            excerpts.borrow_mut().entry(range.start).or_insert_with(excerpt);
        }
    }
}
