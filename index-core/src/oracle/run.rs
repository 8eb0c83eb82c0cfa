//! One run of an oracle over one window: the part that all languages share.

use std::ops::Range;

use super::{At, Frame, MAX_DEPTH, Mark, Shape, Sink, Slot};
use crate::{
    Options, TokenKind,
    bytes::{after_break, byte_at, char_end, is_continuation, line_end},
    fault::Fault,
};

/// The text for one run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window<'a> {
    /// Starts where the last run ended.
    pub(crate) text: &'a [u8],
    /// Where to suspend, which is never inside a character. Unless the window is the last, each
    /// offset before the stop is followed, within `text`, by a whole line break or by the full
    /// lookahead.
    pub(crate) stop: usize,
    /// Whether the end of `text` is the end of the input.
    pub(crate) last: bool,
}

/// A stop for a window: the start of a line within `snap` bytes after `size`, or else the first
/// place from `size` on that splits neither a character nor a CRLF.
pub(crate) fn stop_near(text: &[u8], size: usize, snap: usize) -> usize {
    if size + snap >= text.len() {
        return text.len();
    }
    match line_end(&text[..size + snap], size) {
        end if end < size + snap => after_break(text, end),
        _ if size > 0 && is_continuation(text[size]) => char_end(text, size - 1),
        _ if size > 0 && text[size - 1] == b'\r' => after_break(text, size - 1),
        _ => size,
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub(crate) consumed: usize,
    /// How much of the window is known to be ASCII, and so to be valid UTF-8.
    pub(crate) ascii_len: usize,
    /// How far the oracle read when it looked beyond the line that it was on.
    pub(crate) peeked: usize,
    /// Whether it recovered from a problem, and so may have read frames below the top.
    pub(crate) recovered: bool,
    /// Whether it reached the end of the input and closed every node.
    pub(crate) finished: bool,
}

/// A step needs text from beyond the window, and has changed nothing.
#[derive(Debug)]
pub(crate) struct NeedMoreText;

/// Each language adds its steps to `Run` with its own state `T`.
pub(crate) struct Run<'a, S, T> {
    pub(super) state: T,
    pub(super) text: &'a [u8],
    pub(super) stop: usize,
    pub(super) pos: usize,
    pub(super) options: Options,
    pub(super) stack: &'a mut Vec<Frame>,
    pub(super) sink: &'a mut S,
    pub(super) recovered: bool,
    last: bool,
    peeked: usize,
}

impl<'a, S: Sink, T> Run<'a, S, T> {
    pub(super) fn new(
        window: Window<'a>,
        options: Options,
        state: T,
        stack: &'a mut Vec<Frame>,
        sink: &'a mut S,
    ) -> Self {
        let Window { text, stop, last } = window;
        Run { state, text, stop, last, pos: 0, options, stack, sink, recovered: false, peeked: 0 }
    }

    /// The current byte.
    #[inline(always)]
    pub(super) fn byte(&self) -> u8 {
        byte_at(self.text, self.pos)
    }

    #[inline(always)]
    pub(super) fn here(&self) -> At {
        self.pos as At
    }

    /// The innermost open node. Between documents it is a stand-in that expects nothing.
    #[inline(always)]
    pub(super) fn top(&self) -> Frame {
        self.stack.last().copied().unwrap_or(Frame::new(Shape::Document, Slot::Done, -1))
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: Slot) {
        if let Some(top) = self.stack.last_mut() {
            top.slot = slot;
        }
    }

    /// Fills the top frame's open slot with a node. Returns true if that node is a key.
    #[inline(always)]
    pub(super) fn take_slot(&mut self) -> bool {
        self.stack.last_mut().is_some_and(Frame::take_slot)
    }

    /// Whether more collections are open than the limit allows.
    pub(super) fn too_deep(&self) -> bool {
        self.stack.len() > MAX_DEPTH + 1
    }

    /// The current character.
    pub(super) fn char_range(&self) -> Range<At> {
        self.here()..char_end(self.text, self.pos) as At
    }

    /// The text ahead, for reading no further than the end of the current line.
    #[inline(always)]
    pub(super) fn line(&self) -> &'a [u8] {
        &self.text[self.pos..self.text.len().min(self.pos + self.options.lookahead)]
    }

    /// Whether `length` bytes from here reach the end of the lookahead.
    #[inline(always)]
    pub(super) fn exhausts_lookahead(&self, length: usize) -> bool {
        length >= self.options.lookahead
    }

    /// Decides something from the text ahead, across lines. `decide` is told whether that text
    /// ends with the input, and returns its answer and the offset of the last byte that it read.
    pub(super) fn peek<A>(
        &mut self,
        decide: impl FnOnce(&[u8], bool) -> (A, usize),
    ) -> Result<A, NeedMoreText> {
        let ahead = self.line();
        let short = !self.exhausts_lookahead(ahead.len());
        let (answer, read) = decide(ahead, short && self.last);
        if short && !self.last && read >= ahead.len() {
            return Err(NeedMoreText);
        }
        self.peeked = self.peeked.max(self.pos + read.min(ahead.len()) + 1);
        Ok(answer)
    }

    /// Whether the whole input has been read.
    pub(super) fn at_end(&self) -> bool {
        self.last && self.pos == self.text.len()
    }

    pub(super) fn problem(&mut self, fault: Fault, range: Range<At>) {
        self.recovered = true;
        self.sink.mark(Mark::Problem(fault), range);
    }

    /// Records a mark that has no extent.
    pub(super) fn note(&mut self, mark: Mark, at: At) {
        self.recovered |= matches!(mark, Mark::ProblemAtCollection(_) | Mark::ProblemAtLeaf(_));
        self.sink.mark(mark, at..at);
    }

    /// Notes the first line of the comment that starts at `at`, for a sink that takes events.
    #[inline(always)]
    pub(super) fn comment(&mut self, at: usize) {
        if S::NEEDS_ENDS && !S::NEEDS_TOKENS {
            let end = line_end(&self.text[..self.text.len().min(at + self.options.lookahead)], at);
            self.sink.mark(Mark::Comment, at as At..end as At);
        }
    }

    /// Reports the `length` bytes from here as a token.
    #[inline(always)]
    pub(super) fn report_token(&mut self, kind: TokenKind, length: usize) {
        self.sink.token(kind, self.here()..self.here() + length as At);
    }

    /// Marks the start of text that is skipped.
    pub(super) fn mark_skipped(&mut self) {
        self.note(Mark::SkippedText, self.here());
    }

    pub(super) fn token_too_long(&self) -> Fault {
        Fault::TokenTooLong { limit: self.options.lookahead as u16 }
    }

    /// Consumes the window without reading it.
    pub(super) fn idle(mut self) -> Outcome {
        self.pos = self.stop;
        self.outcome()
    }

    pub(super) fn outcome(&self) -> Outcome {
        Outcome {
            consumed: self.pos,
            ascii_len: 0,
            peeked: self.peeked,
            recovered: self.recovered,
            finished: self.at_end(),
        }
    }
}
