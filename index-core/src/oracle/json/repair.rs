//! Recovery from a token that does not fit: tries each small repair on the text ahead, and takes
//! the one that stays valid longest.

use super::{
    grammar::{Token, advance},
    lex,
};
use crate::{
    bytes::{is_break, line_end},
    oracle::{Frame, Shape, Slot},
};

/// How many open collections the trial knows of.
const KNOWN_FRAMES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edit {
    /// Act as if this token stood before the one that does not fit.
    Insert(Token),
    /// End the innermost collection.
    Close,
    /// Pass over the token that does not fit.
    Drop,
}

/// In order of preference.
const REPAIRS: &[&[Edit]] = {
    use Edit::{Close, Drop, Insert};
    const COMMA: Edit = Insert(Token::Comma);
    const COLON: Edit = Insert(Token::Colon);
    const NODE: Edit = Insert(Token::String);
    const OBJECT: Edit = Insert(Token::Open(Shape::FlowMapping));
    &[
        &[COMMA],
        &[COLON],
        &[Drop],
        &[NODE],
        &[COLON, NODE],
        &[COLON, NODE, COMMA],
        &[COMMA, Drop],
        &[COLON, Drop],
        &[Close],
        &[Close, COMMA],
        &[Close, COMMA, NODE],
        &[Close, Drop],
        &[Close, Close],
        &[NODE, COLON],
        &[COMMA, NODE],
        &[COMMA, NODE, COLON],
        &[COMMA, OBJECT, NODE],
        &[COMMA, NODE, COLON, OBJECT, NODE],
    ]
};

/// What a trial must know about the text.
#[derive(Clone, Copy)]
pub(super) struct Ahead<'a> {
    /// Starts with the token that does not fit.
    pub(super) text: &'a [u8],
    pub(super) at_input_end: bool,
    pub(super) lines: bool,
}

/// The best repair, and the last byte that was read to choose it.
pub(super) fn choose(stack: &[Frame], ahead: Ahead<'_>) -> (&'static [Edit], usize) {
    let Ahead { text, at_input_end, lines } = ahead;
    let known = &stack[stack.len().saturating_sub(KNOWN_FRAMES)..];
    let first = lex::token(text, !at_input_end);
    let mut trials: Vec<_> = REPAIRS
        .iter()
        .filter_map(|&repair| Some((repair, Trial::start(known, repair, first.token)?)))
        .collect();
    let mut at = first.length;
    let mut best: &[Edit] = &[Edit::Drop];
    while let Some(&(repair, _)) = trials.first() {
        best = repair;
        at = lex::skip_trivia(text, at, lines);
        let is_end = text.get(at).map_or(at_input_end, |&byte| is_break(byte));
        if trials.len() == 1 || (at == text.len() && !is_end) {
            break;
        }
        if is_end {
            let whole = trials
                .iter_mut()
                .find_map(|(repair, trial)| trial.take(Token::End).map(|()| *repair));
            best = whole.unwrap_or(best);
            break;
        }
        let next = lex::token(&text[at..], !at_input_end);
        at += next.length;
        trials.retain_mut(|(_, trial)| trial.take(next.token).is_some());
    }
    // A token's end is judged from the rest of its line.
    (best, line_end(text, at))
}

/// The open collections, as they would be after a repair.
struct Trial(Vec<Frame>);

impl Trial {
    fn start(stack: &[Frame], repair: &[Edit], token: Token) -> Option<Trial> {
        let mut trial = Trial(stack.to_vec());
        for edit in repair {
            match *edit {
                Edit::Insert(token) => trial.take(token)?,
                Edit::Close => drop(trial.0.pop_if(|top| top.shape != Shape::Document)?),
                Edit::Drop => return Some(trial),
            }
        }
        trial.take(token).map(|()| trial)
    }

    fn take(&mut self, token: Token) -> Option<()> {
        // Past the known frames, anything goes.
        let Some(top) = self.0.last_mut() else { return Some(()) };
        top.slot = advance(*top, token)?;
        match token {
            Token::Open(shape) => self.0.push(Frame::new(shape, Slot::Entry, -1)),
            Token::Close(_) => drop(self.0.pop()),
            _ => {}
        }
        Some(())
    }
}
