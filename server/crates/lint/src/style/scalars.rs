//! What a string would be if it were written without quotes, as PyYAML reads it.

use std::sync::LazyLock;

use regex::Regex;

use crate::rules::ambiguous_boolean;

/// The numbers and times of YAML 1.1's type repository, and the octal numbers of 1.2.
static NUMBER_OR_TIME: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"(?x-u) ^(?:
        [-+]? (?: 0b[01_]+ | 0o?[0-7_]+ | 0 | 0x[[:xdigit:]_]+ | [1-9][\d_]* (?: :[0-5]?\d )* )
      | (?: [-+]?\d[\d_]*\.[\d_]* | \.\d[\d_]* ) (?: [eE][-+]\d+ )?
      | [-+]?\d[\d_]* (?: :[0-5]?\d )+ \.[\d_]*
      | [-+]?\.(?: inf|Inf|INF ) | \.(?: nan|NaN|NAN )
      | \d{4}-\d\d-\d\d
      | \d{4}-\d\d?-\d\d? (?: [Tt] | [\x20\t]+ ) \d\d?:\d\d:\d\d (?: \.\d* )?
        (?: [\x20\t]* (?: Z | [-+]\d\d? (?: :\d\d )? ) )?
    )$";
    Regex::new(pattern).expect("the pattern is valid")
});

/// Returns true if the plain scalar `text` is a string in YAML 1.1.
pub(super) fn is_string(text: &str) -> bool {
    match text.as_bytes() {
        b"" | b"~" | b"null" | b"Null" | b"NULL" | b"<<" | b"=" | b"!" | b"&" | b"*" => false,
        [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => !NUMBER_OR_TIME.is_match(text),
        _ => !ambiguous_boolean::WORDS.contains(&text),
    }
}

/// Returns true if `value`, written as it is, is one plain scalar with that text.
pub(super) fn can_be_plain(value: &str, is_in_flow: bool) -> bool {
    let is_unprintable =
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    let starts_well = match value.as_bytes() {
        [] | [b'-' | b'?' | b':'] | [b'-' | b'?' | b':', b' ', ..] => false,
        [first, ..] => !b" ,[]{}#&*!|>'\"%@`".contains(first),
    };
    let is_cut_short = value.ends_with([' ', ':'])
        || value.contains(": ")
        || value.contains(" #")
        || is_in_flow && value.contains([',', '[', ']', '{', '}']);
    starts_well && !is_cut_short && !value.contains(is_unprintable)
}
