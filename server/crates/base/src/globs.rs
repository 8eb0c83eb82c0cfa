//! Patterns that pick files.

use std::path::Path;

use fancy_regex::Regex;
use globset::{GlobBuilder, GlobMatcher};

use crate::paths::with_slashes;

/// The last pattern that matches decides, and one that starts with `!` excludes.
#[derive(Clone, Debug, Default)]
pub struct Globs(Vec<(Matcher, bool)>);

#[derive(Clone, Debug)]
enum Matcher {
    Plain(GlobMatcher),
    /// For a pattern with a group such as `@(a|b)` or `!(a|b)`, as in Bash's `extglob`.
    Extended(Regex),
}

impl Globs {
    /// As in `.gitignore`, a pattern without a slash matches a name in any folder.
    pub fn rooted<'a>(
        patterns: impl IntoIterator<Item = &'a str>,
    ) -> Result<Globs, globset::Error> {
        Globs::new(patterns, |pattern| !pattern.contains('/'))
    }

    /// As in the settings of other servers, each pattern may match from any folder.
    pub fn floating<'a>(
        patterns: impl IntoIterator<Item = &'a str>,
    ) -> Result<Globs, globset::Error> {
        Globs::new(patterns, |_| true)
    }

    fn new<'a>(
        patterns: impl IntoIterator<Item = &'a str>,
        floats: fn(&str) -> bool,
    ) -> Result<Globs, globset::Error> {
        let compile = |pattern: &str| {
            let pattern = &*with_slashes(pattern);
            let bare =
                pattern.strip_prefix('!').filter(|rest| !rest.starts_with('(')).unwrap_or(pattern);
            let prefix = if floats(bare) { "**/" } else { "" };
            let glob = format!("{prefix}{}", bare.trim_start_matches("./").trim_start_matches('/'));
            if let Some(regex) = extended(&glob) {
                return Ok((Matcher::Extended(regex), bare == pattern));
            }
            let glob = GlobBuilder::new(&glob)
                .literal_separator(true)
                .case_insensitive(true)
                .empty_alternates(true)
                .build()?;
            Ok((Matcher::Plain(glob.compile_matcher()), bare == pattern))
        };
        patterns.into_iter().map(compile).collect::<Result<_, _>>().map(Globs)
    }

    pub fn matches(&self, path: &Path) -> bool {
        let is_match = |matcher: &Matcher| match matcher {
            Matcher::Plain(glob) => glob.is_match(path),
            Matcher::Extended(regex) => {
                let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
                regex.is_match(&path).unwrap_or(false)
            }
        };
        self.0.iter().rfind(|(matcher, _)| is_match(matcher)).is_some_and(|&(_, includes)| includes)
    }
}

/// `None` if `glob` has no group, or one that is not closed. Its brackets are then plain text.
fn extended(glob: &str) -> Option<Regex> {
    let groups = ["!(", "@(", "?(", "*(", "+("].iter().map(|opener| glob.matches(opener).count());
    // Each negated group doubles the expression.
    if !(1..=8).contains(&groups.sum::<usize>()) {
        return None;
    }
    Regex::new(&format!("(?i)^{}$", translate(glob)?)).ok()
}

/// The regular expression for `glob`.
fn translate(glob: &str) -> Option<String> {
    let (mut regex, mut rest) = (String::new(), glob);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let piece;
        (piece, rest) = match first {
            '!' | '@' | '?' | '*' | '+' if after.starts_with('(') => {
                let (group, tail) = alternatives(&after[1..], '|', ')')?;
                match first {
                    '!' => (format!("(?!{group}{}$)[^/]*", translate(tail)?), tail),
                    '@' => (group, tail),
                    repeat => (format!("{group}{repeat}"), tail),
                }
            }
            '{' => alternatives(after, ',', '}')?,
            '[' => {
                let (set, tail) = after.split_once(']')?;
                (format!("[{set}]").replacen("[!", "[^", 1), tail)
            }
            '*' if after.starts_with("*/") => ("(?:.*/)?".to_owned(), &after[2..]),
            '*' if after == "*" => (".*".to_owned(), ""),
            '*' => ("[^/]*".to_owned(), after),
            '?' => ("[^/]".to_owned(), after),
            _ => (fancy_regex::escape(&first.to_string()).into_owned(), after),
        };
        regex += &piece;
    }
    Some(regex)
}

/// The regular expression for the alternatives before the matching `closer`, and the text after it.
fn alternatives(text: &str, separator: char, closer: char) -> Option<(String, &str)> {
    let (mut options, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        if depth == 0 && (c == separator || c == closer) {
            options.push(translate(&text[start..at])?);
            start = at + 1;
            if c == closer {
                return Some((format!("(?:{})", options.join("|")), &text[start..]));
            }
        }
        depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extended_patterns_match_as_in_bash() {
        let cases = [
            ("forms/!(index).yml", "/a/forms/indexes.yml", "/a/forms/index.yml"),
            ("!(a|b*).{yml,yaml}", "/x/c.yaml", "/x/bb.yml"),
            ("@(dev|prod)/**/*.y?(a)ml", "prod/x/a.yml", "test/a.yml"),
            ("v+([0-9]).json", "v12.json", "v.json"),
            ("a*(.@(x|y)).json", "a.x.y.json", "a.z.json"),
            ("copy (1).json", "copy (1).json", "copy 1.json"),
        ];
        for (pattern, good, bad) in cases {
            let globs = Globs::floating([pattern]).unwrap();
            assert!(globs.matches(good.as_ref()) && !globs.matches(bad.as_ref()), "{pattern}");
        }
    }
}
