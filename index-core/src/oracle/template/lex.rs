//! Where the actions of a Go template are.

use std::ops::Range;

use crate::bytes::{ByteSet, byte_at, is_blank, is_break, is_space, skip};

/// The bytes that may mean something in an action.
const SPECIAL: ByteSet = ByteSet::of(b"{}/*\"'`\\\r\n");

/// Can stop after any byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Lexer {
    mode: Mode,
    /// Whether the next byte is the second of a pair, and means nothing by itself.
    is_paired: bool,
    starts_line: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Text,
    Code,
    Quoted(u8),
    Comment,
}

/// What a byte is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Text,
    /// The first byte of an action.
    Opening,
    Action,
}

impl Lexer {
    pub(super) fn is_in_text(self) -> bool {
        self.mode == Mode::Text && !self.is_paired
    }

    /// How many bytes at the start of `ahead` would leave it as it is, and so need no step. In an
    /// action, no line break is among them.
    pub(super) fn idle_len(self, ahead: &[u8]) -> usize {
        match self.mode {
            _ if self.is_paired || self.starts_line => 0,
            Mode::Text => memchr::memchr(b'{', ahead).unwrap_or(ahead.len()),
            _ => SPECIAL.find(ahead, 0),
        }
    }

    /// Takes the first byte of `ahead`, and looks no further than the end of its line.
    pub(super) fn step(&mut self, ahead: &[u8]) -> Role {
        let starts_line = std::mem::take(&mut self.starts_line);
        if std::mem::take(&mut self.is_paired) {
            return Role::Action;
        }
        if self.mode == Mode::Code && starts_line && is_yaml_entry(ahead) {
            self.mode = Mode::Text;
        }
        let role = if self.mode == Mode::Text { Role::Text } else { Role::Action };
        (self.mode, self.is_paired) = match (self.mode, ahead[0], byte_at(ahead, 1)) {
            // Within an action too: then that one was never closed.
            (Mode::Text | Mode::Code, b'{', b'{') => {
                (self.mode, self.is_paired) = (Mode::Code, true);
                return Role::Opening;
            }
            (Mode::Code, b'}', b'}') => (Mode::Text, true),
            (Mode::Code, b'/', b'*') => (Mode::Comment, true),
            (Mode::Code, quote @ (b'"' | b'\'' | b'`'), _) => (Mode::Quoted(quote), false),
            (Mode::Comment, b'*', b'/') => (Mode::Code, true),
            (Mode::Quoted(b'"' | b'\''), b'\\', next) => (self.mode, !is_break(next)),
            (Mode::Quoted(quote), byte, _)
                if byte == quote || (quote != b'`' && is_break(byte)) =>
            {
                (Mode::Code, false)
            }
            (mode, ..) => (mode, false),
        };
        self.starts_line = self.mode == Mode::Code && is_break(ahead[0]);
        role
    }
}

/// No action's code looks like this, so an action that reaches such a line was never closed.
fn is_yaml_entry(line: &[u8]) -> bool {
    let start = skip(line, 0, is_blank);
    let end = skip(line, start, |byte| byte.is_ascii_alphanumeric() || b"_-./".contains(&byte));
    let is_dash = matches!(&line[start..end], b"-" | b"---") && is_space(byte_at(line, end));
    is_dash || (byte_at(line, end) == b':' && is_space(byte_at(line, end + 1)))
}

/// The actions in `text`. One that was never closed does not end in `}}`.
pub(crate) fn actions(text: &[u8], lookahead: usize) -> impl Iterator<Item = Range<usize>> {
    let (mut lexer, mut at, mut open) = (Lexer::default(), 0, None);
    std::iter::from_fn(move || {
        while at < text.len() {
            let role = lexer.step(&text[at..text.len().min(at.saturating_add(lookahead))]);
            let ended = match role {
                Role::Opening => open.replace(at),
                Role::Text => open.take(),
                Role::Action => None,
            };
            let ended = ended.map(|start| start..at);
            at += 1;
            if role != Role::Action || !lexer.is_in_text() {
                at += lexer.idle_len(&text[at..]);
            }
            if ended.is_some() {
                return ended;
            }
        }
        open.take().map(|start| start..text.len())
    })
}
