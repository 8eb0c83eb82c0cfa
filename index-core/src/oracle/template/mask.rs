//! Puts a word, or blanks, in place of each action: whichever it likelier renders to.

use std::ops::Range;

use super::{
    ActionRole,
    lex::{Lexer, Role, actions},
};
use crate::bytes::{is_blank, is_break, line_end, skip};

const WORD: u8 = b'x';
const BLANK: u8 = b' ';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Masker {
    lexer: Lexer,
    /// Whether the masked line has had anything but blanks.
    has_text: bool,
    /// Whether the latest decision was for a word.
    is_word: bool,
    /// How many more bytes that decision covers, text among them.
    covered: usize,
}

impl Masker {
    /// Masks `range` of `masked`, a copy of `text`. A byte's mask depends on the `lookahead` bytes
    /// from it on.
    pub(super) fn run(
        &mut self,
        text: &[u8],
        masked: &mut [u8],
        range: Range<usize>,
        lookahead: usize,
    ) {
        let mut at = range.start;
        while at < range.end {
            at += self.pass(&text[at..range.end], &mut masked[at..range.end]);
            if at < range.end {
                masked[at] = self.step(&text[at..text.len().min(at + lookahead)]);
                at += 1;
            }
        }
    }

    /// Does at once what steps would do for the bytes that mean nothing to the lexer, and tells
    /// how many those are.
    fn pass(&mut self, ahead: &[u8], masked: &mut [u8]) -> usize {
        let idle = &ahead[..self.lexer.idle_len(ahead)];
        match (idle.len(), self.lexer.is_in_text(), self.covered) {
            (0, ..) => 0,
            (length, true, 0) => {
                let last = idle.iter().rfind(|&&byte| !is_blank(byte));
                self.has_text = last.map_or(self.has_text, |&byte| !is_break(byte));
                self.is_word = false;
                length
            }
            (length, is_in_text, covered) => {
                let length =
                    if is_in_text { line_end(&idle[..length.min(covered)], 0) } else { length };
                masked[..length].fill(if self.is_word { WORD } else { BLANK });
                self.covered = covered.saturating_sub(length);
                self.has_text |= self.is_word && length > 0;
                length
            }
        }
    }

    /// The mask for the first byte of `ahead`. Line breaks stay.
    fn step(&mut self, ahead: &[u8]) -> u8 {
        let role = self.lexer.step(ahead);
        if is_break(ahead[0]) {
            *self = Masker { lexer: self.lexer, ..Masker::default() };
            return ahead[0];
        }
        if role == Role::Opening && self.covered == 0 {
            (self.is_word, self.covered) = self.decide(&ahead[..line_end(ahead, 0)]);
        }
        let masked = match role {
            Role::Text if self.covered == 0 => {
                self.is_word = false;
                ahead[0]
            }
            _ if self.is_word => WORD,
            _ => BLANK,
        };
        self.covered = self.covered.saturating_sub(1);
        self.has_text |= !is_blank(masked);
        masked
    }

    /// For the action that starts `line`: whether it is a word, and how much goes with it.
    fn decide(self, line: &[u8]) -> (bool, usize) {
        let mut on_line = actions(line, usize::MAX);
        let first = on_line.next().unwrap_or(0..0);
        let action = &line[first.clone()];
        // The end of the actions and blanks that it starts.
        let mut run_end = skip(line, first.end, is_blank);
        while line[run_end..].starts_with(b"{{")
            && let Some(next) = on_line.next()
        {
            run_end = skip(line, next.end, is_blank);
        }
        let is_last =
            line.get(run_end).is_none_or(|&byte| byte == b'#' && is_blank(line[run_end - 1]));
        match (self.has_text, ActionRole::of(action) != ActionRole::Output) {
            (false, _) if is_last => (false, run_end),
            // What follows is not where its column suggests.
            (false, true) => (false, usize::MAX),
            (false, false) => (true, first.end),
            (true, true) => block_end(line).map_or((false, first.end), |end| (true, end)),
            (true, false) => {
                let starts_lines =
                    action.starts_with(b"{{-") || action.windows(7).any(|word| word == b"indent ");
                (!(is_last && starts_lines), first.end)
            }
        }
    }
}

/// Where the block that starts `line` ends, if that is on the line.
fn block_end(line: &[u8]) -> Option<usize> {
    let mut depth = 0;
    for action in actions(line, usize::MAX) {
        match ActionRole::of(&line[action.clone()]) {
            ActionRole::Open => depth += 1,
            _ if depth == 0 => return None,
            ActionRole::End if depth == 1 => return Some(action.end),
            ActionRole::End => depth -= 1,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use proptest::{
        collection::vec,
        prelude::*,
        sample::select,
        test_runner::{Config, RngSeed},
    };

    use super::*;

    const PIECES: &[&str] = &[
        "{{", "{{-", "}}", "{", "if a", "end", "b: ", "- ", " ", "\n", "\r\n", "\"", "`", "\\",
        "/*", "*/", "#",
    ];

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn passing_over_bytes_equals_stepping(pieces in vec(select(PIECES), 0..40)) {
            let text = pieces.concat().into_bytes();
            let (mut fast, mut slow, mut masked) = (Masker::default(), Masker::default(), text.clone());
            fast.run(&text, &mut masked, 0..text.len(), text.len());
            let stepped: Vec<_> = (0..text.len()).map(|at| slow.step(&text[at..])).collect();
            assert_eq!((masked, fast), (stepped, slow));

            let (mut lexer, mut roles) = (Lexer::default(), vec![Role::Text; text.len()]);
            for action in actions(&text, usize::MAX) {
                roles[action.clone()].fill(Role::Action);
                roles[action.start] = Role::Opening;
            }
            assert!((0..text.len()).map(|at| lexer.step(&text[at..])).eq(roles));
        }
    }
}
