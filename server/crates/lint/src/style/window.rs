//! The text that the style checks are reading, and its lexemes.
//!
//! Tokens arrive in pieces that may end anywhere. A lexeme is handed out only when the two after it
//! are known, so the window keeps the end of one piece for the next.

use std::ops::Range;

use base::{
    rule::style::{Comment, Lexeme, Line, Role},
    text::LineColumn,
};
use memchr::{memchr, memchr_iter, memrchr};
use semi_index::{Kind, Style, Token, TokenKind};

/// How many lexemes a check may look ahead.
const LOOKAHEAD: usize = 2;
/// YAML allows no longer key without a `?`.
const MAX_KEY: usize = 1024;

#[derive(Clone, PartialEq)]
pub(super) struct Window {
    /// It starts at the start of a line.
    pub(super) text: Vec<u8>,
    /// The first has been handed out, and is kept as the second's neighbour.
    pub(super) lexemes: Vec<Lexeme>,
    /// Each with the position in `lexemes` of the lexeme after it.
    pub(super) comments: Vec<(usize, Comment)>,
    cursor: Cursor,
    /// Lexemes without text, which wait for the next token to give them a place.
    unplaced: Vec<Role>,
    /// The start of a token that comes in pieces.
    partial: Option<usize>,
    /// The range of the header whose scalar comes next.
    header: Option<Range<usize>>,
    /// Whether the next node is a key whose `Key` lexeme has been made.
    is_key_announced: bool,
    has_skipped_directive: bool,
    flow_depth: usize,
    /// Each `Key` in a flow collection whose `:` has not come: its depth, and its position.
    open_keys: Vec<(usize, usize)>,
    is_at_top: bool,
}

/// How far lines and columns have been counted.
#[derive(Clone, Default, PartialEq)]
struct Cursor {
    offset: usize,
    line: usize,
    column: usize,
    line_start: usize,
    /// No line break lies between `offset` and this.
    clear_to: usize,
}

/// Takes what is known as soon as it is passed.
pub(super) trait Listener {
    fn line(&mut self, line: &Line<'_>);

    fn comment(&mut self, text: &[u8], comment: &Comment, line: usize);
}

impl Window {
    pub(super) fn new() -> Window {
        let (role, style) = (Role::Start, None);
        let start = Lexeme { role, style, start: 0, end: 0, line: 0, end_line: 0, column: 0 };
        Window {
            text: Vec::new(),
            lexemes: vec![start],
            comments: Vec::new(),
            cursor: Cursor::default(),
            unplaced: Vec::new(),
            partial: None,
            header: None,
            is_key_announced: false,
            has_skipped_directive: false,
            flow_depth: 0,
            open_keys: Vec::new(),
            is_at_top: true,
        }
    }

    /// Takes the next token, whose text is there. The window starts at offset `base`.
    #[inline]
    pub(super) fn token(&mut self, token: &Token, base: usize, listener: &mut impl Listener) {
        let Range { start, end } = token.range();
        let (start, end) = (start.saturating_sub(base), end.saturating_sub(base));
        let start = self.partial.take().unwrap_or(start);
        if token.is_partial() {
            self.partial = Some(start);
            return;
        }
        if token.is_key() && !self.is_key_announced && token.kind() != TokenKind::Empty {
            self.unplaced.push(Role::Key);
            self.is_key_announced = true;
        }
        let (mut range, mut style) = (start..end, None);
        let role = match token.kind() {
            TokenKind::Open(kind) => {
                self.is_key_announced = false;
                match kind {
                    Kind::BlockMapping => self.unplaced.push(Role::BlockMapping),
                    Kind::BlockSequence if !token.is_indentless() => {
                        self.unplaced.push(Role::BlockSequence);
                    }
                    _ => {}
                }
                return;
            }
            TokenKind::Close(Kind::BlockMapping | Kind::BlockSequence)
                if !token.is_indentless() =>
            {
                return self.unplaced.push(Role::BlockEnd);
            }
            TokenKind::Empty => return self.is_key_announced = false,
            TokenKind::BlockHeader => return self.header = Some(range),
            TokenKind::Comment if self.header.is_none() => return self.comment(range, listener),
            TokenKind::ByteOrderMark => {
                self.advance(start, listener);
                self.cursor = Cursor { offset: end, line_start: end, clear_to: end, ..self.cursor };
                return;
            }
            TokenKind::Scalar(own) => {
                if let Some(header) = self.header.take() {
                    range = header.start..if range.is_empty() { header.end } else { end };
                }
                (style, self.is_key_announced) = (Some(own), false);
                Role::Scalar
            }
            TokenKind::Alias => {
                self.is_key_announced = false;
                Role::Alias
            }
            TokenKind::QuestionMark => {
                self.is_key_announced = true;
                Role::Key
            }
            TokenKind::OpeningBracket if self.text[start] == b'{' => Role::OpenBrace,
            TokenKind::OpeningBracket => Role::OpenBracket,
            TokenKind::ClosingBracket if self.text[start] == b'}' => Role::CloseBrace,
            TokenKind::ClosingBracket => Role::CloseBracket,
            TokenKind::Anchor => Role::Anchor,
            TokenKind::Tag => Role::Tag,
            TokenKind::Dash => Role::Dash,
            TokenKind::Colon => Role::Colon,
            TokenKind::Comma => Role::Comma,
            TokenKind::DocumentStart => {
                if std::mem::take(&mut self.has_skipped_directive) {
                    self.unplaced.push(Role::Directive);
                }
                Role::DocumentStart
            }
            TokenKind::DocumentEnd => Role::DocumentEnd,
            TokenKind::Directive => Role::Directive,
            // The oracle passes over a directive that has no `...` before it, but loaders take it.
            TokenKind::Skipped if self.text.get(start) == Some(&b'%') => {
                return self.has_skipped_directive = true;
            }
            _ => return,
        };
        self.push(role, style, range, listener);
    }

