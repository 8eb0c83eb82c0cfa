//! LSP's snippet syntax.

use base::writing::escape_snippet;

/// The text that `snippet` inserts, with each tab stop at its default.
pub fn to_plain(snippet: &str) -> String {
    let (mut plain, mut open) = (String::new(), 0_usize);
    let mut chars = snippet.chars().peekable();
    let is_name = |c: &char| c.is_ascii_alphanumeric() || *c == '_';
    while let Some(c) = chars.next() {
        match c {
            '\\' => plain.push(chars.next_if(|next| "\\$}".contains(*next)).unwrap_or(c)),
            '}' if open > 0 => open -= 1,
            '$' if chars.next_if(char::is_ascii_digit).is_some() => {
                while chars.next_if(char::is_ascii_digit).is_some() {}
            }
            '$' if chars.next_if_eq(&'{').is_some() => {
                while chars.next_if(is_name).is_some() {}
                open += 1;
                if chars.next_if_eq(&'|').is_some() {
                    plain += &first_choice(&mut chars);
                } else {
                    chars.next_if_eq(&':');
                }
            }
            _ => plain.push(c),
        }
    }
    plain
}

/// Reads a list of choices up to its closing `|`.
fn first_choice(chars: &mut impl Iterator<Item = char>) -> String {
    let (mut first, mut is_first) = (String::new(), true);
    while let Some(c) = chars.next().filter(|&c| c != '|') {
        is_first &= c != ',';
        let literal = if c == '\\' { chars.next() } else { Some(c) };
        first.extend(literal.filter(|_| is_first));
    }
    first
}

/// A tab stop that starts with `text` selected.
pub(super) fn placeholder(number: usize, text: &str) -> String {
    format!("${{{number}:{}}}", escape_snippet(text).replace('}', r"\}"))
}

pub(super) fn choice(number: usize, options: &[String]) -> String {
    let escape =
        |option: &String| option.replace('\\', r"\\").replace(',', r"\,").replace('|', r"\|");
    format!("${{{number}|{}|}}", options.iter().map(escape).collect::<Vec<_>>().join(","))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_survives_in_every_form() {
        let text = r"${{ a\b, |c}} $1";
        for snippet in
            [escape_snippet(text), placeholder(1, text), choice(12, &[text.into(), "d".into()])]
        {
            assert_eq!(to_plain(&format!("{{$1{snippet}${{2}}}}$0")), format!("{{{text}}}"));
        }
    }
}
