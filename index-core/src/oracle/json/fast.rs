//! The second stage of the JSON fast path: checks the order of the scanned tokens, and reports
//! nodes.
//!
//! It reads only the first byte of each token, and the whole of a number or literal. It reports no
//! problems. At a token that does not fit, or a comment, it stops in the state that the general
//! machine would have at the same place.
//!
//! A scalar is taken only together with the punctuation after it. In `["a" "b"]` the fast path
//! stops before `"a"`, because the general machine may find that the closing quote is the mistake.

use super::{
    Machine, Mode, lex,
    scan::{MAX_SPAN, Scanner, SpanText},
};
use crate::{
    TokenKind,
    bytes::{is_break, is_space, skip_back},
    oracle::{At, Frame, Leaf, MAX_DEPTH, NodeSink, Shape, Sink, Slot, conflict::Conflict},
    simd::{Isa, Task},
};

/// Why stage two stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pause {
    OutOfTokens,
    Unusual,
}

type Step = Result<(), Pause>;

impl<S: Sink> Machine<'_, S> {
    #[inline]
    pub(super) fn fast_tokens(&mut self, scanner: &mut Scanner<'_>) {
        let state = &self.state;
        let ready = state.mode == Mode::Tokens
            && state.suppress == 0
            && state.conflict == Conflict::Outside
            && self.top().slot != Slot::Colon
            && !self.stack.is_empty()
            // An index needs the end of each leaf of a template, which only the general machine gives.
            && self.options.template.is_none();
        if ready {
            let kernel = self.options.kernel;
            kernel.run(FastTokens { machine: self, scanner });
        }
    }
}

struct FastTokens<'m, 'a, 's, S> {
    machine: &'m mut Machine<'a, S>,
    scanner: &'m mut Scanner<'s>,
}

impl<S: Sink> Task for FastTokens<'_, '_, '_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, isa: impl Isa) {
        let FastTokens { machine, scanner } = self;
        let reads_lines = machine.reads_lines();
        loop {
            let base = machine.pos;
            let (text, tokens, has_more) =
                scanner.scan(isa, &machine.text[base..], machine.stop - base);
            let top = machine.top();
            let mut parser = SpanParser {
                text,
                base: base as At,
                tokens,
                // Only a line's root opens two nodes, and a line break is a token too.
                nodes: machine.sink.nodes(tokens.len()),
                room: (MAX_DEPTH.saturating_sub(machine.stack.len())).min(MAX_PENDING),
                stack: machine.stack,
                pending: 1,
                shape: top.shape,
                slot: top.slot,
                reads_lines,
                longest_word: machine.options.lookahead - 1,
                last_end: machine.state.last_end,
            };
            let pause = parser.take_all::<S>();
            let taken = tokens.len() - parser.finish();
            if let Some(&last) = tokens[..taken].last() {
                // The last token is one byte long, since a scalar is taken with the one after it.
                machine.pos += usize::from(last) + 1;
                machine.state.mid_line = true;
                machine.state.last_end = machine.here();
            }
            if pause == Pause::Unusual {
                return scanner.narrow();
            }
            if !has_more || !(scanner.widen() || taken > 0) {
                return;
            }
        }
    }
}

/// How many collections fit into [`SpanParser::pending`].
const MAX_PENDING: usize = 62;

/// Holds by value all that changes with each token, so that it can stay in registers.
struct SpanParser<'a, N> {
    text: &'a SpanText,
    base: At,
    /// The offsets of the tokens that have not been taken yet.
    tokens: &'a [u16],
    nodes: N,
    stack: &'a mut Vec<Frame>,
    /// The collections opened in this span, which are not on the stack yet. Below a leading one
    /// there is a bit for each, set for an object; the innermost is the lowest.
    pending: u64,
    /// How many collections `pending` may hold.
    room: usize,
    /// The shape and the open slot of the innermost collection.
    shape: Shape,
    slot: Slot,
    reads_lines: bool,
    longest_word: usize,
    /// The end of the last token before the span.
    last_end: At,
}