    pub(super) fn end(&mut self, listener: &mut impl Listener) {
        let end = self.text.len();
        self.push(Role::End, None, end..end, listener);
        self.open_keys.clear();
        let start = self.cursor.line_start;
        listener.line(&Line { start, content: &self.text[start..], line_break: b"" });
    }

    /// The lexemes before this position can be handed out.
    pub(super) fn settled(&mut self) -> usize {
        let (lexemes, offset) = (&self.lexemes, self.cursor.offset);
        self.open_keys.retain(|&(_, key)| offset - lexemes[key].start <= MAX_KEY);
        match lexemes.last() {
            Some(last) if last.role == Role::End => lexemes.len(),
            _ => {
                let certain = self.open_keys.first().map_or(lexemes.len(), |&(_, key)| key);
                certain.saturating_sub(LOOKAHEAD).max(1)
            }
        }
    }

    /// Drops what the lexemes from position `settled` on do not need. Returns how many bytes and
    /// lines that were.
    pub(super) fn slide(&mut self, settled: usize) -> (usize, usize) {
        let count = settled - 1;
        if count == 0 {
            return (0, 0);
        }
        self.lexemes.drain(..count);
        self.comments.retain(|&(next, _)| next >= settled);
        self.open_keys.iter_mut().for_each(|(_, key)| *key -= count);
        // The line above stays too, since a finding may be placed on it.
        let first = self.lexemes[0];
        let (bytes, lines) = match first.line {
            0 | 1 => (0, 0),
            line => (line_start(&self.text, line_start(&self.text, first.start) - 1), line - 1),
        };
        self.text.drain(..bytes);
        for lexeme in &mut self.lexemes {
            (lexeme.start, lexeme.end) = (lexeme.start - bytes, lexeme.end - bytes);
            (lexeme.line, lexeme.end_line) = (lexeme.line - lines, lexeme.end_line - lines);
        }
        for (next, comment) in &mut self.comments {
            *next -= count;
            (comment.start, comment.end) = (comment.start - bytes, comment.end - bytes);
        }
        let Cursor { offset, line, line_start, clear_to, .. } = &mut self.cursor;
        (*offset, *line_start, *line) = (*offset - bytes, *line_start - bytes, *line - lines);
        *clear_to -= bytes;
        self.partial = self.partial.map(|start| start - bytes);
        self.header = self.header.take().map(|header| header.start - bytes..header.end - bytes);
        self.is_at_top &= bytes == 0;
        (bytes, lines)
    }

    /// The line and column of `offset`, counted from the nearest lexeme before it.
    pub(super) fn locate(&self, offset: usize) -> LineColumn {
        let before = self.lexemes.partition_point(|lexeme| lexeme.start <= offset);
        let (from, line, column) = match before.checked_sub(1).map(|at| &self.lexemes[at]) {
            Some(lexeme) => (lexeme.start, lexeme.line, lexeme.column),
            None => (0, 0, 0),
        };
        moved_over(LineColumn { line, column }, &self.text[from..offset])
    }

