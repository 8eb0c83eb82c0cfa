//! The YAML fast path: takes common lines whole, with a few SIMD searches for each.
//!
//! A common line is `indent [- ] [key: ] [value] [# comment]`, a comment, or a line of a block or
//! plain scalar. [`scan`](super::scan) finds its pieces:
//!
//! ```text
//!     - name: web # front⏎
//! ^   ^ ^   ^ ^  ^       ^
//! |   | |   | |  |       end of the line: the next bit in a mask of line breaks
//! |   | key | value, up to the first `: `, ` #` or line break
//! |   content: the first byte that is not a space
//! start
//! ```
//!
//! The column of the content says which collections close or open. The fast path reports no
//! problems. At anything else, such as an anchor, an escape or a bad indentation, it stops in the
//! state that the general machine would have at the same place, and that machine finishes the line.

use super::{
    Machine,
    block::MAX_KEY_CHARS,
    lex,
    scan::{Line, Lines, MAX_FLOW_SCALARS, Scalar, Scan},
    state::{BlockScalar, Mode, Open, Suppress},
};
use crate::{
    TokenKind,
    bytes::{after_break, byte_at, is_blank, is_space, skip},
    oracle::{At, Leaf, MAX_DEPTH, Shape, Sink, Slot, conflict::Conflict},
    simd::{Isa, Task},
};

impl<S: Sink> Machine<'_, S> {
    /// Reads the lines that end before `limit`, for as long as they are common lines.
    #[inline]
    pub(super) fn fast_lines(&mut self, limit: usize) {
        let state = &self.state;
        let ready = state.mode == Mode::LineStart
            && state.suppress == Suppress::Nothing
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
        let mut lines = Lines::new(scan, machine.pos);
        while let Some(line) = lines.next(scan) {
            if machine.fast_line(scan, line).is_none() {
                return;
            }
            machine.pos = lines.start();
        }
    }
}

