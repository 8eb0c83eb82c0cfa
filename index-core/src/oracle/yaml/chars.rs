//! The characters that YAML forbids: most controls, and two non-characters.

use super::Machine;
use crate::{
    Kernel,
    bytes::char_end,
    fault::Fault,
    oracle::{At, Sink},
    simd::{BLOCK, Isa, Task, first_bits},
};

/// A length up to which `text` is printable ASCII. It may fall short by a block.
pub(super) fn printable_ascii_len(kernel: Kernel, text: &[u8]) -> usize {
    kernel.run(PrintableAscii(text))
}

/// The first forbidden character in `from..to`, or `to`.
pub(super) fn find_unprintable(kernel: Kernel, text: &[u8], from: usize, to: usize) -> usize {
    kernel.run(FindUnprintable { text, from, to })
}

impl<S: Sink> Machine<'_, S> {
    /// Reports the forbidden characters that the last step passed, the first of which is not
    /// before `from`. Returns where the next one is.
    pub(super) fn report_unprintable(&mut self, mut from: usize, in_quotes: bool) -> usize {
        loop {
            let at =
                find_unprintable(self.options.kernel, self.text, from, self.stop.max(self.pos));
            if at >= self.pos {
                return at;
            }
            from = at + 1;
            // Quotes may hold all that a JSON string may.
            if !in_quotes || self.text[at] < b' ' {
                let end = if self.text[at].is_ascii() { from } else { char_end(self.text, at) };
                self.problem(Fault::Unprintable, at as At..end as At);
            }
        }
    }
}

struct PrintableAscii<'a>(&'a [u8]);

impl Task for PrintableAscii<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, isa: impl Isa) -> usize {
        let mut len = 0;
        for block in self.0.as_chunks().0 {
            if !isa.is_printable_ascii(isa.load(block)) {
                break;
            }
            len += BLOCK;
        }
        len
    }
}

struct FindUnprintable<'a> {
    text: &'a [u8],
    from: usize,
    to: usize,
}

impl Task for FindUnprintable<'_> {
    type Output = usize;

    #[inline(always)]
    fn run(self, isa: impl Isa) -> usize {
        let FindUnprintable { text, from, to } = self;
        for start in (from..to).step_by(BLOCK) {
            let block = isa.load_padded(text, start, b' ');
            if isa.is_printable_ascii(block) {
                continue;
            }
            let controls = isa.at_most(block, 0x1f) & !isa.whitespace(block);
            let mut suspects =
                (controls | isa.any_of(block, [0x7f, 0xc2, 0xef])) & first_bits(to - start);
            while suspects != 0 {
                let at = start + suspects.trailing_zeros() as usize;
                if matches!(
                    text[at..],
                    [..=0x7f, ..] | [0xc2, 0x80..=0x84 | 0x86..=0x9f, ..] | [0xef, 0xbf, 0xbe | 0xbf, ..]
                ) {
                    return at;
                }
                suspects &= suspects - 1;
            }
        }
        to
    }
}