impl<N: NodeSink> SpanParser<'_, N> {
    #[inline(always)]
    fn take_all<S: Sink>(&mut self) -> Pause {
        loop {
            let step = match (self.slot, self.shape) {
                (Slot::Done, _) => self.separator(),
                (Slot::Entry | Slot::Key, Shape::FlowMapping) => self.member::<S>(),
                _ => self.value::<S>(),
            };
            if let Err(pause) = step {
                return pause;
            }
        }
    }

    /// Brings the stack up to date, and returns how many tokens are left.
    #[inline(always)]
    fn finish(self) -> usize {
        let SpanParser { stack, pending, slot, tokens, .. } = self;
        for level in (0..pending.ilog2()).rev() {
            stack.last_mut().into_iter().for_each(|outer| outer.slot = Slot::Done);
            stack.push(Frame::new(shape_of(pending >> level), Slot::Done, -1));
        }
        stack.last_mut().into_iter().for_each(|top| top.slot = slot);
        tokens.len()
    }

    /// The `nth` token that is not yet taken: where it is, and its first byte.
    #[inline(always)]
    fn token(&self, nth: usize) -> Result<(usize, u8), Pause> {
        let at = usize::from(*self.tokens.get(nth).ok_or(Pause::OutOfTokens)?) % MAX_SPAN;
        Ok((at, self.text[at]))
    }

    #[inline(always)]
    fn take(&mut self, count: usize, slot: Slot) {
        self.tokens = self.tokens.get(count..).unwrap_or_default();
        self.slot = slot;
    }

    #[inline(always)]
    fn leaf<S: Sink>(&mut self, is_key: bool, at: usize, next: usize) {
        self.nodes.leaf(Leaf::InFlow, is_key, self.base + at as At, self.base + at as At);
        if S::NEEDS_ENDS {
            self.nodes.end_leaf(self.base + skip_back(self.text, at, next, is_space) as At);
        }
    }

    #[inline(always)]
    fn punctuation(&mut self, kind: TokenKind, at: usize) {
        self.nodes.token(kind, self.base + at as At..self.base + at as At + 1);
    }

    #[inline(always)]
    fn member<S: Sink>(&mut self) -> Step {
        match self.token(0)? {
            (at, b'"') => {
                let (colon, b':') = self.token(1)? else { return Err(Pause::Unusual) };
                self.leaf::<S>(true, at, colon);
                self.punctuation(TokenKind::Colon, colon);
                self.take(2, Slot::Value);
                self.value::<S>()
            }
            (at, b'}') if self.slot == Slot::Entry && self.may_close(b'}') => self.close(at),
            _ => Err(Pause::Unusual),
        }
    }

    #[inline(always)]
    fn value<S: Sink>(&mut self) -> Step {
        let (at, first) = self.token(0)?;
        match first {
            b'"' => {}
            b'{' => return self.open(at, Shape::FlowMapping),
            b'[' => return self.open(at, Shape::FlowSequence),
            b']' if self.slot == Slot::Entry && self.may_close(b']') => return self.close(at),
            _ if self.is_word(at, self.token(1)?.0) => {}
            _ => return Err(Pause::Unusual),
        }
        let (next, after) = self.token(1)?;
        if after == b',' && self.shape != Shape::Document {
            self.leaf::<S>(false, at, next);
            self.punctuation(TokenKind::Comma, next);
            self.take(2, self.slot_after_comma());
            Ok(())
        } else if self.may_close(after) {
            self.leaf::<S>(false, at, next);
            self.take(1, Slot::Done);
            self.close(next)
        } else {
            Err(Pause::Unusual)
        }
    }

    /// Whether a number or a literal fills the text from `at` to the token at `next`.
    #[inline(always)]
    fn is_word(&self, at: usize, next: usize) -> bool {
        let is_whole = |length: usize| {
            length <= self.longest_word
                && (at + length == next || is_space(self.text[(at + length) % MAX_SPAN]))
        };
        // Most are whole numbers. Their digits are counted without waiting for `next`.
        let digits = self.text[at..].first_chunk().map_or(0, crate::simd::leading_digits);
        if digits > 0 && self.text[at] != b'0' && is_whole(digits) {
            return true;
        }
        lex::valid_word(&self.text[at..]).is_some_and(is_whole)
    }

    #[inline(always)]
    fn separator(&mut self) -> Step {
        match self.token(0)? {
            _ if self.shape == Shape::Document => self.next_line(),
            (at, b',') => {
                self.punctuation(TokenKind::Comma, at);
                self.take(1, self.slot_after_comma());
                Ok(())
            }
            (at, byte) if self.may_close(byte) => self.close(at),
            _ => Err(Pause::Unusual),
        }
    }

    #[inline(always)]
    fn slot_after_comma(&self) -> Slot {
        if self.shape == Shape::FlowMapping { Slot::Key } else { Slot::Value }
    }

    /// The root's closer is left to the general machine, which looks at what follows it.
    #[inline(always)]
    fn may_close(&self, byte: u8) -> bool {
        let is_inner =
            || self.stack.len() + self.pending.ilog2() as usize + usize::from(self.reads_lines) > 2;
        char::from(byte) == self.shape.closer() && (self.pending > 3 || is_inner())
    }

    #[inline(always)]
    fn open(&mut self, at: usize, shape: Shape) -> Step {
        if self.pending >> self.room != 0 {
            return Err(Pause::Unusual);
        }
        self.nodes.open(shape, false, self.base + at as At, self.base + at as At);
        self.punctuation(TokenKind::OpeningBracket, at);
        (self.pending, self.shape) =
            (self.pending << 1 | u64::from(shape == Shape::FlowMapping), shape);
        self.take(1, Slot::Entry);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, at: usize) -> Step {
        self.punctuation(TokenKind::ClosingBracket, at);
        self.nodes.close(self.shape, self.base + at as At + 1);
        if self.pending > 1 {
            self.pending >>= 1;
        } else {
            self.stack.pop();
        }
        self.shape = if self.pending > 1 {
            shape_of(self.pending)
        } else {
            self.stack.last().map_or(Shape::Document, |top| top.shape)
        };
        self.take(1, Slot::Done);
        Ok(())
    }

    /// In JSON Lines, goes from the end of one collection into the next line's.
    #[inline(always)]
    fn next_line(&mut self) -> Step {
        let (end, _) = self.token(0)?;
        let mut breaks = 0;
        while is_break(self.token(breaks)?.1) {
            breaks += 1;
        }
        let (at, shape) = match self.token(breaks)? {
            (at, b'{') if breaks > 0 && self.room > 0 => (at, Shape::FlowMapping),
            (at, b'[') if breaks > 0 && self.room > 0 => (at, Shape::FlowSequence),
            _ => return Err(Pause::Unusual),
        };
        self.nodes.reached(self.base + end as At);
        let content_end = skip_back(self.text, 0, end, is_space);
        self.nodes.close(
            Shape::Document,
            if content_end == 0 { self.last_end } else { self.base + content_end as At },
        );
        self.nodes.open(Shape::Document, false, self.base + at as At, self.base + at as At);
        self.take(breaks, Slot::Value);
        self.open(at, shape)
    }
}

/// The collection in the lowest bit.
#[inline(always)]
fn shape_of(bits: u64) -> Shape {
    if bits & 1 == 1 { Shape::FlowMapping } else { Shape::FlowSequence }
}
