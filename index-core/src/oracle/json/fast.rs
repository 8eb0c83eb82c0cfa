//! Stage two: takes the scanned tokens for as long as they are right.
//!
//! This finds no problems. It takes a scalar only when the token after it is right too, and stops
//! in the state that the general machine would have at the same place.

use super::{Machine, Mode, lex, scan::Scanner};
use crate::{
    bytes::{is_break, is_space, skip_back},
    oracle::{At, Frame, Leaf, MAX_DEPTH, Shape, Sink, Slot, conflict::Conflict},
    simd::{Isa, Task},
};

/// Why stage two stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pause {
    OutOfTokens,
    Unusual,
}

impl<S: Sink> Machine<'_, S> {
    #[inline]
    pub(super) fn fast_tokens(&mut self, scanner: &mut Scanner) {
        let state = &self.state;
        let ready = state.mode == Mode::Tokens
            && state.quiet == 0
            && state.conflict == Conflict::Outside
            && self.top().slot != Slot::Colon
            && !self.stack.is_empty();
        if ready {
            let kernel = self.options.kernel;
            kernel.run(FastTokens { machine: self, scanner });
        }
    }
}

struct FastTokens<'m, 'a, S> {
    machine: &'m mut Machine<'a, S>,
    scanner: &'m mut Scanner,
}

impl<S: Sink> Task for FastTokens<'_, '_, S> {
    type Output = ();

