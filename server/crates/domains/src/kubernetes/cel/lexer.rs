//! Splits an expression into tokens.

use super::Value;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Name(&'a str),
    Symbol(&'static str),
    Literal(Value),
}

/// The longer ones come first.
const SYMBOLS: [&str; 24] = [
    "&&", "||", "==", "!=", "<=", ">=", "<", ">", "!", "+", "-", "*", "/", "%", "?", ":", ".", ",",
    "(", ")", "[", "]", "{", "}",
];

pub(super) fn tokens(source: &str) -> Option<Vec<Token<'_>>> {
    let (mut tokens, mut rest) = (Vec::new(), source.trim_start());
    while !rest.is_empty() {
        if rest.starts_with("//") {
            rest = rest.split_once('\n').map_or("", |(_, next_line)| next_line.trim_start());
            continue;
        }
        let (token, tail) = match rest.as_bytes() {
            [b'"' | b'\'', ..] => string(rest, false)?,
            [b'r' | b'R', b'"' | b'\'', ..] => string(&rest[1..], true)?,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(rest)?,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => word(rest),
            _ => {
                let symbol = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol))?;
                (Token::Symbol(symbol), &rest[symbol.len()..])
            }
        };
        tokens.push(token);
        rest = tail.trim_start();
    }
    Some(tokens)
}

fn word(text: &str) -> (Token<'_>, &str) {
    let len = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    let token = match &text[..len] {
        "true" => Token::Literal(Value::Bool(true)),
        "false" => Token::Literal(Value::Bool(false)),
        "null" => Token::Literal(Value::Null),
        "in" => Token::Symbol("in"),
        name => Token::Name(name),
    };
    (token, &text[len..])
}

fn number(text: &str) -> Option<(Token<'_>, &str)> {
    let (bytes, mut len) = (text.as_bytes(), 0);
    let is_hex = text.starts_with("0x");
    loop {
        len += match bytes[len..] {
            [b'e' | b'E', b'+' | b'-', ..] if !is_hex => 2,
            [b'.', b'0'..=b'9', ..] => 1,
            [byte, ..] if byte.is_ascii_alphanumeric() => 1,
            _ => break,
        };
    }
    let digits = text[..len].trim_end_matches(['u', 'U']);
    let value = match digits.strip_prefix("0x") {
        Some(hex) => Value::Int(i128::from_str_radix(hex, 16).ok()?),
        None => {
            digits.parse().map(Value::Int).or_else(|_| digits.parse().map(Value::Double)).ok()?
        }
    };
    Some((Token::Literal(value), &text[len..]))
}

fn string(text: &str, is_raw: bool) -> Option<(Token<'_>, &str)> {
    let quote =
        if text.starts_with("'''") || text.starts_with(r#"""""#) { &text[..3] } else { &text[..1] };
    let (mut value, mut rest) = (String::new(), &text[quote.len()..]);
    while !rest.starts_with(quote) {
        let first = rest.chars().next()?;
        let (c, len) =
            if first == '\\' && !is_raw { escape(rest)? } else { (first, first.len_utf8()) };
        value.push(c);
        rest = &rest[len..];
    }
    Some((Token::Literal(Value::String(value.into())), &rest[quote.len()..]))
}

/// The character that the escape at the start of `text` stands for, and the length of the escape.
fn escape(text: &str) -> Option<(char, usize)> {
    let coded = |from, len, radix| {
        Some((char::from_u32(u32::from_str_radix(text.get(from..len)?, radix).ok()?)?, len))
    };
    match *text.as_bytes().get(1)? {
        b'x' | b'X' => coded(2, 4, 16),
        b'u' => coded(2, 6, 16),
        b'U' => coded(2, 10, 16),
        b'0'..=b'3' => coded(1, 4, 8),
        own @ (b'\\' | b'\'' | b'"' | b'`' | b'?') => Some((own.into(), 2)),
        letter => {
            let position = b"abtnvfr".iter().position(|&known| known == letter)?;
            Some(((7 + position as u8).into(), 2))
        }
    }
}