    #[inline]
    fn push(
        &mut self,
        role: Role,
        style: Option<Style>,
        Range { start, end }: Range<usize>,
        listener: &mut impl Listener,
    ) {
        self.advance(start, listener);
        let Cursor { line, column, .. } = self.cursor;
        if self.flow_depth > 0 {
            self.settle_flow_key(role);
        }
        for role in self.unplaced.drain(..) {
            if role == Role::Key && self.flow_depth > 0 {
                self.open_keys.push((self.flow_depth, self.lexemes.len()));
            }
            let (style, end, end_line) = (None, start, line);
            self.lexemes.push(Lexeme { role, style, start, end, line, end_line, column });
        }
        match role {
            Role::OpenBrace | Role::OpenBracket => self.flow_depth += 1,
            Role::CloseBrace | Role::CloseBracket => {
                self.flow_depth = self.flow_depth.saturating_sub(1);
            }
            // A bracket that is never closed must not reach into the next document.
            Role::DocumentStart | Role::DocumentEnd => self.flow_depth = 0,
            Role::Scalar if end > self.cursor.clear_to => self.advance(end, listener),
            _ => {}
        }
        let end_line = self.cursor.line;
        self.lexemes.push(Lexeme { role, style, start, end, line, end_line, column });
    }

    /// An entry without a `:`, as in `{a, b}`, has no `Key`.
    fn settle_flow_key(&mut self, role: Role) {
        let ends_key =
            matches!(role, Role::Colon | Role::Comma | Role::CloseBrace | Role::CloseBracket);
        if let Some((_, key)) = self.open_keys.pop_if(|key| ends_key && key.0 == self.flow_depth)
            && role != Role::Colon
        {
            self.lexemes.remove(key);
            let later = self.comments.iter_mut().rev().take_while(|(next, _)| *next > key);
            later.for_each(|(next, _)| *next -= 1);
        }
    }

    fn comment(&mut self, Range { start, end }: Range<usize>, listener: &mut impl Listener) {
        self.advance(start, listener);
        let Cursor { line, column, .. } = self.cursor;
        let is_trailing = self
            .lexemes
            .last()
            .is_some_and(|last| last.role != Role::Start && last.end_line == line);
        let starts_text = self.is_at_top && line == 0 && column == 0;
        let comment = Comment { start, end, column, is_trailing, starts_text };
        listener.comment(&self.text[start..end], &comment, line);
        self.comments.push((self.lexemes.len(), comment));
    }

    /// Moves the cursor, and hands out the lines that end on the way.
    #[inline]
    fn advance(&mut self, to: usize, listener: &mut impl Listener) {
        let (text, cursor) = (&self.text, &mut self.cursor);
        while cursor.clear_to < to {
            let rest = &text[cursor.clear_to..];
            let end = cursor.clear_to + memchr(b'\n', rest).unwrap_or(rest.len());
            if end >= to {
                cursor.clear_to = end;
                break;
            }
            let (start, next) = (cursor.line_start, end + 1);
            let content = text[start..end].strip_suffix(b"\r").unwrap_or(&text[start..end]);
            listener.line(&Line { start, content, line_break: &text[start + content.len()..next] });
            let line = cursor.line + 1;
            *cursor = Cursor { offset: next, line, column: 0, line_start: next, clear_to: next };
        }
        if to > cursor.offset {
            cursor.column += count_chars(&text[cursor.offset..to]);
            cursor.offset = to;
        }
    }
}

/// The place after `text`, which starts at `from`. A byte order mark has no width.
pub(super) fn moved_over(from: LineColumn, text: &[u8]) -> LineColumn {
    let width = |line: &[u8]| count_chars(line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line));
    match memrchr(b'\n', text) {
        Some(last) => LineColumn {
            line: from.line + memchr_iter(b'\n', text).count(),
            column: width(&text[last + 1..]),
        },
        None => LineColumn { column: from.column + width(text), ..from },
    }
}

pub(super) fn line_start(text: &[u8], offset: usize) -> usize {
    memrchr(b'\n', &text[..offset]).map_or(0, |at| at + 1)
}

pub(super) fn leading_spaces(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| byte == b' ').count()
}

#[inline]
pub(super) fn count_chars(text: &[u8]) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.iter().filter(|&&byte| starts_char(byte)).count()
    }
}

pub(super) fn starts_char(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}
