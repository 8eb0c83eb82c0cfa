//! Everyday lines, straight from SIMD masks: `indent [- ] [key: ] [value] [# comment]`, comments,
//! and the lines of block and plain scalars.
//!
//! This finds no problems. At anything unusual it stops, in the state that the general machine
//! would have at the same place, and that machine goes on to the end of the line.

use super::{
    Machine,
    block::MAX_KEY_CHARS,
    lex,
    state::{BlockScalar, Mode, Open, Quiet},
};
use crate::{
    bytes::{ByteSet, after_break, byte_at, is_blank, is_break, is_space, skip, skip_back},
    oracle::{At, Leaf, MAX_DEPTH, Shape, Sink, Slot, conflict::Conflict},
    simd::{BLOCK, Isa, Task},
};

/// Bytes that start something other than a plain scalar, or may.
static SPECIAL: ByteSet = ByteSet::of(b" \t\n\r-?:,[]{}#&*!|>'\"%@`");

impl<S: Sink> Machine<'_, S> {
    /// Reads the lines that end before `limit`, for as long as they are of the everyday kind.
    #[inline]
    pub(super) fn fast_lines(&mut self, limit: usize) {
        let state = &self.state;
        let ready = state.mode == Mode::LineStart
            && state.quiet == Quiet::No
            && state.conflict == Conflict::Outside
            && state.properties.is_none()
            && matches!(state.open, Open::Nothing | Open::Plain { .. } | Open::Block(_))
            && !self.in_flow()
            && self.top().slot != Slot::Directives;
        if ready {
            let kernel = self.options.kernel;
            kernel.run(FastLines { machine: self, limit });
        }
    }
}

struct FastLines<'m, 'a, S> {
    machine: &'m mut Machine<'a, S>,
    limit: usize,
}

impl<S: Sink> Task for FastLines<'_, '_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, isa: impl Isa) {
        let FastLines { machine, limit } = self;
        let scan = Scan { isa, text: machine.text, limit };
        while let Some(line) = scan.line(machine.pos) {
            if machine.fast_line(scan, line).is_none() {
                return;
            }
            machine.pos = after_break(scan.text, line.end);
        }
    }
}

/// Searches by mask, which give up at `limit`.
#[derive(Clone, Copy)]
struct Scan<'a, I> {
    isa: I,
    text: &'a [u8],
    limit: usize,
}

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    /// The first byte that is not a space.
    content: usize,
    /// The line break.
    end: usize,
}

impl Line {
    #[inline(always)]
    fn column(self, at: usize) -> i32 {
        (at - self.start) as i32
    }
}

/// A one-line scalar, and the `:`, comment or line break after it.
#[derive(Clone, Copy)]
struct Scalar {
    start: usize,
    end: usize,
    stop: usize,
    is_plain: bool,
}