impl<S: Sink> Machine<'_, S> {
    /// Returns `None` to leave the line, or its rest, to the general machine.
    #[inline(always)]
    fn fast_line<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line) -> Option<()> {
        let indent = line.column(line.content);
        let first = scan.text[line.content];
        let is_blank_line = line.content == line.end;
        // These two are most lines, and need none of the tests below.
        let continues_nothing = match self.state.open {
            Open::Nothing => true,
            Open::Plain { .. } => first == b'#' || indent <= self.top().indent,
            _ => false,
        };
        if continues_nothing && first.is_ascii_alphabetic() {
            let key = scan.plain(line.content);
            return self.key_line(scan, line, key);
        } else if continues_nothing && first == b'#' {
            return self.comment_line(line);
        }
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
                return self.content_line(scan, line);
            }
            Open::Block(BlockScalar::Undecided { longest_blank }) if indent > self.top().indent => {
                (indent >= longest_blank).then_some(())?;
                self.state.open = Open::Block(BlockScalar::Indented { indent, explicit: false });
                return self.content_line(scan, line);
            }
            Open::Plain { .. } if first != b'#' && indent > self.top().indent => {
                let is_text = scan.plain_stop(line.content) == line.end;
                (is_text && !lex::looks_like_entry(scan.text, line.content)).then_some(())?;
                return self.content_line(scan, line);
            }
            _ => {}
        }
        if first == b'#' { self.comment_line(line) } else { self.entry_line(scan, line) }
    }

    #[inline(always)]
    fn comment_line(&mut self, line: Line) -> Option<()> {
        self.end_scalar();
        self.comment_to_end(line, line.content);
        Some(())
    }

    /// A line that starts with `key`, if that is one.
    #[inline(always)]
    fn key_line<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line, key: Scalar) -> Option<()> {
        (self.has_room() && scan.is_key(key) && self.is_short(key)).then_some(())?;
        self.enter_parent(line, false)?;
        self.key_and_value(scan, line, key)
    }

    /// Whether a document is open, and a line may open two more collections.
    #[inline(always)]
    fn has_room(&self) -> bool {
        (1..MAX_DEPTH - 2).contains(&self.stack.len())
    }

    #[inline(always)]
    fn content_line<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line) -> Option<()> {
        self.state.last_end = scan.before_blanks(line.content, line.end) as At;
        Some(())
    }

    #[inline(always)]
    fn entry_line<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line) -> Option<()> {
        let text = scan.text;
        let is_item = text[line.content] == b'-' && is_space(text[line.content + 1]);
        if !is_item {
            return self.key_line(scan, line, scan.scalar(line.content)?);
        }
        self.has_room().then_some(())?;
        self.enter_parent(line, true)?;
        self.punctuation(TokenKind::Dash, line.content);
        self.set_slot(Slot::Value);
        self.state.last_end = line.content as At + 1;
        let start = scan.after_spaces(line.content + 1);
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
                    && (!item.is_plain || self.is_surely_scalar(scan, line, item)) =>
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
    fn is_surely_scalar<I: Isa>(&self, scan: Scan<'_, I>, line: Line, item: Scalar) -> bool {
        let next = after_break(scan.text, line.end);
        let content = scan.after_spaces(next);
        content < scan.limit
            && content - next < item.start - line.start
            && !matches!(byte_at(scan.text, content), b'#' | b'\t' | b'\n' | b'\r')
    }

    /// Opens or closes collections until the innermost one is the parent of this line's entry.
    #[inline(always)]
    fn enter_parent(&mut self, line: Line, is_item: bool) -> Option<()> {
        let column = line.column(line.content);
        self.end_scalar();
        self.sink.reached(line.content as At);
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
        self.punctuation(TokenKind::Colon, key.stop);
        self.set_slot(Slot::Value);
        self.state.last_end = key.stop as At + 1;
        let start = scan.after_blanks(key.stop + 1);
        if start == line.end {
            return Some(());
        }
        match scan.scalar(start) {
            Some(value) if !scan.is_key(value) => self.value(line, value),
            _ if matches!(scan.text[start], b'[' | b'{') => self.flow_value(scan, line, start),
            _ => self.other_value(line, start),
        }
    }

    #[inline(always)]
    fn value(&mut self, line: Line, value: Scalar) -> Option<()> {
        self.sink.leaf(Leaf::InBlock, false, value.start as At, value.start as At);
        self.set_slot(Slot::Done);
        self.state.last_end = value.end as At;
        if value.is_plain && value.stop == line.end {
            self.state.open = Open::Plain { needs_end_mark: false };
        } else {
            self.sink.end_leaf(value.end as At);
            if S::NEEDS_ENDS && value.stop < line.end {
                self.comment_to_end(line, skip(self.text, value.stop, is_blank));
            }
        }
        Some(())
    }

    #[inline(always)]
    fn flow_value<I: Isa>(&mut self, scan: Scan<'_, I>, line: Line, open: usize) -> Option<()> {
        let mut scalars = [(0, 0); MAX_FLOW_SCALARS];
        let Some(count) = scan.flat_flow(open, line, &mut scalars) else {
            return self.hand_over(line, open);
        };
        let shape = if scan.text[open] == b'{' { Shape::FlowMapping } else { Shape::FlowSequence };
        self.sink.open(shape, false, open as At, open as At);
        self.punctuation(TokenKind::OpeningBracket, open);
        for (number, &(start, end)) in scalars[..count].iter().enumerate() {
            self.sink.leaf(
                Leaf::InFlow,
                shape == Shape::FlowMapping && number % 2 == 0,
                start as At,
                start as At,
            );
            self.sink.end_leaf(end as At);
            if S::NEEDS_TOKENS {
                match skip(scan.text, end, is_blank) {
                    at if scan.text[at] == b':' => self.punctuation(TokenKind::Colon, at),
                    at if scan.text[at] == b',' => self.punctuation(TokenKind::Comma, at),
                    _ => {}
                }
            }
        }
        self.punctuation(TokenKind::ClosingBracket, line.end - 1);
        self.sink.close(shape, line.end as At);
        self.set_slot(Slot::Done);
        self.state.last_end = line.end as At;
        Some(())
    }

    /// What follows a key and is neither a one-line scalar nor a flow collection.
    #[inline]
    fn other_value(&mut self, line: Line, start: usize) -> Option<()> {
        self.pos = start;
        match self.text[start..line.end] {
            [b'#', ..] => {
                self.comment_to_end(line, start);
                return Some(());
            }
            [b'|' | b'>', ..] => self.block_scalar_header(),
            _ => {}
        }
        if self.pos < line.end {
            return self.hand_over(line, self.pos);
        }
        self.sink.end_trivia(self.here());
        Some(())
    }

    #[inline(always)]
    fn punctuation(&mut self, kind: TokenKind, at: usize) {
        self.sink.token(kind, at as At..at as At + 1);
    }

    #[inline(always)]
    fn comment_to_end(&mut self, line: Line, start: usize) {
        self.comment(start);
        self.sink.token(TokenKind::Comment, start as At..line.end as At);
    }

    fn hand_over(&mut self, line: Line, at: usize) -> Option<()> {
        self.pos = at;
        self.state.mode = Mode::Tokens;
        self.state.line.indent = line.column(line.content);
        None
    }
}
