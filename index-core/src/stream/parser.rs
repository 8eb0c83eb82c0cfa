//! The push parser: makes windows for the oracle from chunks that are cut anywhere.
//!
//! The oracle needs each line whole, or the full lookahead. So it runs in place up to a chunk's
//! last line break, and the rest of the chunk is *held*: copied, and completed from the next chunk.
//!
//! ```text
//! chunks    a: 1⏎b: 2⏎c: lo | ng⏎d: 4⏎e: 5⏎
//! windows   a: 1⏎b: 2⏎        c: long⏎    d: 4⏎e: 5⏎
//!           in place          held        in place
//! ```
//!
//! An event may name an offset whose text is gone, such as the bracket that was never closed. The
//! line and column of each such offset are saved before the text is dropped.

use std::cell::Cell;

use super::{Event, EventSink, Position, Source, lines::Counter};
use crate::{
    Options, Token,
    bytes::{char_end, is_continuation},
    oracle::{MARGIN, Oracle, Window},
    tokens::TokenStream,
};

/// Reads a text of any length in constant memory, and finds what an [`Index`](crate::Index) would.
///
/// ```
/// use semi_index::{EventKind, Language, Parser};
///
/// let mut parser = Parser::new(Language::Json);
/// let mut scalars = 0;
/// for mut chunk in [&b"[1, \"tw"[..], b"o\", 3]"] {
///     while !chunk.is_empty() {
///         let batch = parser.feed(chunk);
///         scalars += batch.events().filter(|event| event.kind() == EventKind::Scalar).count();
///         chunk = &chunk[batch.consumed()..];
///     }
/// }
/// scalars += parser.finish().events().filter(|event| event.kind() == EventKind::Scalar).count();
/// assert_eq!(scalars, 3);
/// ```
///
/// Chunks are read in place. Only what spans two of them is copied: the unfinished line or scalar,
/// up to the lookahead.
#[derive(Debug)]
pub struct Parser {
    oracle: Oracle,
    sink: EventSink,
    /// How much the oracle has read, and the position there.
    offset: usize,
    counter: Counter,
    /// Text that was taken from a chunk. The oracle has read it up to `held_from`.
    held: Vec<u8>,
    held_from: usize,
    /// The first bytes of the open leaf.
    carrying: Vec<u8>,
    /// The first bytes of the leaf that was open before the latest run.
    carried: Vec<u8>,
    /// The positions of earlier offsets that events may yet name.
    saved_positions: Vec<(usize, Position)>,
    /// What `saved_positions` held before the latest run.
    previous_positions: Vec<(usize, Position)>,
    is_finished: bool,
    /// If tokens are wanted: their stream, and the position where the latest ones start.
    tokens: Option<Box<(TokenStream, Counter)>>,
}

/// The events of one step of a [`Parser`]. There are never more than one segment of text can give.
pub struct Batch<'a> {
    parser: &'a Parser,
    window: &'a [u8],
    /// The window's offset, and the position there.
    start: (usize, Counter),
    /// The offset that was last asked for, and the position there.
    latest: Cell<(usize, Counter)>,
    consumed: usize,
    is_full: bool,
}

impl Parser {
    /// A parser at the start of a text.
    pub fn new(options: impl Into<Options>) -> Parser {
        let options = options.into();
        Parser {
            oracle: Oracle::new(options),
            sink: EventSink::new(options),
            offset: 0,
            counter: Counter::default(),
            held: Vec::new(),
            held_from: 0,
            carrying: Vec::new(),
            carried: Vec::new(),
            saved_positions: Vec::new(),
            previous_positions: Vec::new(),
            is_finished: false,
            tokens: None,
        }
    }

    /// A parser whose batches have [tokens](Batch::tokens) as well as events.
    pub fn with_tokens(options: impl Into<Options>) -> Parser {
        let options = options.into();
        let tokens = Box::new((TokenStream::new(options), Counter::default()));
        Parser { tokens: Some(tokens), ..Parser::new(options) }
    }

