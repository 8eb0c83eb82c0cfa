//! The tokens of a text that passes by, in constant memory.
//!
//! The text of an unfinished token is held back until the token ends. Once that text has outgrown
//! the lookahead, the token is given in pieces.

use super::{Token, gaps::GapFiller, sink::Collector};
use crate::{
    Options,
    oracle::{Oracle, Window},
};

#[derive(Debug)]
pub(crate) struct TokenStream {
    collector: Collector,
    /// The text of the latest run's tokens, then the text that is held back.
    text: Vec<u8>,
    /// The offset of `text`, and that of the part that is held back.
    start: usize,
    held_from: usize,
}

impl TokenStream {
    pub(crate) fn new(options: Options) -> TokenStream {
        let collector = Collector::new(Oracle::new(options), 0);
        TokenStream { collector, text: Vec::new(), start: 0, held_from: 0 }
    }

    /// Drops the tokens of the last run, and finds those that `window` settles.
    pub(crate) fn run(&mut self, window: Window<'_>) {
        self.text.drain(..self.held_from - self.start);
        self.start = self.held_from;
        self.collector.reports.tokens.clear();

        let base = self.collector.offset;
        let is_finished = self.collector.run(window).finished;
        // A directive is reported whole, even if the run stops within it.
        let reports = &self.collector.reports;
        let reported_to = reports.trivia.map_or(reports.floor, |trivia| trivia.start);
        let (known_to, end) =
            (self.start + self.text.len(), self.collector.offset.max(reported_to));
        if end > known_to {
            self.text.extend_from_slice(&window.text[known_to - base..end - base]);
        }
        self.held_from = if is_finished { end } else { self.settle() };
    }

    /// The text of the latest run's tokens, and its offset.
    pub(crate) fn text(&self) -> (usize, &[u8]) {
        (self.start, &self.text[..self.held_from - self.start])
    }

    #[inline]
    pub(crate) fn tokens(&self) -> impl Iterator<Item = Token> {
        let Collector { oracle, reports, .. } = &self.collector;
        let (start, text) = self.text();
        let mut filler = GapFiller { next: 0, offset: start };
        std::iter::from_fn(move || filler.next(&reports.tokens, text, start, &oracle.options))
    }

    /// Cuts a piece from an unfinished token that has become long. Returns the offset up to which
    /// all tokens are known.
    fn settle(&mut self) -> usize {
        let Collector { oracle, offset: end, reports } = &mut self.collector;
        let lookahead = oracle.options.lookahead;
        let is_long = |start: usize| end.saturating_sub(start) > lookahead;
        let (unfinished, piece_end) = match (&mut reports.trivia, &mut reports.leaf) {
            (Some(trivia), _) => (trivia, *end),
            (None, Some(leaf)) if !reports.in_header => {
                // White space after the latest content may turn out not to be the scalar's.
                let content_end = end.saturating_add_signed(oracle.state.places()[0]);
                (leaf, if is_long(content_end) { *end } else { content_end })
            }
            _ => {
                // The gap goes on, but its whole lines are known. A final CR may be half a break.
                let from = reports.floor.max(self.start);
                let gap = &self.text[from - self.start..];
                let gap = gap.strip_suffix(b"\r").unwrap_or(gap);
                let lines = memchr::memrchr2(b'\n', b'\r', gap).map_or(0, |at| at + 1);
                let known = if gap.len() - lines > lookahead { gap.len() } else { lines };
                reports.floor = from + known;
                return reports.floor;
            }
        };
        if !is_long(unfinished.start) {
            return unfinished.start;
        }
        let piece = Token { end: piece_end, is_partial: true, ..*unfinished };
        unfinished.start = piece_end;
        reports.push(piece);
        if let Some(trivia) = &mut reports.trivia {
            // Its last piece is wanted even if it is empty.
            trivia.is_partial = true;
        }
        piece_end
    }
}
