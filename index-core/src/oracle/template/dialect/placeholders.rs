//! The names that builds, scripts and test harnesses replace, and Terraform's directives.

use super::{ActionRole, Delimiters, Lexicon, code, first_word, is_name_byte};
use crate::bytes::{byte_at, skip};

pub(super) const LEXICON: Lexicon = Lexicon {
    first_bytes: b"$%@{<(_#",
    delimiters: &[Delimiters::code(b"${", b"}"), Delimiters::code(b"%{", b"}")],
    word,
    quotes: b"\"",
    nests_braces: true,
    role,
    ..Lexicon::PLAIN
};

const MAX_LENGTH: usize = 128;

/// What stands before and after a name.
const MARKS: &[(&[u8], &[u8])] = &[
    (b"@@", b"@@"),
    (b"@", b"@"),
    (b"%%", b"%%"),
    (b"%(", b")s"),
    (b"%(", b")d"),
    (b"%", b"%"),
    (b"$(", b")"),
    (b"$", b"$"),
    (b"$", b""),
    (b"#{", b"}#"),
    (b"#{", b"}"),
    (b"{", b"}"),
    (b"<<", b">>"),
    (b"<", b">"),
    (b"((", b"))"),
];

fn word(text: &[u8]) -> Option<usize> {
    let text = &text[..text.len().min(MAX_LENGTH)];
    let marked = MARKS.iter().find_map(|&(before, after)| {
        let rest = text.strip_prefix(before).filter(|rest| is_name_byte(byte_at(rest, 0)))?;
        let has_any_name = !after.is_empty();
        let name =
            skip(rest, 0, |byte| is_name_byte(byte) || has_any_name && b".-".contains(&byte));
        rest[name..].starts_with(after).then_some(before.len() + name + after.len())
    });
    match text {
        _ if marked.is_some() => marked,
        [b'%', b's' | b'd' | b'v' | b'q', ..] if !is_name_byte(byte_at(text, 2)) => Some(2),
        [b'_', b'_', ..] => {
            let name = first_word(text);
            (name.len() > 4 && name.ends_with(b"__")).then_some(name.len())
        }
        _ => None,
    }
}

fn role(action: &[u8]) -> ActionRole {
    match first_word(code(action)) {
        _ if !action.starts_with(b"%{") => ActionRole::Output,
        b"if" | b"for" => ActionRole::Open,
        b"else" => ActionRole::Else,
        b"endif" | b"endfor" => ActionRole::End,
        _ => ActionRole::Output,
    }
}
