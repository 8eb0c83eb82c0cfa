//! Plain text as Markdown. Neovim shows each backslash, so only what would act as markup gets one.

/// The Markdown that renders as `text`, line for line.
pub(super) fn escape(text: &str) -> String {
    text.split("\n\n").map(paragraph).collect::<Vec<_>>().join("\n\n")
}

fn paragraph(text: &str) -> String {
    let lines: Vec<Vec<char>> = text.lines().map(|line| line.trim().chars().collect()).collect();
    // Emphasis and code need a second mark, and a link needs its target.
    let is_paired = |mark| {
        lines
            .iter()
            .flat_map(|line| {
                (0..line.len()).filter(move |&at| line[at] == mark && may_delimit(line, at))
            })
            .nth(1)
            .is_some()
    };
    let mut marks: Vec<_> =
        ['*', '_', '~', '`'].into_iter().filter(|&mark| is_paired(mark)).collect();
    if ["](", "][", "]:"].iter().any(|link| text.contains(link)) {
        marks.push('[');
    }
    let escape_line = |line: &Vec<char>| {
        let mut escaped = String::new();
        for (at, &c) in line.iter().enumerate() {
            if (marks.contains(&c) && may_delimit(line, at)) || acts_alone(line, at) {
                escaped.push('\\');
            }
            escaped.push(c);
        }
        escaped
    };
    lines.iter().map(escape_line).collect::<Vec<_>>().join("  \n")
}

fn may_delimit(line: &[char], at: usize) -> bool {
    let is_between = |test: fn(char) -> bool| {
        at > 0 && test(line[at - 1]) && line.get(at + 1).copied().is_some_and(test)
    };
    match line[at] {
        '_' if is_between(char::is_alphanumeric) => false,
        '*' | '_' | '~' => !is_between(|c| c == ' '),
        _ => true,
    }
}

/// Returns true if the character at `at` starts a block, a tag, an entity or an escape.
fn acts_alone(line: &[char], at: usize) -> bool {
    let (before, after) = (&line[..at], &line[at + 1..]);
    let is_followed_by_blank = after.first().is_none_or(|c| c.is_whitespace());
    let is_rule = || line.iter().all(|c| "-=*_:| \t".contains(*c));
    match line[at] {
        '\\' => after.first().is_none_or(char::is_ascii_punctuation),
        '<' => after.first().is_some_and(|c| !c.is_whitespace() && *c != '='),
        '&' => after.iter().find(|c| !c.is_ascii_alphanumeric() && **c != '#') == Some(&';'),
        '.' | ')' => at > 0 && before.iter().all(char::is_ascii_digit) && is_followed_by_blank,
        _ if at > 0 => false,
        '#' => after.iter().find(|c| **c != '#').is_none_or(|c| c.is_whitespace()),
        '>' => true,
        '-' | '+' | '*' => is_followed_by_blank || is_rule(),
        _ => is_rule(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_markup_is_escaped() {
        let plain = r#"An IANA_SVC_NAME (1-65535), e.g. "*.a.io" [0, 1]; a < b && c \d #1 50% https://a.io/b_c#d"#;
        assert_eq!(escape(plain), plain);
        let cases = [
            ("*a* _b_ `c` ~~d~~", r"\*a\* \_b\_ \`c\` \~\~d\~\~"),
            ("![a](b) <img src=x> &amp; \\*", r"!\[a](b) \<img src=x> \&amp; \\*"),
            ("# a\n    > b\n- c\n1. d\n---", "\\# a  \n\\> b  \n\\- c  \n1\\. d  \n\\---"),
            ("[a]: b\n\n```\n\n|:-|", "\\[a]: b\n\n\\`\\`\\`\n\n\\|:-|"),
        ];
        for (text, expected) in cases {
            assert_eq!(escape(text), expected);
        }
    }
}
