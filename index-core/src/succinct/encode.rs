//! Packs a segment's nodes into IB, BP and TY.

use super::{Bits, Parens, Positions, positions::LOW_BITS};
use crate::{
    Kernel,
    simd::{BLOCK, GROUP, Isa, Task},
};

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
    /// IB's low bits, IB's high bits, BP, TY's low bits, and TY's high bits unless all are zero.
    words: Box<[u64]>,
    len: u32,
    parens_at: u32,
    types_at: u32,
    /// Added to each position: the first may lie before the segment.
    bias: i32,
}

impl Encoded {
    pub(crate) fn new(kernel: Kernel, nodes: Nodes<'_>) -> Encoded {
        kernel.run(nodes)
    }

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
        let (planes, node) = (Bits(&self.words[self.types_at as usize..]), node as usize);
        u8::from(planes.get(node)) | u8::from(planes.get(64 * words(self.len as usize) + node)) << 1
    }

    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&*self.words)
    }
}

impl Task for Nodes<'_> {
    type Output = Encoded;

    #[inline(always)]
    fn run(self, isa: impl Isa) -> Encoded {
        let Nodes { starts, depths, types } = self;
        let len = starts.len();
        let bias = starts.first().map_or(0, |&first| first.min(0));
        let high_bit = |node: u32, start: i32| ((start - bias) as u32 >> LOW_BITS) + node;
        let paren_bit = |node: u32, depth: i16| (2 * node).wrapping_sub(depth as u32);
        // Rank needs the zero that ends the last bucket.
        let high_words =
            starts.last().map_or(0, |&last| words(high_bit(len as u32, last) as usize + 1));
        let paren_words =
            depths.last().map_or(0, |&last| words(paren_bit(len as u32 - 1, last) as usize + 1));
        let high_at = words(len * LOW_BITS);
        let (parens_at, types_at) = (high_at + high_words, high_at + high_words + paren_words);
        let planes = 1 + usize::from(types.iter().fold(0, |any, code| any | code) > 1);

        let mut out = vec![0; types_at + planes * words(types.len())].into_boxed_slice();
        pack_low_bits(isa, &mut out[..high_at], starts, bias);
        set_bits(isa, &mut out[high_at..parens_at], starts, high_bit);
        set_bits(isa, &mut out[parens_at..types_at], depths, paren_bit);
        for (number, word) in out[types_at..].iter_mut().enumerate() {
            let (plane, block) =
                (number / words(len), isa.load_padded(types, number % words(len) * BLOCK, 0));
            *word = isa.any_of(block, [1 << plane, 3]);
        }
        Encoded {
            words: out,
            len: len as u32,
            parens_at: parens_at as u32,
            types_at: types_at as u32,
            bias,
        }
    }
}

#[inline]
fn words(bits: usize) -> usize {
    bits.div_ceil(64)
}

#[inline(always)]
fn pack_low_bits(isa: impl Isa, out: &mut [u64], starts: &[i32], bias: i32) {
    let (groups, rest) = starts.as_chunks::<GROUP>();
    let mut last = [bias; GROUP];
    last[..rest.len()].copy_from_slice(rest);
    for (out, group) in out.iter_mut().zip(groups.iter().chain([&last])) {
        *out = isa.pack_nibbles(std::array::from_fn(|i| (group[i] - bias) as u32));
    }
}

/// Sets the bit that `bit` gives for each node's number and value. Those must increase.
#[inline(always)]
fn set_bits<T: Copy>(isa: impl Isa, out: &mut [u64], values: &[T], bit: impl Fn(u32, T) -> u32) {
    let set_each = |out: &mut [u64], first: u32, values: &[T]| {
        for (node, &value) in (first..).zip(values) {
            out[bit(node, value) as usize / 64] |= 1 << (bit(node, value) % 64);
        }
    };
    let (groups, rest) = values.as_chunks::<GROUP>();
    let mut nodes: [u32; GROUP] = std::array::from_fn(|i| i as u32);
    for group in groups {
        let bits: [u32; GROUP] = std::array::from_fn(|i| bit(nodes[i], group[i]));
        let (first, last) = (bits[0], bits[GROUP - 1]);
        if last - first < 64 {
            let word = isa.scatter_bits(bits);
            let in_first = word & u64::MAX << (first % 64);
            out[first as usize / 64] |= in_first;
            out[last as usize / 64] |= word ^ in_first;
        } else {
            set_each(out, nodes[0], group);
        }
        nodes = std::array::from_fn(|i| nodes[i] + GROUP as u32);
    }
    set_each(out, nodes[0], rest);
}
