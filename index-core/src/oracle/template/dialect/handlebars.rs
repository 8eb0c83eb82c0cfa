//! Handlebars and Mustache.

use super::{ActionRole, Delimiters, Lexicon, code, first_word};

pub(super) const LEXICON: Lexicon = Lexicon {
    delimiters: &[
        Delimiters::opaque(b"{{!--", b"--}}"),
        Delimiters::opaque(b"{{!", b"}}"),
        Delimiters::code(b"{{{", b"}}}"),
        Delimiters::code(b"{{", b"}}"),
    ],
    quotes: b"\"'",
    role,
    ..Lexicon::PLAIN
};

fn role(action: &[u8]) -> ActionRole {
    match code(action) {
        [b'#', b'*', ..] => ActionRole::Define,
        [b'^', b'}' | b'~', ..] => ActionRole::Else,
        [b'#' | b'^', ..] => ActionRole::Open,
        [b'/', ..] => ActionRole::End,
        [b'!', ..] => ActionRole::Silent,
        code if first_word(code) == b"else" => ActionRole::Else,
        _ => ActionRole::Output,
    }
}
