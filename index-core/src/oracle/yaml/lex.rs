//! Where YAML's tokens end. The oracle and the code that reads a node's text again share these.

use crate::bytes::{ByteSet, byte_at, is_blank, is_break, is_space, skip};

pub(crate) const MARKER_LENGTH: usize = 3;

static BLOCK_STOPS: ByteSet = ByteSet::of(b":#\n\r");
static FLOW_STOPS: ByteSet = ByteSet::of(b":#\n\r,[]{}");
static NAME_ENDS: ByteSet = ByteSet::of(b" \t\n\r,[]{}");

#[inline(always)]
pub(crate) fn is_flow_indicator(byte: u8) -> bool {
    matches!(byte, b',' | b'[' | b']' | b'{' | b'}')
}

/// Whether the `-`, `?` or `:` at `at` is an indicator and not part of a plain scalar.
#[inline(always)]
pub(crate) fn is_indicator(text: &[u8], at: usize, flow: bool) -> bool {
    let next = byte_at(text, at + 1);
    is_space(next) || (flow && is_flow_indicator(next))
}

/// Whether `- ` or `? ` stands at `at`.
#[inline(always)]
pub(crate) fn looks_like_entry(text: &[u8], at: usize) -> bool {
    matches!(byte_at(text, at), b'-' | b'?') && is_indicator(text, at, false)
}

/// Whether the line that starts at `at` starts with `---` or `...` as a marker.
#[inline]
pub(crate) fn is_document_marker(text: &[u8], at: usize) -> bool {
    matches!(text.get(at..at + MARKER_LENGTH), Some(b"---" | b"..."))
        && is_space(byte_at(text, at + MARKER_LENGTH))
}

/// The first place in `from..to` that ends a plain scalar's line, or `to`: a line break, a `:`
/// indicator, the `#` of a comment, or in `flow` a flow indicator. A `#` at `from` is text.
#[inline]
pub(crate) fn plain_stop(text: &[u8], from: usize, to: usize, flow: bool) -> usize {
    let stops = if flow { &FLOW_STOPS } else { &BLOCK_STOPS };
    let mut at = from;
    loop {
        at = stops.find(&text[..to], at);
        let is_text = at < to
            && match text[at] {
                b':' => !is_indicator(text, at, flow),
                b'#' => at == from || !is_blank(text[at - 1]),
                _ => false,
            };
        if !is_text {
            return at;
        }
        at += 1;
    }
}

/// The end of the anchor, alias or tag that starts at `at`.
pub(crate) fn name_end(text: &[u8], at: usize) -> usize {
    if !text[at..].starts_with(b"!<") {
        return NAME_ENDS.find(text, at + 1);
    }
    let end = skip(text, at, |byte| byte != b'>' && !is_space(byte));
    end + usize::from(byte_at(text, end) == b'>')
}

/// If the alias at `at` has a colon as its last character, and no other colon follows: its offset,
/// and whether a value follows on the line. libyaml reads such an alias as a key.
pub(crate) fn colon_in_alias(line: &[u8], at: usize) -> Option<(usize, bool)> {
    let end = (byte_at(line, at) == b'*').then(|| name_end(line, at))?;
    let next = byte_at(line, skip(line, end, is_blank));
    (end > at + 2 && line[end - 1] == b':' && is_space(byte_at(line, end)) && next != b':')
        .then_some((end - 1, !b"\r\n#,]}".contains(&next)))
}

/// The first closing `quote` or line break from `from` on, or the end of `text`.
pub(crate) fn quoted_stop(text: &[u8], mut from: usize, quote: u8) -> usize {
    loop {
        from = skip(text, from, |byte| byte != quote && byte != b'\\' && !is_break(byte));
        let next = byte_at(text, from + 1);
        match text.get(from) {
            Some(b'\\') => from += if quote == b'"' && !is_break(next) { 2 } else { 1 },
            Some(b'\'') if next == b'\'' => from += 2,
            _ => return from,
        }
    }
}

/// What the escape at the start of `text` stands for, and its length. A surrogate is a number
/// that is no character, so this is not a `char`.
pub(crate) fn escape(text: &[u8]) -> Option<(u32, usize)> {
    let hex = |digits: usize| Some((crate::scalar::hex(text.get(2..2 + digits)?)?, 2 + digits));
    let meaning = match *text.get(1)? {
        b'x' => return hex(2),
        b'u' => return hex(4),
        b'U' => return hex(8).filter(|&(code, _)| code <= u32::from(char::MAX)),
        b'0' => '\0',
        b'a' => '\x07',
        b'b' => '\x08',
        b't' | b'\t' => '\t',
        b'n' => '\n',
        b'v' => '\x0b',
        b'f' => '\x0c',
        b'r' => '\r',
        b'e' => '\x1b',
        b'N' => '\u{85}',
        b'_' => '\u{a0}',
        b'L' => '\u{2028}',
        b'P' => '\u{2029}',
        same @ (b' ' | b'"' | b'\'' | b'/' | b'\\') => char::from(same),
        _ => return None,
    };
    Some((meaning.into(), 2))
}

/// A tag's handle and suffix. A verbatim tag has an empty handle. `None` if it is malformed.
pub(crate) fn split_tag(tag: &[u8]) -> Option<(&[u8], &[u8])> {
    if let Some(verbatim) = tag.strip_prefix(b"!<") {
        let uri = verbatim.strip_suffix(b">")?;
        return (!uri.is_empty() && is_uri(uri)).then_some((&[], uri));
    }
    let (handle, suffix) = tag.split_at(memchr::memrchr(b'!', tag)? + 1);
    let valid = is_tag_handle(handle) && is_uri(suffix) && (tag == b"!" || !suffix.is_empty());
    valid.then_some((handle, suffix))
}

pub(crate) fn is_tag_handle(handle: &[u8]) -> bool {
    match handle {
        b"!" => true,
        [b'!', name @ .., b'!'] => name.iter().all(|&b| b.is_ascii_alphanumeric() || b == b'-'),
        _ => false,
    }
}

pub(crate) fn is_uri(text: &[u8]) -> bool {
    text.iter().enumerate().all(|(at, &byte)| match byte {
        b'%' => text.get(at + 1..at + 3).and_then(crate::scalar::hex).is_some(),
        _ => byte.is_ascii_alphanumeric() || b"-#;/?:@&=+$,_.!~*'()[]".contains(&byte),
    })
}

/// The words of the directive that starts `line`, up to its comment.
pub(crate) fn directive_words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let line = &line[..crate::bytes::line_end(line, 0)];
    let words = line.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty());
    words.take_while(|word| word[0] != b'#')
}
