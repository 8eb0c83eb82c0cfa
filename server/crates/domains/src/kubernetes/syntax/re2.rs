//! Go's regular expressions, in the syntax of the `regex` crate.
//!
//! Go's `\d`, `\s`, `\w` and `\b` are ASCII, its classes have no set operations, and a brace that
//! counts nothing is itself.

use std::sync::OnceLock;

use regex::{Regex, RegexBuilder};

/// An expression that is compiled when it is first used.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) source: Box<str>,
    regex: OnceLock<Option<Regex>>,
}

impl Pattern {
    pub(crate) fn new(source: &str) -> Pattern {
        Pattern { source: source.into(), regex: OnceLock::new() }
    }

    /// `None` if the expression is wrong, or too large.
    pub(crate) fn regex(&self) -> Option<&Regex> {
        let compile = || RegexBuilder::new(&translate(&self.source)).octal(true).build().ok();
        self.regex.get_or_init(compile).as_ref()
    }
}

/// Whether `source` has a look-ahead or a look-behind, which other languages have and Go lacks.
pub(crate) fn needs_backtracking(source: &str) -> bool {
    use regex_syntax::ast::{ErrorKind, parse::ParserBuilder};
    let is_suspect = ["(?=", "(?!", "(?<"].iter().any(|opener| source.contains(opener));
    if !is_suspect {
        return false;
    }
    let parsed = ParserBuilder::new().octal(true).build().parse(&translate(source));
    parsed.is_err_and(|error| *error.kind() == ErrorKind::UnsupportedLookAround)
}

fn translate(source: &str) -> String {
    let (mut written, mut rest) = (String::new(), source);
    // Within a class: whether the last item was a character that may start a range.
    let mut class: Option<bool> = None;
    let mut ends_range = false;
    while !rest.is_empty() {
        if let Some(quoted) = rest.strip_prefix(r"\Q") {
            let (literal, tail) = quoted.split_once(r"\E").unwrap_or((quoted, ""));
            written += &regex::escape(literal);
            rest = tail;
            continue;
        }
        let token = next_token(rest, class.is_some());
        rest = &rest[token.len()..];
        let is_set = matches!(token, r"\d" | r"\D" | r"\s" | r"\S" | r"\w" | r"\W")
            || ["[:", r"\p", r"\P"].iter().any(|opener| token.starts_with(opener));
        let spans = token == "-" && class == Some(true) && !rest.starts_with(']');
        match (token, class) {
            (r"\d", _) => written += "[0-9]",
            (r"\D", _) => written += "[^0-9]",
            (r"\s", _) => written += r"[\t\n\f\r ]",
            (r"\S", _) => written += r"[^\t\n\f\r ]",
            (r"\w", _) => written += "[[:word:]]",
            (r"\W", _) => written += "[[:^word:]]",
            (r"\b" | r"\B", None) => written += &format!("(?-u:{token})"),
            ("[]" | "[^]", None) => written += &token.replace(']', r"\]"),
            (r"\<" | r"\>", _) => written += &token[1..],
            ("{" | "}", None) | ("[" | "&" | "~" | "-", Some(_)) if !spans => {
                written += &format!(r"\{token}");
            }
            _ => written += token,
        }
        class = match class {
            None if token.starts_with('[') => Some(token.ends_with(']')),
            Some(_) if token != "]" => Some(!is_set && !spans && !ends_range),
            _ => None,
        };
        ends_range = spans;
    }
    written
}

fn next_token(text: &str, is_in_class: bool) -> &str {
    let chars = |count| &text[..text.char_indices().nth(count).map_or(text.len(), |(at, _)| at)];
    let through = |closer: &str| text.find(closer).map(|at| &text[..at + closer.len()]);
    let token = match text.as_bytes() {
        [b'\\', b'p' | b'P' | b'x', b'{', ..] => through("}"),
        [b'\\', b'p' | b'P', ..] => Some(chars(3)),
        [b'\\', b'x', ..] => Some(chars(4)),
        [b'\\', ..] => Some(chars(2)),
        [b'[', b':', ..] if is_in_class => through(":]"),
        // A `]` at the start of a class is itself.
        [b'[', ..] if !is_in_class => {
            ["[^]", "[^", "[]"].into_iter().find(|opener| text.starts_with(opener))
        }
        [b'{', b'0'..=b'9', ..] if !is_in_class => through("}").filter(|count| {
            count[1..count.len() - 1].bytes().all(|b| b.is_ascii_digit() || b == b',')
        }),
        _ => None,
    };
    token.unwrap_or(chars(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_mean_what_they_do_in_go() {
        let cases = [
            (r"^[[:print:]]+$", "hello", "é"),
            (r"^\d\w\s$", "1a ", "١a "),
            (r"^[\w-.]+$", "a-b.c", "a,b"),
            (r"^[a-c-e]$", "-", "d"),
            (r"^[+--]$", ",", "a"),
            (r"^[a&&b[]$", "&", "c"),
            (r"^[]a]$", "]", "b"),
            (r"^[^]-a]$", "b", "_"),
            (r"^\${.*}$", "${a}", "a"),
            (r"^a{2}x{,1}$", "aax{,1}", "aax"),
            (r"^\Qa.b\E\<$", "a.b<", "axb<"),
            (r"^\p{L}\pN\x41\101$", "é1AA", "11AA"),
            (r"^[^\S\n]$", " ", "\n"),
        ];
        for (source, good, bad) in cases {
            let pattern = Pattern::new(source);
            let regex = pattern.regex().unwrap_or_else(|| panic!("{source}"));
            assert!(regex.is_match(good) && !regex.is_match(bad), "{source}");
        }
        assert!(needs_backtracking("^(?!kube-).*") && !needs_backtracking(r"(?<name>a)\(?="));
    }
}
