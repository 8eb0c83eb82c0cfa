//! Jinja, with the tags that Salt, dbt, Twig and Liquid add.

use super::{ActionRole, Delimiters, Lexicon, code, first_word};
use crate::bytes::line_end;

const MAX_IN_COMMENT: usize = 512;

pub(super) const LEXICON: Lexicon = Lexicon {
    first_bytes: b"{#",
    word: in_comment,
    delimiters: &[
        Delimiters::code(b"{{", b"}}"),
        Delimiters::code(b"{%", b"%}"),
        Delimiters::opaque(b"{#", b"#}"),
    ],
    quotes: b"\"'",
    nests_braces: true,
    verbatim: Some([b"raw", b"endraw"]),
    role,
    ..Lexicon::PLAIN
};

/// The actions that YAML tools take for comments: the header with which Ansible lets a template set
/// Jinja's options, and the delimiters `#% %#` and `#{ }#` that some projects choose for that reason.
fn in_comment(text: &[u8]) -> Option<usize> {
    let line = || &text[..line_end(&text[..text.len().min(MAX_IN_COMMENT)], 0)];
    let closer = match text {
        [b'#', b'%', ..] => b"%#",
        [b'#', b'{', ..] => b"}#",
        _ => return text.starts_with(b"#jinja2:").then(|| line().len()),
    };
    Some(memchr::memmem::find(&line()[2..], closer)? + 4)
}

fn role(action: &[u8]) -> ActionRole {
    match action {
        [_, b'%', ..] => tag_role(code(action)),
        [b'{', b'#', ..] | [b'#', b'j', ..] => ActionRole::Silent,
        _ => ActionRole::Output,
    }
}

fn tag_role(code: &[u8]) -> ActionRole {
    // `{% set name | filter(a=1) %}` takes the block's text as the value.
    let is_assignment = || code.iter().find(|byte| b"=|".contains(byte)) == Some(&b'=');
    match first_word(code) {
        b"if" | b"for" | b"with" | b"block" | b"autoescape" | b"unless" | b"case" => {
            ActionRole::Open
        }
        b"set" if is_assignment() => ActionRole::Silent,
        b"set" | b"macro" | b"call" | b"filter" | b"raw" | b"trans" | b"load_yaml"
        | b"load_json" | b"load_text" | b"docs" | b"capture" | b"comment" | b"apply"
        | b"verbatim" => ActionRole::Define,
        b"else" | b"elif" | b"elsif" | b"elseif" | b"when" | b"empty" => ActionRole::Else,
        b"do" | b"import" | b"from" | b"import_yaml" | b"import_json" | b"import_text"
        | b"extends" | b"break" | b"continue" | b"assign" | b"load" => ActionRole::Silent,
        word if word.starts_with(b"end") => ActionRole::End,
        _ => ActionRole::Output,
    }
}
