//! Text from a file, made fit to show in a message.

use std::borrow::Cow;

/// `text` with escapes for all that could move a terminal's cursor or reorder a line.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_plain_ascii = text.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
    if is_plain_ascii || !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    Cow::Owned(shown)
}

/// At most `max_chars` characters of `text`, printable, with an ellipsis for the rest.
pub fn clip(text: &str, max_chars: usize) -> Cow<'_, str> {
    let end = || {
        if text.as_bytes()[..max_chars].is_ascii() {
            Some(max_chars)
        } else {
            text.char_indices().nth(max_chars).map(|(end, _)| end)
        }
    };
    match (text.len() > max_chars).then(end).flatten() {
        Some(end) => Cow::Owned([&printable(&text[..end]), "…"].concat()),
        None => printable(text),
    }
}

/// `a, b or c`.
pub fn either(options: &[String]) -> String {
    const MAX_OPTIONS: usize = 12;
    match options {
        _ if options.len() > MAX_OPTIONS => format!(
            "{} or one of {} more",
            options[..MAX_OPTIONS - 2].join(", "),
            options.len() - MAX_OPTIONS + 2
        ),
        _ => joined(options, "or"),
    }
}

/// `words` with commas, and `conjunction` before the last.
pub fn joined(words: &[String], conjunction: &str) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

/// `text` in backticks, [clipped](clip).
pub fn code(text: impl AsRef<str>) -> String {
    format!("`{}`", clip(text.as_ref(), 80))
}

/// "; did you mean …?" with the [`nearest`] word, or nothing.
pub fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    nearest(word, known)
        .map(|known| format!("; did you mean `{}`?", printable(known)))
        .unwrap_or_default()
}

/// The first of the `known` words that are nearest to `word`, if any is near enough to be a slip.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 80;
    let allowed = (word.len() / 3).clamp(1, 4);
    let lower = word.to_lowercase();
    let near = known
        .into_iter()
        .filter(|known| word.len() <= LONGEST && known.len().abs_diff(word.len()) <= allowed);
    let distances = near.map(|known| (strsim::osa_distance(&lower, &known.to_lowercase()), known));
    distances
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, known)| known)
}

/// Whether a tool is likely to replace a part of `text` before anything reads it.
pub fn is_templated(text: &str) -> bool {
    let is_variable = text
        .strip_prefix('$')
        .is_some_and(|name| name.starts_with(|c: char| c.is_ascii_uppercase()));
    let is_marked = [("__", "__"), ("<", ">")]
        .iter()
        .any(|(open, close)| text.len() > 4 && text.starts_with(open) && text.ends_with(close));
    is_variable
        || is_marked
        || ["{{", "${", "$(", "<%", "#{"].iter().any(|opener| text.contains(opener))
}
