//! Packs a segment's nodes into IB, BP and TY.

use super::{Bits, Parens, Positions, positions::LOW_BITS};
use crate::{
    Kernel,
    simd::{BLOCK, Isa, Task},
};

const TYPE_BITS: usize = 2;

/// Nodes before packing, one entry for each in every list.
#[derive(Clone, Copy)]
pub(crate) struct Nodes<'a> {
    /// Non-decreasing.
    pub(crate) starts: &'a [i32],
    /// Counted from the segment's start. Each is at most one more than the one before.
    pub(crate) depths: &'a [i16],
    /// Two bits each; or none at all, where the text tells the types.
    pub(crate) types: &'a [u8],
}

/// IB, BP and TY in one allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Encoded {
    /// IB's low bits, IB's high bits, BP, TY.
    words: Box<[u64]>,
    len: u32,
    parens_at: u32,
    types_at: u32,
    /// Added to each position: the first may lie before the segment.
    bias: i32,
}

impl Encoded {
    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    #[inline]
    pub(crate) fn bias(&self) -> isize {
        self.bias as isize
    }

    #[inline]
    pub(crate) fn positions(&self) -> Positions<'_> {
        let len = self.len as usize;
        let (low, high) = self.words[..self.parens_at as usize].split_at(words(len * LOW_BITS));
        Positions { low: Bits(low), high: Bits(high), len }
    }

    #[inline]
    pub(crate) fn parens(&self) -> Parens<'_> {
        Parens(Bits(&self.words[self.parens_at as usize..self.types_at as usize]))
    }

    #[inline]
    pub(crate) fn type_of(&self, node: u32) -> u8 {
        Bits(&self.words[self.types_at as usize..]).field(node as usize, TYPE_BITS) as u8
    }

    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&*self.words)
    }
}

/// Holds the scratch space for packing.
#[derive(Debug, Default)]
pub(crate) struct Encoder {
    /// One byte for each bit: setting a bit is then a store that waits for no other.
    flags: Vec<u8>,
}

impl Encoder {
    pub(crate) fn encode(&mut self, kernel: Kernel, nodes: Nodes<'_>) -> Encoded {
        kernel.run(Encode { flags: &mut self.flags, nodes })
    }
}

struct Encode<'a> {
    flags: &'a mut Vec<u8>,
    nodes: Nodes<'a>,
}

impl Task for Encode<'_> {
    type Output = Encoded;

    #[inline(always)]
    fn run(self, isa: impl Isa) -> Encoded {
        let Encode { flags, nodes: Nodes { starts, depths, types } } = self;
        let len = starts.len();
        let bias = starts.first().map_or(0, |&first| first.min(0));
        let high_bit = |node: usize, start: i32| ((start - bias) as usize >> LOW_BITS) + node;
        let paren_bit = |node: usize, depth: i16| (2 * node).wrapping_sub(depth as usize);
        // Rank needs the zero that ends the last bucket.
        let high_words = starts.last().map_or(0, |&last| words(high_bit(len, last) + 1));
        let paren_words = depths.last().map_or(0, |&last| words(paren_bit(len - 1, last) + 1));
        let parens_at = words(len * LOW_BITS) + high_words;
        let types_at = parens_at + paren_words;

        flags.clear();
        flags.resize((high_words + paren_words) * BLOCK, 0);
        let (high, parens) = flags.split_at_mut(high_words * BLOCK);
        for (node, (&start, &depth)) in starts.iter().zip(depths).enumerate() {
            high[high_bit(node, start)] = 0x80;
            parens[paren_bit(node, depth)] = 0x80;
        }

        let mut out = Vec::with_capacity(types_at + words(types.len() * TYPE_BITS));
        pack::<_, 16>(&mut out, starts, |start| (start - bias) as u8 & 15);
        for block in flags.as_chunks().0 {
            out.push(isa.high(isa.load(block)));
        }
        pack::<_, 32>(&mut out, types, |code| code);
        Encoded {
            words: out.into_boxed_slice(),
            len: len as u32,
            parens_at: parens_at as u32,
            types_at: types_at as u32,
            bias,
        }
    }
}

fn words(bits: usize) -> usize {
    bits.div_ceil(64)
}

/// Appends `field` of each value, `PER_WORD` to a word.
#[inline(always)]
fn pack<T: Copy, const PER_WORD: usize>(out: &mut Vec<u64>, values: &[T], field: impl Fn(T) -> u8) {
    let width = 64 / PER_WORD;
    let word = |values: &[T]| {
        values
            .iter()
            .enumerate()
            .fold(0, |word, (i, &value)| word | u64::from(field(value)) << (i * width))
    };
    let (whole, rest) = values.as_chunks::<PER_WORD>();
    for values in whole {
        out.push(word(values));
    }
    if !rest.is_empty() {
        out.push(word(rest));
    }
}
