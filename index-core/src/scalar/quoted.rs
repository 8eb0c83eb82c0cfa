//! Escapes and line folding in plain and quoted scalars.

use std::borrow::Cow;

use crate::{
    Language,
    bytes::{after_break, byte_at, is_blank, is_break, skip},
    oracle::{json, yaml},
};

/// A table's field. One that is not quoted as it should be is taken as written.
pub(super) fn unquote_field(raw: &[u8], quote: u8) -> Cow<'_, [u8]> {
    let Some(inner) = raw.strip_prefix(&[quote]).and_then(|rest| rest.strip_suffix(&[quote]))
    else {
        return raw.into();
    };
    if !inner.contains(&quote) {
        return inner.into();
    }
    let mut is_doubled = false;
    let is_kept = |&byte: &u8| {
        is_doubled = byte == quote && !is_doubled;
        byte != quote || is_doubled
    };
    inner.iter().copied().filter(is_kept).collect()
}

/// `text` with its lines folded, and the escapes that start with `escape` replaced.
pub(super) fn unescape(text: &[u8], escape: u8, language: Language) -> Vec<u8> {
    let mut value = Vec::with_capacity(text.len());
    // Blanks at the end of a line are dropped, unless they were escaped.
    let mut kept = 0;
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        match byte {
            b'\n' | b'\r' => {
                value.truncate(kept);
                at = fold(text, at, &mut value);
                if value.len() == kept {
                    value.push(b' ');
                }
            }
            b'\\' if escape == byte && at + 1 < text.len() && is_break(text[at + 1]) => {
                at = fold(text, at + 1, &mut value);
            }
            b'\\' if escape == byte => {
                let (meaning, length) = character(&text[at..], language).unwrap_or(('\\', 1));
                value.extend_from_slice(meaning.encode_utf8(&mut [0; 4]).as_bytes());
                at += length;
            }
            _ => {
                value.push(byte);
                at += 1 + usize::from(byte == escape && byte_at(text, at + 1) == escape);
            }
        }
        if !is_blank(byte) {
            kept = value.len();
        }
    }
    value
}

/// Passes from the break at `at` to the next content, with a line feed for each empty line.
fn fold(text: &[u8], mut at: usize, value: &mut Vec<u8>) -> usize {
    loop {
        at = skip(text, after_break(text, at), is_blank);
        if !text.get(at).copied().is_some_and(is_break) {
            return at;
        }
        value.push(b'\n');
    }
}

/// The character that the escape at the start of `text` stands for, and its length. Two
/// surrogates make one character, and one alone is U+FFFD.
fn character(text: &[u8], language: Language) -> Option<(char, usize)> {
    let escape = if language.is_json() { json::lex::escape } else { yaml::lex::escape };
    let (code, length) = escape(text)?;
    if (0xd800..0xdc00).contains(&code)
        && text.get(length) == Some(&b'\\')
        && let Some((low @ 0xdc00..0xe000, more)) = escape(&text[length..])
    {
        return Some((
            char::from_u32(0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00))?,
            length + more,
        ));
    }
    Some((char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER), length))
}