    /// Reads from the start of `chunk`. If the batch [is full](Batch::is_full), feed the rest next.
    pub fn feed<'a>(&'a mut self, chunk: &'a [u8]) -> Batch<'a> {
        let start = self.prepare();
        let Options { segment_size, lookahead, .. } = self.oracle.options;
        let held = self.held.len();
        if held == 0 {
            let window = &chunk[..chunk.len().min(segment_size + lookahead + 2 * MARGIN)];
            let stop = stop(window, segment_size, lookahead);
            let mut consumed = self.run(Window { text: window, stop, last: false });
            if consumed < stop.max(1) || stop < segment_size && window.len() == chunk.len() {
                self.held
                    .extend_from_slice(&window[consumed..window.len().min(consumed + lookahead)]);
                consumed += self.held.len();
            }
            return self.batch(window, start, consumed, chunk);
        }

        // Complete the held line, and go back to reading in place as soon as it is passed.
        let wanted = &chunk[..chunk.len().min(lookahead + 2 * MARGIN)];
        let mut taken = memchr::memchr(b'\n', wanted).map_or(wanted.len(), |at| at + 1);
        let mut window = std::mem::take(&mut self.held);
        window.extend_from_slice(&wanted[..taken]);
        self.held_from = self.run(Window {
            text: &window,
            stop: stop(&window, usize::MAX, lookahead),
            last: false,
        });
        self.held = window;
        if self.held_from >= held && taken < chunk.len() {
            taken = self.held_from - held;
            self.held_from = self.held.len();
        }
        self.batch(&self.held, start, taken, chunk)
    }

    /// Ends the text. After that, the parser is at the start of another.
    pub fn finish(&mut self) -> Batch<'_> {
        let start = self.prepare();
        let window = std::mem::take(&mut self.held);
        self.run(Window { text: &window, stop: window.len(), last: true });
        (self.held, self.is_finished) = (window, true);
        self.batch(&self.held, start, 0, &[])
    }

    /// Drops what has been read, to start on another text.
    pub fn reset(&mut self) {
        self.oracle = Oracle::new(self.oracle.options);
        self.sink.reset();
        if let Some(tokens) = &mut self.tokens {
            **tokens = (TokenStream::new(self.oracle.options), Counter::default());
        }
        self.held.clear();
        self.saved_positions.clear();
        (self.offset, self.counter, self.held_from, self.is_finished) =
            (0, Counter::default(), 0, false);
    }

    fn prepare(&mut self) -> (usize, Counter) {
        if self.is_finished {
            self.reset();
        }
        self.held.drain(..std::mem::take(&mut self.held_from));
        (self.offset, self.counter)
    }

    /// Returns how much of the window the oracle read.
    fn run(&mut self, window: Window<'_>) -> usize {
        if let Some((tokens, counter)) = self.tokens.as_deref_mut() {
            counter.advance(self.oracle.options.kernel, tokens.text().1);
            tokens.run(window);
        }
        let was_open = self.sink.open_leaf();
        self.sink.begin(self.offset);
        let read = &window.text[..self.oracle.run(window, &mut self.sink).consumed];
        self.sink.flush_pieces(self.offset + read.len());
        self.carry_leaf(was_open, read);
        self.count_lines(read);
        self.offset += read.len();
        read.len()
    }

    fn carry_leaf(&mut self, was_open: Option<usize>, read: &[u8]) {
        let lookahead = self.oracle.options.lookahead;
        let open = self.sink.open_leaf();
        if was_open.is_some() {
            let room = lookahead - self.carrying.len();
            self.carrying.extend_from_slice(&read[..read.len().min(room)]);
            self.carried.clone_from(&self.carrying);
            if open == was_open {
                return;
            }
        }
        self.carrying.clear();
        if let Some(start) = open {
            let text = &read[start - self.offset..];
            self.carrying.extend_from_slice(&text[..text.len().min(lookahead)]);
        }
    }

    fn count_lines(&mut self, read: &[u8]) {
        let end = self.offset + read.len();
        let places = self.oracle.state.places().map(|place| end.saturating_add_signed(place));
        let mut wanted: Vec<_> =
            self.sink.open.iter().copied().chain(places).chain([self.sink.latest_leaf()]).collect();
        wanted.sort_unstable();
        std::mem::swap(&mut self.saved_positions, &mut self.previous_positions);
        self.saved_positions.clear();
        let mut counted = 0;
        for offset in wanted {
            let position = match offset.checked_sub(self.offset) {
                Some(at) => {
                    let at = at.min(read.len());
                    self.counter.advance(
                        self.oracle.options.kernel,
                        &read[std::mem::replace(&mut counted, at)..at],
                    );
                    self.counter.position
                }
                None => position_near(&self.previous_positions, offset),
            };
            self.saved_positions.push((offset, position));
        }
        self.counter.advance(self.oracle.options.kernel, &read[counted..]);
    }

    fn batch<'a>(
        &'a self,
        window: &'a [u8],
        start: (usize, Counter),
        consumed: usize,
        chunk: &[u8],
    ) -> Batch<'a> {
        Batch {
            parser: self,
            window,
            start,
            latest: Cell::new(start),
            consumed,
            is_full: consumed < chunk.len(),
        }
    }
}

