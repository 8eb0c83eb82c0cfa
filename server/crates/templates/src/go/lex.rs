//! Cuts the code of one action into tokens.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A dot, and the name after it if there is one.
    Field,
    Variable,
    Word,
    String,
    /// A string that its line, or the action, ends before.
    UnclosedString,
    /// A number or a character.
    Constant,
    Declare,
    Assign,
    /// One of `(`, `)`, `|` and `,`; or a character that means nothing in code.
    Other(char),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) range: Range<usize>,
    pub(super) follows_space: bool,
}

/// The range of the code in `action`, without the delimiters and the marks that trim white space.
pub(super) fn code_range(action: &str) -> Range<usize> {
    let is_space = |character: char| character.is_ascii_whitespace();
    let trims_before = action.strip_prefix("{{-").is_some_and(|rest| rest.starts_with(is_space));
    let start = if trims_before { 4 } else { 2 }.min(action.len());
    let Some(open) = action.strip_suffix("}}").filter(|open| open.len() >= start) else {
        return start..action.len();
    };
    let trimmed = open.strip_suffix('-').and_then(|rest| rest.strip_suffix(is_space));
    start..trimmed.unwrap_or(open).len().max(start)
}

pub(super) fn tokens(action: &str, code: Range<usize>) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), code.start);
    loop {
        let rest = action[at..code.end].trim_start_matches(|c: char| c.is_ascii_whitespace());
        let start = code.end - rest.len();
        let Some((kind, length)) = first_token(rest) else { return tokens };
        tokens.push(Token { kind, range: start..start + length, follows_space: start > at });
        at = start + length;
    }
}

fn first_token(code: &str) -> Option<(Kind, usize)> {
    let first = code.chars().next()?;
    let name_end = |from: usize| {
        from + code[from..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(code.len() - from)
    };
    let starts_number = || {
        let unsigned = code.strip_prefix(['-', '+']).unwrap_or(code);
        unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|c: char| c.is_ascii_digit())
    };
    Some(match first {
        _ if starts_number() => (Kind::Constant, number_length(code)),
        '.' => (Kind::Field, name_end(1)),
        '$' => (Kind::Variable, name_end(1)),
        '"' | '`' | '\'' => match quoted_length(code, first) {
            Ok(length) if first == '\'' => (Kind::Constant, length),
            Ok(length) => (Kind::String, length),
            Err(length) => (Kind::UnclosedString, length),
        },
        ':' if code.starts_with(":=") => (Kind::Declare, 2),
        '=' => (Kind::Assign, 1),
        _ if first.is_alphabetic() || first == '_' => (Kind::Word, name_end(0)),
        _ => (Kind::Other(first), first.len_utf8()),
    })
}

fn number_length(code: &str) -> usize {
    let mut previous = 0;
    let in_number = code.bytes().enumerate().take_while(|&(at, byte)| {
        let may_have_sign = at == 0 || b"eEpP".contains(&std::mem::replace(&mut previous, byte));
        byte.is_ascii_alphanumeric()
            || b"._".contains(&byte)
            || may_have_sign && b"+-".contains(&byte)
    });
    in_number.count()
}

/// The length with both quotes; or as an error, how far the text goes without the second.
fn quoted_length(code: &str, quote: char) -> Result<usize, usize> {
    let mut characters = code.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            _ if character == quote => return Ok(at + 1),
            '\\' if quote != '`' => drop(characters.next()),
            '\n' if quote != '`' => return Err(at),
            _ => {}
        }
    }
    Err(code.len())
}
