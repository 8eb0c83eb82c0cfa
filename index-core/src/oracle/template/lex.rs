//! Where the actions of a template are. One lexer serves every dialect, from its [`Lexicon`].

use std::ops::Range;

use super::{
    TemplateDialect,
    dialect::{Lexicon, code, first_word},
};
use crate::bytes::{ByteSet, byte_at, is_blank, is_break, is_space, line_end, skip};

/// The bytes that may mean something in an action of any dialect.
const SPECIAL: ByteSet = ByteSet::of(b"{}/*\"'`\\\r\n%#-");

/// How much of an action is read for the keyword of a verbatim block.
const MAX_TAG_HEAD: usize = 32;

/// Can stop after any byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lexer {
    pub(super) dialect: TemplateDialect,
    mode: Mode,
    /// The position in the lexicon of the open action's delimiters.
    delimiters: u8,
    /// How many braces are open within the action.
    braces: u8,
    /// How many more bytes belong to the delimiter, escape or placeholder that has begun.
    pending: u16,
    starts_line: bool,
    /// Whether the only action that can come next is the one that ends a verbatim block.
    is_verbatim: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Text,
    Code,
    Quoted(u8),
    Comment,
    /// In an action that holds no code.
    Opaque,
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
    pub(super) fn new(dialect: TemplateDialect) -> Lexer {
        let (delimiters, braces, pending, starts_line, is_verbatim) = Default::default();
        Lexer { dialect, mode: Mode::Text, delimiters, braces, pending, starts_line, is_verbatim }
    }

    pub(super) fn is_in_text(self) -> bool {
        self.mode == Mode::Text && self.pending == 0
    }

    /// How many bytes at the start of `ahead` would leave it as it is, and so need no step. In an
    /// action, no line break is among them.
    pub(super) fn idle_len(self, ahead: &[u8]) -> usize {
        let position = match (self.mode, self.dialect.lexicon().first_bytes) {
            _ if self.pending > 0 || self.starts_line => Some(0),
            (Mode::Text, &[only]) => memchr::memchr(only, ahead),
            (Mode::Text, &[one, other]) => memchr::memchr2(one, other, ahead),
            (Mode::Text, several) => ahead.iter().position(|byte| several.contains(byte)),
            _ => Some(SPECIAL.find(ahead, 0)),
        };
        position.unwrap_or(ahead.len())
    }

    /// Takes the first byte of `ahead`, and looks no further than the end of its line.
    pub(super) fn step(&mut self, ahead: &[u8]) -> Role {
        let (lexicon, starts_line) =
            (self.dialect.lexicon(), std::mem::take(&mut self.starts_line));
        if self.pending > 0 {
            self.pending -= 1;
            return Role::Action;
        }
        if self.mode == Mode::Code && starts_line && self.braces == 0 && is_yaml_entry(ahead) {
            self.leave_action();
        }
        // An opener within code shows that the action before it was never closed.
        let may_open = match self.mode {
            Mode::Text => lexicon.first_bytes.contains(&ahead[0]),
            Mode::Code => ahead[0] == b'{' && lexicon.delimiters[0].open[0] == b'{',
            _ => false,
        };
        if may_open && self.open(lexicon, ahead) {
            return Role::Opening;
        }
        if self.mode == Mode::Text {
            return Role::Text;
        }
        self.step_in_action(lexicon, ahead);
        self.starts_line = self.mode == Mode::Code && is_break(ahead[0]);
        Role::Action
    }

    /// Returns true if an action starts `ahead`.
    fn open(&mut self, lexicon: &Lexicon, ahead: &[u8]) -> bool {
        let all = lexicon.delimiters;
        let Some(position) = all.iter().position(|pair| ahead.starts_with(pair.open)) else {
            let length = (lexicon.word)(ahead).and_then(|length| u16::try_from(length).ok());
            self.pending = length.map_or(0, |length| length - 1);
            return length.is_some();
        };
        if let Some([start, end]) = lexicon.verbatim {
            let head = &ahead[..line_end(&ahead[..ahead.len().min(MAX_TAG_HEAD)], 0)];
            let is_tag = |keyword| head[1] == b'%' && first_word(code(head)) == keyword;
            if self.is_verbatim && !is_tag(end) {
                return false;
            }
            self.is_verbatim = is_tag(start);
        }
        self.mode = if all[position].holds_code { Mode::Code } else { Mode::Opaque };
        (self.delimiters, self.braces) = (position as u8, 0);
        self.pending = all[position].open.len() as u16 - 1;
        true
    }

    fn step_in_action(&mut self, lexicon: &Lexicon, ahead: &[u8]) {
        let close = lexicon.delimiters[usize::from(self.delimiters)].close;
        match (self.mode, ahead[0], byte_at(ahead, 1)) {
            (Mode::Code, b'{', _) if lexicon.nests_braces => {
                self.braces = self.braces.saturating_add(1);
            }
            (Mode::Code, b'}', _) if self.braces > 0 => self.braces -= 1,
            (Mode::Code | Mode::Opaque, ..) if ahead.starts_with(close) => {
                self.leave_action();
                self.pending = close.len() as u16 - 1;
            }
            (Mode::Code, b'/', b'*') if lexicon.has_comments => {
                (self.mode, self.pending) = (Mode::Comment, 1);
            }
            (Mode::Code, quote, _) if lexicon.quotes.contains(&quote) => {
                self.mode = Mode::Quoted(quote);
            }
            (Mode::Comment, b'*', b'/') => (self.mode, self.pending) = (Mode::Code, 1),
            (Mode::Quoted(b'"' | b'\''), b'\\', next) => self.pending = (!is_break(next)).into(),
            (Mode::Quoted(quote), byte, _)
                if byte == quote || (quote != b'`' && is_break(byte)) =>
            {
                self.mode = Mode::Code;
            }
            _ => {}
        }
    }

    /// Forgets the action, so that two lexers in text are equal whatever they have read.
    fn leave_action(&mut self) {
        *self = Lexer { is_verbatim: self.is_verbatim, ..Lexer::new(self.dialect) };
    }
}

/// No action's code looks like this, so an action that reaches such a line was never closed.
fn is_yaml_entry(line: &[u8]) -> bool {
    let start = skip(line, 0, is_blank);
    let end = skip(line, start, |byte| byte.is_ascii_alphanumeric() || b"_-./".contains(&byte));
    let is_dash = matches!(&line[start..end], b"-" | b"---") && is_space(byte_at(line, end));
    is_dash || (byte_at(line, end) == b':' && is_space(byte_at(line, end + 1)))
}

/// The actions in `text`. One that was never closed lacks its closing delimiter.
pub(crate) fn actions(
    dialect: TemplateDialect,
    text: &[u8],
    lookahead: usize,
) -> impl Iterator<Item = Range<usize>> {
    let (mut lexer, mut at, mut open) = (Lexer::new(dialect), 0, None);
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

/// The length of the action that starts `text`, if one does.
pub(crate) fn leading_action(dialect: TemplateDialect, text: &[u8]) -> Option<usize> {
    let is_opening = !text.is_empty() && Lexer::new(dialect).step(text) == Role::Opening;
    is_opening.then(|| actions(dialect, text, usize::MAX).next())?.map(|action| action.end)
}
