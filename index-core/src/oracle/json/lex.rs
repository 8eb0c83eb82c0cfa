//! Cuts one token from the text, and decides where a broken one ends.

use std::ops::Range;

use super::grammar::Token;
use crate::{
    bytes::{ByteSet, byte_at, is_blank, is_break, is_space, skip, skip_back},
    fault::Fault,
    oracle::Shape,
    simd::leading_digits,
};

static WORD_ENDS: ByteSet = ByteSet::of(b" \t\n\r{}[],:\"/");
static PUNCTUATION: ByteSet = ByteSet::of(b"{}[],:");
static AFTER_STRING: ByteSet = ByteSet::of(b" \t\n\r}],:/");
static STRING_STOPS: ByteSet = ByteSet::of(b"\"\\\n\r");

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) token: Token,
    /// The whole line's length if the token does not end within it.
    pub(super) length: usize,
    pub(super) fault: Option<(Fault, Range<usize>)>,
}

/// The token that starts `line`. The escapes in a string are not checked.
pub(super) fn token(line: &[u8], is_clipped: bool) -> Lexeme {
    let single = |token| Lexeme { token, length: 1, fault: None };
    match line[0] {
        b'{' => single(Token::Open(Shape::FlowMapping)),
        b'[' => single(Token::Open(Shape::FlowSequence)),
        b'}' => single(Token::Close(Shape::FlowMapping)),
        b']' => single(Token::Close(Shape::FlowSequence)),
        b',' => single(Token::Comma),
        b':' => single(Token::Colon),
        b'"' => string(line, is_clipped),
        b'\'' => {
            let close = skip(line, 1, |byte| byte != b'\'' && !is_break(byte));
            let length = if byte_at(line, close) == b'\'' { close + 1 } else { word_end(line, 0) };
            Lexeme { token: Token::String, length, fault: Some((Fault::SingleQuotes, 0..length)) }
        }
        _ => word(line),
    }
}

/// The closing quote of the string whose text starts at `from`; else a line break or the end.
pub(crate) fn string_stop(text: &[u8], mut from: usize) -> usize {
    loop {
        from = STRING_STOPS.find(text, from);
        if byte_at(text, from) != b'\\' {
            return from;
        }
        from += if is_break(byte_at(text, from + 1)) { 1 } else { 2 };
    }
}

pub(crate) fn word_end(text: &[u8], start: usize) -> usize {
    WORD_ENDS.find(text, start + 1)
}

/// The length of the valid number or literal that starts `text`, whatever follows it.
#[inline(always)]
pub(super) fn valid_word(text: &[u8]) -> Option<usize> {
    match text {
        [b't', b'r', b'u', b'e', ..] | [b'n', b'u', b'l', b'l', ..] => Some(4),
        [b'f', b'a', b'l', b's', b'e', ..] => Some(5),
        _ => number(text),
    }
}

#[inline(always)]
fn number(text: &[u8]) -> Option<usize> {
    let start = usize::from(text.first() == Some(&b'-'));
    let mut end = digits(text, start).filter(|&end| text[start] != b'0' || end == start + 1)?;
    if byte_at(text, end) == b'.' {
        end = digits(text, end + 1)?;
    }
    if matches!(byte_at(text, end), b'e' | b'E') {
        end = digits(text, end + 1 + usize::from(matches!(byte_at(text, end + 1), b'+' | b'-')))?;
    }
    Some(end)
}

/// The end of the digits at `start`, if there are any.
#[inline(always)]
fn digits(text: &[u8], start: usize) -> Option<usize> {
    let mut end = start;
    // Sixteen bytes at once: a number's length is what a byte loop mispredicts.
    while let Some(count) = text.get(end..).and_then(<[u8]>::first_chunk).map(leading_digits) {
        end += count;
        if count < 16 {
            return (end > start).then_some(end);
        }
    }
    end = skip(text, end, |byte| byte.is_ascii_digit());
    (end > start).then_some(end)
}

/// What the escape at the start of `text` stands for, and its length.
pub(crate) fn escape(text: &[u8]) -> Option<(u32, usize)> {
    let meaning = match *text.get(1)? {
        b'u' => return Some((crate::scalar::hex(text.get(2..6)?)?, 6)),
        b'b' => 8,
        b'f' => 12,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        same @ (b'"' | b'\\' | b'/') => same,
        _ => return None,
    };
    Some((meaning.into(), 2))
}

fn word(line: &[u8]) -> Lexeme {
    let mut length = word_end(line, 0);
    let lacks_opening_quote =
        byte_at(line, length) == b'"' && AFTER_STRING.has(byte_at(line, length + 1));
    length += usize::from(lacks_opening_quote);
    let is_name = byte_at(line, skip(line, length, is_blank)) == b':';
    let (token, fault) = match line[0] {
        _ if is_name => (Token::String, Some(Fault::ExpectedName)),
        _ if valid_word(line) == Some(length) => (Token::Word, None),
        _ if matches!(&line[..length], b"NaN" | b"Infinity" | b"-Infinity" | b"+Infinity") => {
            (Token::Word, Some(Fault::NotFinite))
        }
        b'0'..=b'9' | b'-' | b'+' | b'.' => (Token::Word, Some(Fault::InvalidNumber)),
        _ => (Token::Word, Some(Fault::InvalidLiteral)),
    };
    Lexeme { token, length, fault: fault.map(|fault| (fault, 0..length)) }
}

/// One quote too many or too few would swap strings and structure for the rest of the line, so
/// this looks for the likeliest end.
fn string(line: &[u8], is_clipped: bool) -> Lexeme {
    let unclosed = |length: usize| Lexeme {
        token: if length == 1 && b"{[".contains(&byte_at(line, 1)) {
            Token::Junk
        } else {
            Token::String
        },
        length,
        fault: Some((Fault::UnclosedQuote { quote: '"' }, 0..1)),
    };
    let close = string_stop(line, 1);
    if is_clipped && close + 1 >= line.len() {
        return Lexeme { token: Token::String, length: line.len(), fault: None };
    }
    if byte_at(line, close) != b'"' {
        return unclosed(skip_back(line, 1, close, |byte| PUNCTUATION.has(byte) || is_space(byte)));
    }
    if AFTER_STRING.has(byte_at(line, close + 1)) {
        return Lexeme { token: Token::String, length: close + 1, fault: None };
    }
    if PUNCTUATION.has(line[skip_back(line, 1, close, is_blank) - 1]) {
        // That quote opens the next string.
        return unclosed(skip_back(line, 1, PUNCTUATION.find(line, 1), is_blank));
    }
    let mut last = close;
    while !AFTER_STRING.has(byte_at(line, last + 1)) {
        match string_stop(line, last + 1) {
            next if byte_at(line, next) == b'"' => last = next,
            _ => break,
        }
    }
    Lexeme {
        token: Token::String,
        length: last + 1,
        fault: Some((Fault::UnescapedQuote, close..close + 1)),
    }
}

/// The first byte from `at` on that is neither white space nor in a comment.
pub(crate) fn skip_trivia(text: &[u8], mut at: usize, lines: bool) -> usize {
    loop {
        at = skip(text, at, if lines { is_blank } else { is_space });
        at = match text[at..] {
            [b'/', b'/', ..] => crate::bytes::line_end(text, at),
            [b'/', b'*', ..] if !lines => {
                memchr::memmem::find(&text[at + 2..], b"*/").map_or(text.len(), |end| at + end + 4)
            }
            _ => return at,
        };
    }
}
