//! Repairs for what comes along when text is pasted from a web page or a chat.

use base::{Document, text::Source};
use semi_index::Error;

use super::{Blame, Repair};

const NO_BREAK_SPACE: char = '\u{a0}';
const FENCE: &str = "```";
/// How many lines above the problem are searched, and how many bytes after it are repaired.
const LINES_ABOVE: usize = 3;
const MAX_REPAIRED: usize = 256 << 10;

pub(super) fn repairs(document: &Document, problem: &Error) -> Vec<Repair> {
    let (text, offset) = (document.text(), problem.range().start);
    let line = text.line_of(offset);
    let start =
        text.line_range(line.saturating_sub(LINES_ABOVE)).start.max(offset.saturating_sub(1000));
    let near = text.string(start..text.line_range(line).end.min(offset + 1000));
    // Offsets in text that is not UTF-8 would not be those of the file.
    if near.contains(char::REPLACEMENT_CHARACTER) {
        return Vec::new();
    }
    let space = no_break_spaces(&near).next().map(|at| without_no_break_spaces(text, start + at));
    let fence = near.find(FENCE).filter(|&at| text.starts_line(start + at));
    space.into_iter().chain(fence.map(|at| without_fences(text, start + at))).flatten().collect()
}

/// The offsets of the no-break spaces that stand where the syntax needs a space.
fn no_break_spaces(text: &str) -> impl Iterator<Item = usize> {
    let mut is_after_indicator = true;
    text.char_indices().filter_map(move |(at, character)| {
        if !matches!(character, ' ' | NO_BREAK_SPACE) {
            is_after_indicator = "\r\n:-,{[".contains(character);
        }
        (character == NO_BREAK_SPACE && is_after_indicator).then_some(at)
    })
}

/// Replaces the no-break space at `first`, and the later ones that came with it.
fn without_no_break_spaces(text: &Source, first: usize) -> Option<Repair> {
    let rest = text.string(first..first + MAX_REPAIRED);
    let (mut repaired, mut end) = (String::new(), 0);
    for at in no_break_spaces(&rest) {
        repaired.extend([&rest[end..at], " "]);
        end = at + NO_BREAK_SPACE.len_utf8();
    }
    (!repaired.contains(char::REPLACEMENT_CHARACTER)).then(|| Repair {
        range: first..first + end,
        text: repaired,
        blame: Some(Blame {
            range: first..first + NO_BREAK_SPACE.len_utf8(),
            message: "this is a no-break space (U+00A0), which is not white space here; expected an ordinary space".into(),
            title: "Replace the no-break spaces",
        }),
        cost: -200,
    })
}

/// Empties the line of the fence at `first`, and that of the one which closes it.
fn without_fences(text: &Source, first: usize) -> Option<Repair> {
    let rest = text.string(first..first + MAX_REPAIRED);
    let line_end =
        |from: usize| rest[from..].find(['\r', '\n']).map_or(rest.len(), |end| from + end);
    let inner = line_end(0);
    let closing = rest[inner..].rfind(&format!("\n{FENCE}")).map(|at| inner + at + 1);
    let repaired = &rest[inner..closing.unwrap_or(inner)];
    (!repaired.contains(char::REPLACEMENT_CHARACTER)).then(|| Repair {
        range: first..first + closing.map_or(inner, line_end),
        text: repaired.to_owned(),
        blame: Some(Blame {
            range: first..first + FENCE.len(),
            message: "this is a Markdown code fence; expected only the text within it".into(),
            title: "Remove the code fence",
        }),
        cost: -200,
    })
}
