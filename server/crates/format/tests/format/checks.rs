//! What must hold for any text. The fuzz target uses this file too.

use semi_index::{Index, Language, TokenKind, Tokens};
use semi_ls_format::{
    Error, JsonStyle, LineEnding, Options, ProseWrap, Rewrite, diff, format, hunks, rewrite,
};

/// Options of every sort. Zero gives the defaults.
pub(crate) fn options(choice: u16) -> Options {
    let bits = |first: usize, count: usize| usize::from(choice) >> first & ((1 << count) - 1);
    let is_set = |bit| bits(bit, 1) == 1;
    Options {
        line_width: [80, 20, 40, 0][bits(0, 2)],
        indent_width: [2, 4, 1, 3][bits(2, 2)],
        prose_wrap: [ProseWrap::Preserve, ProseWrap::Always, ProseWrap::Never][bits(4, 2) % 3],
        line_ending: [LineEnding::Lf, LineEnding::Crlf, LineEnding::Auto][bits(6, 2) % 3],
        json_style: [JsonStyle::Json, JsonStyle::Jsonc, JsonStyle::Stringify][bits(8, 2) % 3],
        use_tabs: is_set(10),
        single_quote: is_set(11),
        bracket_spacing: !is_set(12),
        trailing_commas: !is_set(13),
        indent_sequences: !is_set(14),
        collapse_objects: is_set(15),
    }
}

/// If `text` is formatted at all, its meaning and comments stay, a second pass changes nothing, and
/// the edits and the diff lead to the same result.
pub(crate) fn check(text: &str, language: Language, options: &Options) -> Result<(), Error> {
    let new = format(text, language, options)?;
    let context =
        format!("\n{options:?}\n{text:?}\n{new:?}\n---- from\n{text}\n---- to\n{new}\n----");
    assert_eq!(meaning(text, language), meaning(&new, language), "{context}");
    assert_eq!(comments(text, language), comments(&new, language), "{context}");
    assert_eq!(format(&new, language, options).as_deref(), Ok(&*new), "a second pass{context}");
    let whole = rewrite(text, language, options, None)?;
    assert_eq!(whole.is_some(), new != text, "{context}");
    if let Some(whole) = whole {
        assert_eq!(Rewrite::new(text, whole.replacements()).text, new, "the edits{context}");
        assert_eq!(patch(text, &hunks(text, &whole)), new, "their diff{context}");
        let diff = diff(text, language, options)?.unwrap();
        assert_eq!(patch(text, &diff), new, "the diff{context}");
    }
    let middle = text.len() / 3..text.len() / 2;
    if let Some(part) = rewrite(text, language, options, Some(middle))? {
        assert_eq!(meaning(text, language), meaning(&part.text, language), "a range{context}");
    }
    Ok(())
}

/// Each node, as the index reads it. That shares nothing with the formatter's own safety check.
fn meaning(text: &str, language: Language) -> Vec<String> {
    let index = Index::new(text, language);
    let nodes = index.documents().flat_map(|document| document.descendants());
    let describe = |node: semi_index::Cursor<'_>| {
        let is_plain = node.style() == Some(semi_index::Style::Plain);
        let number = node.value().and_then(|value| value.parse::<f64>().ok());
        let value = match number.filter(|_| is_plain && language.is_json()) {
            Some(number) => Some(number.to_string().into()),
            None => node.value(),
        };
        let names = (node.tag(), node.anchor_name(), node.alias_name());
        format!("{} {:?} {is_plain} {names:?} {value:?}", node.depth(), node.kind())
    };
    nodes.map(describe).collect()
}

fn comments(text: &str, language: Language) -> Vec<Vec<&str>> {
    let tokens = Tokens::new(text.as_bytes(), language);
    let comments = tokens.filter(|token| token.kind() == TokenKind::Comment);
    comments.map(|token| text[token.range()].split_whitespace().collect()).collect()
}

/// Applies the hunks of a unified diff, and checks their line numbers and their context.
pub(crate) fn patch(old: &str, diff: &str) -> String {
    let old: Vec<_> = old.split_inclusive('\n').collect();
    let (mut new, mut next) = (Vec::new(), 0);
    let mut lines = diff.split_inclusive('\n').peekable();
    while let Some(header) = lines.next() {
        let span = |word: &str| {
            let (first, count) = word[1..].split_once(',').unwrap_or((&word[1..], "1"));
            let [first, count] = [first, count].map(|number| number.parse::<usize>().unwrap());
            let start = first - usize::from(count > 0);
            start..start + count
        };
        let words: Vec<_> = header.split(' ').collect();
        let (from, to) = (span(words[1]), span(words[2]));
        new.extend(&old[next..from.start]);
        next = from.start;
        assert_eq!(new.len(), to.start, "{diff}");
        while let Some(line) = lines.next_if(|line| !line.starts_with('@')) {
            let is_unended = lines.next_if(|next| next.starts_with('\\')).is_some();
            let content = &line[1..line.len() - usize::from(is_unended)];
            if !line.starts_with('+') {
                assert_eq!(old[next], content, "{diff}");
                next += 1;
            }
            if !line.starts_with('-') {
                new.push(content);
            }
        }
        assert_eq!((next, new.len()), (from.end, to.end), "{diff}");
    }
    new.concat() + &old[next..].concat()
}