    #[inline(always)]
    fn run(self, isa: impl Isa) {
        let FastTokens { machine, scanner } = self;
        loop {
            let base = machine.pos;
            let text = &machine.text[base..];
            let (tokens, has_more) = scanner.scan(isa, text, machine.stop - base);
            let mut batch = Batch { text, base: base as At, tokens, top: machine.top() };
            let pause = batch.take_all(machine);
            machine.set_slot(batch.top.slot);
            let taken = tokens.len() - batch.tokens.len();
            if let Some(&last) = tokens[..taken].last() {
                // That is punctuation: a scalar is taken with the token after it.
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

struct Batch<'a> {
    text: &'a [u8],
    base: At,
    /// Those not yet taken.
    tokens: &'a [u16],
    /// The top frame, whose slot on the stack is out of date.
    top: Frame,
}

impl Batch<'_> {
    #[inline(always)]
    fn take_all<S: Sink>(&mut self, machine: &mut Machine<'_, S>) -> Pause {
        loop {
            let step = match (self.top.slot, self.top.shape) {
                (Slot::Done, _) => self.separator(machine),
                (Slot::Entry | Slot::Key, Shape::FlowMapping) => self.member(machine),
                _ => self.value(machine),
            };
            if let Err(pause) = step {
                return pause;
            }
        }
    }

    /// The `nth` token that is not yet taken: where it is, and its first byte.
    #[inline(always)]
    fn token(&self, nth: usize) -> Result<(usize, u8), Pause> {
        let at = usize::from(*self.tokens.get(nth).ok_or(Pause::OutOfTokens)?);
        Ok((at, *self.text.get(at).ok_or(Pause::OutOfTokens)?))
    }

    #[inline(always)]
    fn take(&mut self, count: usize, slot: Slot) {
        self.tokens = self.tokens.get(count..).unwrap_or_default();
        self.top.slot = slot;
    }

    #[inline(always)]
    fn leaf<S: Sink>(&self, sink: &mut S, is_key: bool, at: usize, next: usize) {
        sink.leaf(Leaf::InFlow, is_key, self.base + at as At, self.base + at as At);
        if S::NEEDS_ENDS {
            sink.end_leaf(self.base + skip_back(self.text, at, next, is_space) as At);
        }
    }

    #[inline(always)]
    fn member<S: Sink>(&mut self, machine: &mut Machine<'_, S>) -> Result<(), Pause> {
        match self.token(0)? {
            (at, b'"') => {
                let (colon, b':') = self.token(1)? else { return Err(Pause::Unusual) };
                self.leaf(machine.sink, true, at, colon);
                self.take(2, Slot::Value);
                self.value(machine)
            }
            (at, b'}') if self.top.slot == Slot::Entry => self.close(machine, at),
            _ => Err(Pause::Unusual),
        }
    }

    #[inline(always)]
    fn value<S: Sink>(&mut self, machine: &mut Machine<'_, S>) -> Result<(), Pause> {
        let (at, first) = self.token(0)?;
        match first {
            b'{' => return self.open(machine, at, Shape::FlowMapping),
            b'[' => return self.open(machine, at, Shape::FlowSequence),
            b']' if self.top.slot == Slot::Entry => return self.close(machine, at),
            _ => {}
        }
        let (next, after) = self.token(1)?;
        if first != b'"' {
            let length = lex::valid_word(&self.text[at..]).ok_or(Pause::Unusual)?;
            let is_whole = at + length == next || is_space(self.text[at + length]);
            if !is_whole || machine.exhausts_lookahead(length) {
                return Err(Pause::Unusual);
            }
        }
        if after == b',' && self.top.shape != Shape::Document {
            self.leaf(machine.sink, false, at, next);
            self.take(2, self.slot_after_comma());
            Ok(())
        } else if self.may_close(machine, after) {
            self.leaf(machine.sink, false, at, next);
            self.take(1, Slot::Done);
            self.close(machine, next)
        } else {
            Err(Pause::Unusual)
        }
    }

    #[inline(always)]
    fn separator<S: Sink>(&mut self, machine: &mut Machine<'_, S>) -> Result<(), Pause> {
        match self.token(0)? {
            _ if self.top.shape == Shape::Document => self.next_line(machine),
            (_, b',') => {
                self.take(1, self.slot_after_comma());
                Ok(())
            }
            (at, byte) if self.may_close(machine, byte) => self.close(machine, at),
            _ => Err(Pause::Unusual),
        }
    }

    #[inline(always)]
    fn slot_after_comma(&self) -> Slot {
        if self.top.shape == Shape::FlowMapping { Slot::Key } else { Slot::Value }
    }

    /// The root's closer is left to the general machine, which looks at what follows it.
    #[inline(always)]
    fn may_close<S: Sink>(&self, machine: &Machine<'_, S>, byte: u8) -> bool {
        let lowest = if machine.reads_lines() { 1 } else { 2 };
        char::from(byte) == self.top.shape.closer() && machine.stack.len() > lowest
    }

    #[inline(always)]
    fn open<S: Sink>(
        &mut self,
        machine: &mut Machine<'_, S>,
        at: usize,
        shape: Shape,
    ) -> Result<(), Pause> {
        if machine.stack.len() >= MAX_DEPTH {
            return Err(Pause::Unusual);
        }
        let at = self.base + at as At;
        machine.sink.open(shape, false, at, at);
        machine.set_slot(Slot::Done);
        machine.stack.push(Frame::new(shape, Slot::Entry, -1));
        self.top.shape = shape;
        self.take(1, Slot::Entry);
        Ok(())
    }

    #[inline(always)]
    fn close<S: Sink>(&mut self, machine: &mut Machine<'_, S>, at: usize) -> Result<(), Pause> {
        if !self.may_close(machine, self.text[at]) {
            return Err(Pause::Unusual);
        }
        machine.sink.close(self.top.shape, self.base + at as At + 1);
        machine.stack.pop();
        self.top.shape = machine.top().shape;
        self.take(1, Slot::Done);
        Ok(())
    }

    /// In JSON Lines, goes from the end of one collection into the next line's.
    #[inline(always)]
    fn next_line<S: Sink>(&mut self, machine: &mut Machine<'_, S>) -> Result<(), Pause> {
        let (end, _) = self.token(0)?;
        let mut breaks = 0;
        while is_break(self.token(breaks)?.1) {
            breaks += 1;
        }
        let (at, shape) = match self.token(breaks)? {
            (at, b'{') if breaks > 0 => (at, Shape::FlowMapping),
            (at, b'[') if breaks > 0 => (at, Shape::FlowSequence),
            _ => return Err(Pause::Unusual),
        };
        let content_end = skip_back(self.text, 0, end, is_space);
        let last_end =
            if content_end == 0 { machine.state.last_end } else { self.base + content_end as At };
        machine.sink.close(Shape::Document, last_end);
        machine.sink.open(Shape::Document, false, self.base + at as At, self.base + at as At);
        self.take(breaks, Slot::Value);
        self.open(machine, at, shape)
    }
}
