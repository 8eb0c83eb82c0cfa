//! Puts a word, or blanks, in place of each action: whichever it likelier renders to.

use std::ops::Range;

use super::{
    ActionRole, TemplateDialect,
    dialect::is_name_byte,
    lex::{Lexer, Role, actions},
};
use crate::bytes::{is_blank, is_break, line_end, skip};

const BLANK: u8 = b' ';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Masker {
    lexer: Lexer,
    is_json: bool,
    /// Whether the masked line has had anything but blanks.
    has_text: bool,
    /// Whether the latest decision was for a word.
    is_word: bool,
    /// How many more bytes that decision covers, text among them.
    covered: usize,
}

impl Masker {
    pub(super) fn new(dialect: TemplateDialect, is_json: bool) -> Masker {
        Masker { lexer: Lexer::new(dialect), is_json, has_text: false, is_word: false, covered: 0 }
    }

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
                masked[..length].fill(self.mask());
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
            (self.has_text, self.is_word, self.covered) = (false, false, 0);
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
            _ => self.mask(),
        };
        self.covered = self.covered.saturating_sub(1);
        self.has_text |= !is_blank(masked);
        masked
    }

    /// Digits are the one word that JSON takes both within a string and as a value.
    fn mask(self) -> u8 {
        match (self.is_word, self.is_json) {
            (false, _) => BLANK,
            (true, false) => b'x',
            (true, true) => b'1',
        }
    }

    /// For the action that starts `line`: whether it is a word, and how much goes with it.
    fn decide(self, line: &[u8]) -> (bool, usize) {
        let dialect = self.lexer.dialect;
        let mut on_line = actions(dialect, line, usize::MAX);
        let first = on_line.next().unwrap_or(0..0);
        let action = &line[first.clone()];
        let is_control = dialect.role(action) != ActionRole::Output;
        if self.is_json {
            return (!is_control, first.end);
        }
        // The end of the actions and blanks that it starts.
        let mut run_end = skip(line, first.end, is_blank);
        while line.get(run_end).is_some_and(|byte| dialect.lexicon().first_bytes.contains(byte))
            && let Some(next) = on_line.next().filter(|next| next.start == run_end)
        {
            run_end = skip(line, next.end, is_blank);
        }
        let is_last =
            line.get(run_end).is_none_or(|&byte| byte == b'#' && is_blank(line[run_end - 1]));
        match (self.has_text, is_control) {
            (false, _) if is_last => (false, run_end),
            // What follows is not where its column suggests.
            (false, true) => (false, usize::MAX),
            (false, false) => (true, first.end),
            (true, true) => block_end(dialect, line).map_or((false, first.end), |end| (true, end)),
            (true, false) => (!(is_last && starts_lines(action)), first.end),
        }
    }
}

/// Whether the output of `action` is likely to start on a new line.
fn starts_lines(action: &[u8]) -> bool {
    let mut words = action.split(|&byte| !is_name_byte(byte) && !b".$".contains(&byte));
    action.starts_with(b"{{-") || words.any(|word| word == b"indent" || word == b"nindent")
}

/// Where the block that starts `line` ends, if that is on the line.
fn block_end(dialect: TemplateDialect, line: &[u8]) -> Option<usize> {
    let mut depth = 0;
    for action in actions(dialect, line, usize::MAX) {
        match dialect.role(&line[action.clone()]) {
            ActionRole::Open | ActionRole::Define => depth += 1,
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
        "/*", "*/", "#", "{%", "%}", "raw", "endraw", "<%", "%>", "${", "}", "@a@", "{{!--", "--",
    ];
    const DIALECTS: &[TemplateDialect] = {
        use TemplateDialect::*;
        &[Go, Jinja, Erb, Handlebars, Placeholders]
    };

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn passing_over_bytes_equals_stepping(pieces in vec(select(PIECES), 0..40), dialect in select(DIALECTS), is_json: bool) {
            let text = pieces.concat().into_bytes();
            let (mut fast, mut slow, mut masked) = (Masker::new(dialect, is_json), Masker::new(dialect, is_json), text.clone());
            fast.run(&text, &mut masked, 0..text.len(), text.len());
            let stepped: Vec<_> = (0..text.len()).map(|at| slow.step(&text[at..])).collect();
            assert_eq!((masked, fast), (stepped, slow));

            let (mut lexer, mut roles) = (Lexer::new(dialect), vec![Role::Text; text.len()]);
            for action in actions(dialect, &text, usize::MAX) {
                roles[action.clone()].fill(Role::Action);
                roles[action.start] = Role::Opening;
            }
            assert!((0..text.len()).map(|at| lexer.step(&text[at..])).eq(roles));
        }
    }
}
