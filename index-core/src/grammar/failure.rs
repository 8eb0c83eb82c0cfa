//! Puts into words why a text does not match.

use std::ops::Range;

use super::{
    charset::category,
    parser::{Frontier, Parser, Stop},
    program::Program,
    recovery::line_ends,
    syntax::Spelling,
};

/// How many expectations a message lists.
const MAX_LISTED: usize = 8;
/// How many characters of one expectation it shows.
const MAX_SHOWN: usize = 40;

const END_OF_LINE: &str = "the end of the line";
const END_OF_FILE: &str = "the end of the file";
const SPACE: &str = "a space";
const TAB: &str = "a tab";

/// The farthest place that any parse reached, and what stopped it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Failure {
    /// The character found there. It is empty at the end of a line or of the text.
    pub(crate) range: Range<usize>,
    pub(crate) message: String,
    /// The parse was given up, so the text may well match.
    pub(crate) is_limit: bool,
}

impl Failure {
    pub(super) fn limit(stop: Stop, at: usize) -> Failure {
        Failure { range: at..at, message: stop.to_string(), is_limit: true }
    }

    /// The failure of a parse that is stuck at `frontier`.
    pub(super) fn mismatch(parser: &mut Parser<'_>, frontier: &Frontier) -> Result<Failure, Stop> {
        let (program, text) = (parser.program, parser.text);
        let terminals = parser.expected(frontier)?;
        let can_end = parser.finish(frontier)?.is_some();
        let expected = terminals.into_iter().flat_map(|terminal| spell(program, terminal as usize));
        let (range, found) = found(text, frontier.at);
        let mut message = match list(expected, can_end) {
            Some(expected) => format!("expected {expected}, found {found}"),
            None => format!("the grammar allows nothing here, found {found}"),
        };
        // An unclosed quote or bracket shows only at the end, far from its cause.
        if frontier.at == text.len()
            && let Some((name, start)) = parser.events_so_far(frontier)?.unclosed()
            && text[start..].contains(['\n', '\r'])
        {
            let line = line_ends(text).take_while(|&end| end <= start).count() + 1;
            message += &format!(" in the {} that starts on line {line}", program.name(name));
        }
        Ok(Failure { range, message, is_limit: false })
    }
}

/// The range of what stands at `at`, and words for it.
pub(super) fn found(text: &str, at: usize) -> (Range<usize>, String) {
    match text[at..].chars().next() {
        None => (at..at, END_OF_FILE.into()),
        Some('\n' | '\r') => (at..at, END_OF_LINE.into()),
        Some(c) => (at..at + c.len_utf8(), character(c)),
    }
}

/// Joins the distinct `choices`. Spacing is allowed nearly everywhere, so it comes last.
fn list(choices: impl Iterator<Item = String>, can_end: bool) -> Option<String> {
    let (spacing, others): (Vec<_>, Vec<_>) =
        choices.partition(|choice| [END_OF_LINE, SPACE, TAB].contains(&choice.as_str()));
    let has = |words: &str| spacing.iter().any(|choice| choice == words);
    let last = [
        has(SPACE).then_some(SPACE).or(has(TAB).then_some(TAB)),
        has(END_OF_LINE).then_some(END_OF_LINE).or(can_end.then_some(END_OF_FILE)),
    ];
    let mut listed = Vec::new();
    for choice in others.iter().map(String::as_str).chain(last.into_iter().flatten()) {
        if listed.contains(&choice) {
            continue;
        }
        if listed.len() == MAX_LISTED {
            listed.push("something else");
            break;
        }
        listed.push(choice);
    }
    let last = listed.pop()?;
    Some(if listed.is_empty() { last.into() } else { format!("{} or {last}", listed.join(", ")) })
}

fn spell(program: &Program, terminal: usize) -> Vec<String> {
    let members = |terminal: usize| program.terminals[terminal].set.members(MAX_LISTED);
    let is_continued =
        |terminal: &usize| matches!(program.terminals[*terminal].spelling, Spelling::Continued);
    match &program.terminals[terminal].spelling {
        Spelling::Members => members(terminal).into_iter().flatten().map(character).collect(),
        Spelling::Continued => {
            let rest = std::iter::successors(Some(terminal), |at| is_continued(at).then(|| at + 1));
            vec![format!("`{}`", shorten(rest.filter_map(members).flatten()))]
        }
        Spelling::Text(text) => vec![shorten(text.chars())],
    }
}

fn character(c: char) -> String {
    match c {
        '\n' | '\r' => END_OF_LINE.into(),
        ' ' => SPACE.into(),
        '\t' => TAB.into(),
        '`' => "a backtick".into(),
        _ if is_invisible(c) => format!("U+{:04X}", u32::from(c)),
        _ => format!("`{c}`"),
    }
}

/// The start of `text`, on one line.
fn shorten(mut text: impl Iterator<Item = char>) -> String {
    let mut shown = String::new();
    for c in text.by_ref().take(MAX_SHOWN) {
        if c != ' ' && is_invisible(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.extend(text.next().map(|_| '…'));
    shown
}

fn is_invisible(c: char) -> bool {
    category(c).starts_with(['C', 'Z'])
}
