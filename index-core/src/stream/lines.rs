//! Lines and columns of a text that passes by.

use crate::{
    Kernel,
    simd::{BLOCK, Isa, Task, first_bits},
};

/// A place in a text, counted from 0. LF, CRLF and CR each end a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// How many lines come before it.
    pub line: usize,
    /// How many characters come before it in its line.
    pub column: usize,
}

/// The position after some text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counter {
    pub(super) position: Position,
    after_cr: bool,
}

impl Counter {
    pub(super) fn advance(&mut self, kernel: Kernel, text: &[u8]) {
        kernel.run(Count { counter: self, text });
    }
}

struct Count<'a> {
    counter: &'a mut Counter,
    text: &'a [u8],
}

impl Task for Count<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, isa: impl Isa) {
        let Count { counter, text } = self;
        let mut after_cr = u64::from(counter.after_cr);
        let mut lines = 0;
        for start in (0..text.len()).step_by(BLOCK) {
            let block = isa.load_padded(text, start, b' ');
            let returns = isa.equal(block, b'\r');
            lines += (returns | isa.equal(block, b'\n') & !(returns << 1 | after_cr)).count_ones()
                as usize;
            after_cr = returns >> 63;
        }
        let line_start = memchr::memrchr2(b'\n', b'\r', text).map(|at| at + 1);
        let mut column = if line_start.is_some() { 0 } else { counter.position.column };
        for start in (line_start.unwrap_or(0)..text.len()).step_by(BLOCK) {
            let block = isa.load_padded(text, start, b' ');
            let continuations = isa.high(block) & isa.at_most(block, 0xbf);
            column += (!continuations & first_bits(text.len() - start)).count_ones() as usize;
        }
        counter.position = Position { line: counter.position.line + lines, column };
        counter.after_cr = text.last().map_or(counter.after_cr, |&last| last == b'\r');
    }
}
