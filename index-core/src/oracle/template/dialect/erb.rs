//! ERB and EJS. Their code is Ruby and JavaScript, so a role is judged only from its two ends.

use super::{ActionRole, Delimiters, Lexicon, first_word};
use crate::bytes::{is_space, skip, skip_back};

pub(super) const LEXICON: Lexicon = Lexicon {
    first_bytes: b"<",
    delimiters: &[Delimiters::opaque(b"<%", b"%>")],
    role,
    ..Lexicon::PLAIN
};

fn role(action: &[u8]) -> ActionRole {
    let inner = action.get(2..).unwrap_or_default();
    let inner = inner.strip_suffix(b"%>").unwrap_or(inner);
    let is_padding = |byte| b"-_=;".contains(&byte) || is_space(byte);
    let start = skip(inner, 0, is_padding);
    let code = &inner[start..skip_back(inner, start, inner.len(), is_padding)];
    match (inner.first(), first_word(code)) {
        (Some(b'#'), _) => ActionRole::Silent,
        (Some(b'%'), _) => ActionRole::Output,
        (_, b"else" | b"elsif" | b"when" | b"rescue") => ActionRole::Else,
        (_, b"end") => ActionRole::End,
        _ if code.starts_with(b"}") && opens_block(code) => ActionRole::Else,
        _ if code.starts_with(b"}") => ActionRole::End,
        (_, b"if" | b"unless" | b"case" | b"for" | b"while" | b"until" | b"begin")
            if !code.ends_with(b"end") && !code.ends_with(b"}") =>
        {
            ActionRole::Open
        }
        _ if opens_block(code) => ActionRole::Open,
        // `<%-` prints in EJS, and only trims in ERB.
        (Some(b'-'), _) if code.windows(3).all(|three| three != b" = ") => ActionRole::Output,
        (Some(b'='), _) => ActionRole::Output,
        _ => ActionRole::Silent,
    }
}

/// Whether `code` ends in `{` or `do`, with or without a block's `|parameters|`.
fn opens_block(code: &[u8]) -> bool {
    let head = match code.strip_suffix(b"|") {
        Some(rest) => &rest[..memchr::memrchr(b'|', rest).unwrap_or(0)],
        None => code,
    };
    let head = head.trim_ascii_end();
    head.ends_with(b"{") || head.ends_with(b" do")
}