impl<I: Isa> Scan<'_, I> {
    #[inline(always)]
    fn block(self, at: usize) -> I::Block {
        self.isa.load_padded(self.text, at, b'\n')
    }

    #[inline(always)]
    fn line(self, start: usize) -> Option<Line> {
        let mut at = start;
        let end = loop {
            if at >= self.limit {
                return None;
            }
            match self.isa.any_of(self.block(at), *b"\n\r") {
                0 => at += BLOCK,
                breaks => break at + breaks.trailing_zeros() as usize,
            }
        };
        (end < self.limit).then_some(Line { start, content: self.after_spaces(start), end })
    }

    #[inline(always)]
    fn after_spaces(self, mut at: usize) -> usize {
        loop {
            match !self.isa.equal(self.block(at), b' ') {
                0 => at += BLOCK,
                others => return at + others.trailing_zeros() as usize,
            }
        }
    }

    /// The first `:` before a blank, blank before a `#`, or line break. No other control
    /// character comes before the limit, so all up to the space count as blank.
    #[inline(always)]
    fn plain_stop(self, mut at: usize) -> usize {
        let isa = self.isa;
        loop {
            let (here, next) = (self.block(at), self.block(at + 1));
            let colons = isa.equal(here, b':') & isa.at_most(next, b' ');
            let comments = isa.at_most(here, b' ') & isa.equal(next, b'#');
            match colons | comments | isa.any_of(here, *b"\n\r") {
                0 => at += BLOCK,
                stops => return at + stops.trailing_zeros() as usize,
            }
        }
    }

    #[inline(always)]
    fn scalar(self, start: usize) -> Option<Scalar> {
        let first = self.text[start];
        if !SPECIAL.has(first) || (first == b'-' && !is_space(self.text[start + 1])) {
            let stop = self.plain_stop(start);
            return Some(Scalar {
                start,
                end: skip_back(self.text, start, stop, is_blank),
                stop,
                is_plain: true,
            });
        }
        if first != b'"' && first != b'\'' {
            return None;
        }
        let mut at = start + 1;
        let close = loop {
            match self.isa.any_of(self.block(at), [first, b'\\', b'\n', b'\r']) {
                0 => at += BLOCK,
                stops => break at + stops.trailing_zeros() as usize,
            }
        };
        let end = close + 1;
        let is_simple = self.text[close] == first
            && match self.text[end] {
                b':' => is_space(self.text[end + 1]),
                b' ' => self.text[self.after_spaces(end)] == b'#',
                byte => is_break(byte),
            };
        is_simple.then_some(Scalar { start, end, stop: end, is_plain: false })
    }

    #[inline(always)]
    fn is_key(self, scalar: Scalar) -> bool {
        self.text[scalar.stop] == b':'
    }
}

