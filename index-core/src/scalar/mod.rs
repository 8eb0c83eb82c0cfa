//! Reads one node from the text again: where it ends, and what it means.

mod block;
pub(crate) mod extent;
mod quoted;

use std::borrow::Cow;

pub(crate) use block::decode_block;

use crate::{Options, bytes::is_break};

/// The number that `digits` give in hexadecimal.
pub(crate) fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| Some(number << 4 | char::from(digit).to_digit(16)?))
}

/// The value of a plain or quoted scalar.
#[inline]
pub(crate) fn decode<'a>(raw: &'a [u8], options: &Options) -> Cow<'a, [u8]> {
    if options.language.is_table() {
        return quoted::unquote_field(raw, options.quote);
    }
    let quote = raw.first().copied().filter(|first| matches!(first, b'"' | b'\''));
    // A scalar that was never closed has only its first quote.
    let inner = quote.map_or(raw, |quote| raw[1..].strip_suffix(&[quote]).unwrap_or(&raw[1..]));
    let escape = match quote {
        Some(b'"') => b'\\',
        Some(single) => single,
        None => b'\n',
    };
    if inner.iter().fold(false, |found, &byte| found | is_break(byte) | (byte == escape)) {
        Cow::Owned(quoted::unescape(inner, escape, options.language))
    } else {
        Cow::Borrowed(inner)
    }
}
