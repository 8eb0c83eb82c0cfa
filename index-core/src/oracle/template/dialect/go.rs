//! Go's `text/template`.

use super::{ActionRole, Delimiters, Lexicon, code, first_word};

pub(super) const LEXICON: Lexicon = Lexicon {
    delimiters: &[Delimiters::code(b"{{", b"}}")],
    quotes: b"\"'`",
    has_comments: true,
    role,
    ..Lexicon::PLAIN
};

fn role(action: &[u8]) -> ActionRole {
    let code = code(action);
    match first_word(code) {
        b"if" | b"range" | b"with" => ActionRole::Open,
        b"define" | b"block" => ActionRole::Define,
        b"else" => ActionRole::Else,
        b"end" => ActionRole::End,
        b"break" | b"continue" | b"fail" => ActionRole::Silent,
        _ if code.starts_with(b"/*") || is_assignment(code) => ActionRole::Silent,
        _ => ActionRole::Output,
    }
}

fn is_assignment(code: &[u8]) -> bool {
    code.starts_with(b"$")
        && code.iter().take_while(|&&byte| byte != b'"').any(|&byte| byte == b'=')
}