impl<S: Sink> Machine<'_, S> {
    /// `None` leaves the line, or its rest, to the general machine.
    #[inline(always)]
    fn fast_line<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line) -> Option<()> {
        let indent = line.column(line.content);
        let first = scan.text[line.content];
        let is_blank_line = line.content == line.end;
        match self.state.open {
            Open::Block(BlockScalar::Undecided { .. }) if is_blank_line => return None,
            _ if is_blank_line => return Some(()),
            _ if first == b'\t' => return None,
            // Markers of documents and conflicts, directives and the BOM.
            _ if indent == 0 && !(first.is_ascii_alphanumeric() || b"#-\"'".contains(&first)) => {
                return None;
            }
            _ if indent == 0 && lex::is_document_marker(scan.text, line.start) => return None,
            Open::Block(BlockScalar::Indented { indent: needed, .. }) if indent >= needed => {
                return self.content_line(line);
            }
            Open::Block(BlockScalar::Undecided { longest_blank }) if indent > self.top().indent => {
                (indent >= longest_blank).then_some(())?;
                self.state.open = Open::Block(BlockScalar::Indented { indent, explicit: false });
                return self.content_line(line);
            }
            Open::Plain { .. } if first != b'#' && indent > self.top().indent => {
                let is_text = scan.plain_stop(line.content) == line.end;
                (is_text && !lex::looks_like_entry(scan.text, line.content)).then_some(())?;
                return self.content_line(line);
            }
            _ => {}
        }
        if first == b'#' {
            self.end_scalar();
            self.comment(line.content);
            return Some(());
        }
        self.entry_line(scan, line)
    }

    #[inline(always)]
    fn content_line(&mut self, line: Line) -> Option<()> {
        self.state.last_end = skip_back(self.text, line.content, line.end, is_blank) as At;
        Some(())
    }

    #[inline(always)]
    fn entry_line<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line) -> Option<()> {
        let text = scan.text;
        let is_item = text[line.content] == b'-' && is_space(text[line.content + 1]);
        if self.stack.is_empty() || self.stack.len() + 2 >= MAX_DEPTH {
            return None;
        }
        if !is_item {
            let key =
                scan.scalar(line.content).filter(|&key| scan.is_key(key) && self.is_short(key))?;
            self.place(line, false)?;
            return self.key_and_value(scan, line, key);
        }

        self.place(line, true)?;
        self.set_slot(Slot::Value);
        self.state.last_end = line.content as At + 1;
        let start = skip(text, line.content + 1, |byte| byte == b' ');
        if start == line.end {
            return Some(());
        }
        match scan.scalar(start) {
            Some(key) if scan.is_key(key) && self.is_short(key) => {
                self.pos = start;
                self.open_block_at(line.column(start), false);
                self.key_and_value(scan, line, key)
            }
            Some(item)
                if !scan.is_key(item)
                    && (!item.is_plain || self.stands_alone(scan, line, item)) =>
            {
                self.value(line, item)
            }
            _ => {
                (self.state.line.compact, self.state.line.column) = (true, line.column(start));
                self.hand_over(line, start)
            }
        }
    }

    #[inline(always)]
    fn is_short(&self, key: Scalar) -> bool {
        key.stop - key.start + 1 < self.options.lookahead.min(MAX_KEY_CHARS)
    }

    /// Whether the next line shows at a glance that `item` is not a key that lacks its colon.
    #[inline(always)]
    fn stands_alone<I: Isa>(&self, scan: Scan<'_, I>, line: Line, item: Scalar) -> bool {
        let next = after_break(scan.text, line.end);
        let content = scan.after_spaces(next);
        content < scan.limit
            && content - next < item.start - line.start
            && !matches!(byte_at(scan.text, content), b'#' | b'\t' | b'\n' | b'\r')
    }

    /// Makes the collection that this line is an entry of the innermost one.
    #[inline(always)]
    fn place(&mut self, line: Line, is_item: bool) -> Option<()> {
        let column = line.column(line.content);
        self.end_scalar();
        if self.nests(column, is_item) {
            self.pos = line.content;
            self.open_block_at(column, is_item);
            return Some(());
        }
        if self.wants_node() {
            self.empty(self.state.last_end);
        }
        self.dedent(column, is_item);
        let top = self.top();
        let fits =
            if is_item { top.shape.is_block_sequence() } else { top.shape == Shape::BlockMapping };
        (fits && top.indent == column && top.slot == Slot::Done && top.grace == 0).then_some(())
    }

    #[inline(always)]
    fn key_and_value<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line, key: Scalar) -> Option<()> {
        self.sink.leaf(Leaf::InBlock, true, key.start as At, key.start as At);
        self.sink.end_leaf(key.end as At);
        self.set_slot(Slot::Value);
        self.state.last_end = key.stop as At + 1;
        let start = skip(scan.text, key.stop + 1, is_blank);
        if start == line.end {
            return Some(());
        }
        match scan.scalar(start) {
            Some(value) if !scan.is_key(value) => self.value(line, value),
            _ => self.other_value(line, start),
        }
    }

    #[inline(always)]
    fn value(&mut self, line: Line, value: Scalar) -> Option<()> {
        self.sink.leaf(Leaf::InBlock, false, value.start as At, value.start as At);
        self.set_slot(Slot::Done);
        self.state.last_end = value.end as At;
        if value.is_plain && value.stop == line.end {
            self.state.open = Open::Plain { pinned: false };
        } else {
            self.sink.end_leaf(value.end as At);
            if S::NEEDS_ENDS && value.stop < line.end {
                self.comment(skip(self.text, value.stop, is_blank));
            }
        }
        Some(())
    }

    /// What follows a key and is not a one-line scalar.
    #[inline]
    fn other_value(&mut self, line: Line, start: usize) -> Option<()> {
        self.pos = start;
        match self.text[start..line.end] {
            [b'#', ..] => {
                self.comment(start);
                return Some(());
            }
            [b'|' | b'>', ..] => self.block_scalar_header(),
            [b'{', b'}'] | [b'[', b']'] => {
                self.open_flow();
                self.consume(1);
                self.close();
            }
            _ => {}
        }
        if self.pos == line.end { Some(()) } else { self.hand_over(line, self.pos) }
    }

    fn hand_over(&mut self, line: Line, at: usize) -> Option<()> {
        self.pos = at;
        self.state.mode = Mode::Tokens;
        self.state.line.indent = line.column(line.content);
        None
    }
}
