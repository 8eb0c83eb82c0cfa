//! Text from a file, made fit to show in a message.

use std::borrow::Cow;

/// `text` with escapes for all that could move a terminal's cursor or reorder a line.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unsafe(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    Cow::Owned(shown)
}

/// At most `most` characters of `text`, printable, with an ellipsis for the rest.
pub(crate) fn clip(text: &str, most: usize) -> Cow<'_, str> {
    match (text.len() > most).then(|| text.char_indices().nth(most)).flatten() {
        Some((end, _)) => Cow::Owned(format!("{}…", printable(&text[..end]))),
        None => printable(text),
    }
}

/// "; did you mean …?" with the first of the `known` words that are nearest to `word`, if any is
/// near enough to be a slip. Otherwise nothing.
pub(crate) fn suggest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LONGEST: usize = 80;
    let allowed = (word.len() / 3).clamp(1, 4);
    let lower = word.to_lowercase();
    let near = known
        .into_iter()
        .filter(|known| word.len() <= LONGEST && known.len().abs_diff(word.len()) <= allowed);
    let distances = near.map(|known| (strsim::osa_distance(&lower, &known.to_lowercase()), known));
    match distances.min_by_key(|&(distance, _)| distance) {
        Some((distance, known)) if distance <= allowed => {
            format!("; did you mean `{}`?", printable(known))
        }
        _ => String::new(),
    }
}
