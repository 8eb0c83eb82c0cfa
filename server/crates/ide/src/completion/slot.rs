//! The places in the tree that the word at the cursor may turn out to have.

use base::{
    Document, is_breaking,
    text::{Unit, is_blank},
};
use schema::PLACEHOLDER;
use semi_index::{Cursor, Text, TokenKind};

use super::layout::{Indentation, Layout};
use crate::line::{Mark, Word};

/// How many of a file's problems are looked at.
const MAX_PROBLEMS: usize = 1000;
/// How far the neighbours of a word in brackets are looked for.
const REACH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Key,
    Value,
}

/// One reading of the word.
pub(super) struct Slot<'a> {
    pub(super) word: &'a Word,
    pub(super) role: Role,
    /// The document with a placeholder at `start`.
    pub(super) trial: Document,
    start: usize,
    /// What has to be written before the word to put it there, such as a dash.
    pub(super) lead: String,
    pub(super) commas: Commas,
    pub(super) layout: Layout,
}

/// The commas that are missing around a word in brackets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Commas {
    /// Where the entry before ends.
    pub(super) before: Option<usize>,
    pub(super) after: &'static str,
}

/// The readings of `word` that leave the text well formed. Each is tried when it is asked for.
pub(super) fn all<'a>(document: &'a Document, word: &'a Word) -> impl Iterator<Item = Slot<'a>> {
    let indentation = Indentation::of(document, word.range.start);
    let blank = if word.needs_blank { " " } else { "" };
    let both = |lead: &str| [(Role::Key, lead.to_owned()), (Role::Value, lead.to_owned())];
    let readings = match word.follows {
        _ if word.has_colon => vec![(Role::Key, blank.to_owned())],
        Mark::Colon if word.is_in_flow || word.quote.is_some() => {
            vec![(Role::Value, blank.to_owned())]
        }
        Mark::Colon => {
            let below = |step| format!("\n{:1$}", "", word.entry_column + step);
            let mut readings =
                vec![(Role::Value, blank.to_owned()), (Role::Key, below(indentation.mapping))];
            readings.extend(both(&(below(indentation.sequence) + "- ")));
            readings
        }
        Mark::LineStart if !word.is_in_flow => [both(""), both("- ")].concat(),
        _ => both(blank).to_vec(),
    };
    let commas = if word.is_in_flow { Commas::around(document, word) } else { Commas::default() };
    let problems = document.index.problems().filter(is_breaking).take(MAX_PROBLEMS).count();
    let slot = move |(role, lead)| Slot::new(document, word, role, lead, commas, indentation);
    readings.into_iter().map(slot).filter(move |slot| slot.is_sound(problems))
}

impl<'a> Slot<'a> {
    fn new(
        document: &Document,
        word: &'a Word,
        role: Role,
        lead: String,
        commas: Commas,
        indentation: Indentation,
    ) -> Slot<'a> {
        let is_json = document.language().is_json();
        let quote = if is_json { "\"" } else { "" };
        let colon = match role {
            Role::Key if !word.has_colon => {
                if is_json {
                    ": 0"
                } else {
                    ": "
                }
            }
            _ => "",
        };
        let token = format!("{lead}{quote}{PLACEHOLDER}{quote}{colon}{}", commas.after);
        let mut trial = document.replaced(word.range.clone(), &token);
        let mut start = word.range.start + lead.len();
        if let Some(end) = commas.before {
            trial = trial.replaced(end..end, ",");
            start += 1;
        }
        let text = document.text();
        let line = text.line_range(text.line_of(word.range.start));
        let layout = if !word.is_in_flow {
            let is_after_key = word.follows == Mark::Colon && !lead.contains('\n');
            let column = if is_after_key {
                word.entry_column
            } else {
                trial.text().position(start, Unit::Char).column
            };
            Layout::Block { column, is_after_key, indentation }
        } else if is_json && !text.string(word.range.end..line.end).contains(['}', ']']) {
            let margin =
                text.string(line.start..text.skip(line.start, is_blank).min(word.range.start));
            Layout::Lines { margin: margin.into_owned(), step: indentation.unit() }
        } else {
            Layout::Inline
        };
        Slot { word, role, trial, start, lead, commas, layout }
    }

    /// The placeholder.
    pub(super) fn node(&self) -> Option<Cursor<'_>> {
        self.trial
            .index
            .locate_offset(self.start)
            .filter(|node| node.value().as_deref() == Some(PLACEHOLDER))
    }

    pub(super) fn is_new_item(&self) -> bool {
        self.lead.ends_with("- ")
    }

    /// `known_problems` is how many the document had before the placeholder was put in.
    fn is_sound(&self, known_problems: usize) -> bool {
        let Some(node) = self.node().filter(|node| node.is_key() == (self.role == Role::Key))
        else {
            return false;
        };
        let text = self.trial.text();
        let own = text
            .line_range(text.line_of(self.word.range.start))
            .start
            .max(self.word.range.start.saturating_sub(1))..node.range().end + 1;
        let problems: Vec<_> =
            self.trial.index.problems().filter(is_breaking).take(MAX_PROBLEMS).collect();
        // In `[a: b]` the key has a mapping of its own, which nobody means.
        let is_pair = self.word.is_in_flow
            && node.is_key()
            && node.parent().is_some_and(|parent| parent.start() == node.start());
        let is_mistake = |problem: &semi_index::Error| own.contains(&problem.range().start);
        !is_pair && problems.len() <= known_problems && !problems.iter().any(is_mistake)
    }
}

impl Commas {
    fn around(document: &Document, word: &Word) -> Commas {
        // Without the word, which may be an open string, the tokens around it are sound.
        let without = document.replaced(word.range.clone(), "");
        let (text, at) = (without.text(), word.range.start);
        let is_gap = |kind| {
            matches!(
                kind,
                TokenKind::Blank
                    | TokenKind::LineBreak
                    | TokenKind::Comment
                    | TokenKind::ByteOrderMark
            )
        };
        let tokens = without.index.tokens(at.saturating_sub(REACH)..text.len().min(at + REACH));
        let (mut previous, mut next) = (None, None);
        for range in tokens
            .filter(|token| !is_gap(token.kind()))
            .map(|token| token.range())
            .filter(|range| !range.is_empty())
        {
            if range.start >= at {
                next = Some(range.start);
                break;
            }
            previous = Some(range.end.min(at));
        }
        let is_inside = previous.is_some();
        Commas {
            before: previous.filter(|&end| !b"{[,:".contains(&text.byte(end - 1))),
            after: if is_inside && next.is_some_and(|start| !b"}],:".contains(&text.byte(start))) {
                ","
            } else {
                ""
            },
        }
    }
}
