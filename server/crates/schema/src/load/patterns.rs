//! Schemas are written against JavaScript's lenient regular expressions. One that the validator
//! refuses must not cost the whole schema.

use serde_json::json;

/// `pattern`, in a strict spelling if the validator refuses it as it is. `None` if it refuses both.
pub(super) fn usable(pattern: &str) -> Option<String> {
    let is_accepted = |pattern: &String| {
        let is_simple = pattern.chars().all(|c| c.is_alphanumeric() || "^$._-".contains(c));
        is_simple || jsonschema::validator_for(&json!({"pattern": pattern})).is_ok()
    };
    Some(pattern.to_owned())
        .filter(is_accepted)
        .or_else(|| Some(strict(pattern)).filter(is_accepted))
}

/// Escapes the braces that count nothing, and the dashes that span nothing.
fn strict(pattern: &str) -> String {
    let is_class =
        |text: &str| matches!(text.as_bytes(), [b'\\', letter, ..] if b"dDsSwW".contains(letter));
    let (mut written, mut rest) = (String::new(), pattern);
    let (mut is_in_set, mut follows_class) = (false, false);
    while let Some(first) = rest.chars().next() {
        let braced = || rest.find('}').map(|end| &rest[..=end]);
        let token = match first {
            '\\' if rest.starts_with("\\p{") || rest.starts_with("\\P{") => braced(),
            '\\' => rest.chars().nth(1).map(|next| &rest[..1 + next.len_utf8()]),
            '{' => braced().filter(|count| {
                count[1..].starts_with(|c: char| c.is_ascii_digit())
                    && count[1..count.len() - 1].chars().all(|c| c.is_ascii_digit() || c == ',')
            }),
            '[' if !is_in_set && rest.starts_with("[^]") => Some("[^]"),
            _ => None,
        };
        let token = token.unwrap_or(&rest[..first.len_utf8()]);
        rest = &rest[token.len()..];
        written += match token {
            "[^]" => r"[\s\S]",
            "{" => r"\{",
            "}" => r"\}",
            "[" if is_in_set => r"\[",
            "-" if is_in_set && (follows_class || is_class(rest)) => r"\-",
            _ => token,
        };
        is_in_set = token == "[" || is_in_set && token != "]";
        follows_class = is_class(token);
    }
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lenient_patterns_mean_what_they_do_in_javascript() {
        let passes = |pattern, text| {
            jsonschema::is_valid(&json!({"pattern": usable(pattern).unwrap()}), &json!(text))
        };
        let cases = [
            (r"^[\w-.]+$", "a-b.c", "a,b"),
            (r"^\${.*}$", "${a}", "a"),
            (r"^{{a{2}}}$", "{{aa}}", "{{a}}"),
            (r"^[_-\d]$", "-", "a"),
            (r"^[^]$", "\n", "ab"),
        ];
        for (pattern, good, bad) in cases {
            assert!(passes(pattern, good) && !passes(pattern, bad), "{pattern}");
        }
        assert_eq!(usable("("), None);
    }
}