impl<'a> Batch<'a> {
    /// How many bytes of the chunk the parser took.
    pub fn consumed(&self) -> usize {
        self.consumed
    }

    /// Whether the parser stopped before the end of the chunk, to hand over these events.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// The events, in the order in which they ended.
    #[inline]
    pub fn events(&self) -> impl Iterator<Item = Event<'a>> + use<'a> {
        self.parser.sink.events(Source {
            text: self.window,
            start: self.start.0,
            carried: &self.parser.carried,
        })
    }

    /// The tokens that this step has settled, if the parser was made [`Parser::with_tokens`]. They
    /// may lag behind the events.
    ///
    /// Memory stays constant, so what is longer than the lookahead may be cut: a scalar or comment
    /// into [pieces](Token::is_partial), and blanks, actions or skipped text into several tokens.
    /// The last piece of a scalar that is followed by so much white space may hold some of it.
    #[inline]
    pub fn tokens(&self) -> impl Iterator<Item = Token> + use<'a> {
        self.parser.tokens.as_deref().into_iter().flat_map(|(tokens, _)| tokens.tokens())
    }

    /// The text of all of [`Batch::tokens`], and its offset in the whole input.
    pub fn token_text(&self) -> (usize, &'a [u8]) {
        self.parser.tokens.as_deref().map_or((self.start.0, &[]), |(tokens, _)| tokens.text())
    }

    /// The position of the start or end of one of these events, or of any offset in these tokens.
    /// Asking in order is fastest.
    pub fn position(&self, offset: usize) -> Position {
        if offset < self.start.0 {
            if let Some((tokens, counter)) = self.parser.tokens.as_deref()
                && let (start, text) = tokens.text()
                && let Some(before) = offset.checked_sub(start).and_then(|at| text.get(..at))
            {
                let mut counter = *counter;
                counter.advance(self.parser.oracle.options.kernel, before);
                return counter.position;
            }
            return position_near(&self.parser.previous_positions, offset);
        }
        let (from, mut counter) =
            Some(self.latest.get()).filter(|latest| latest.0 <= offset).unwrap_or(self.start);
        let within = |offset: usize| self.window.len().min(offset - self.start.0);
        counter
            .advance(self.parser.oracle.options.kernel, &self.window[within(from)..within(offset)]);
        self.latest.set((offset, counter));
        counter.position
    }
}

/// The position of a saved offset, or of an offset in the ASCII token that starts at one.
fn position_near(saved: &[(usize, Position)], offset: usize) -> Position {
    let before = saved.partition_point(|entry| entry.0 <= offset).checked_sub(1);
    let (at, position) = before.map_or((offset, Position::default()), |index| saved[index]);
    Position { column: position.column + (offset - at), ..position }
}

/// How far into `text`, up to about `size`, the oracle can go without seeing what follows it.
fn stop(text: &[u8], size: usize, lookahead: usize) -> usize {
    // A final CR may be half of a line break.
    let whole = text.strip_suffix(b"\r").unwrap_or(text);
    let tail = whole.len().saturating_sub(lookahead + MARGIN);
    let stop =
        memchr::memrchr2(b'\n', b'\r', &whole[tail..]).map_or(tail, |at| tail + at + 1).min(size);
    match text.get(stop) {
        Some(&byte) if stop > 0 && is_continuation(byte) && !text[stop - 1].is_ascii() => {
            char_end(text, stop - 1)
        }
        _ => stop,
    }
}
