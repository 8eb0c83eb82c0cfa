//! The reference kernel, in plain Rust.

use super::{BLOCK, Isa};

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Isa for Portable {
    type Block = [u8; BLOCK];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        *bytes
    }

    #[inline(always)]
    fn any_of<const N: usize>(self, block: Self::Block, needles: [u8; N]) -> u64 {
        mask(block, |byte| needles.iter().fold(false, |found, &needle| found | (byte == needle)))
    }

    #[inline(always)]
    fn at_most(self, block: Self::Block, max: u8) -> u64 {
        mask(block, |byte| byte <= max)
    }

    #[inline(always)]
    fn high(self, block: Self::Block) -> u64 {
        mask(block, |byte| !byte.is_ascii())
    }
}

#[inline]
fn mask(block: [u8; BLOCK], test: impl Fn(u8) -> bool) -> u64 {
    /// Multiplying by this gathers the lowest bit of each of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags = block.map(|byte| u8::from(test(byte)));
    let words = flags.as_chunks().0.iter().rev();
    words.fold(0, |mask, &word| mask << 8 | u64::from_le_bytes(word).wrapping_mul(GATHER) >> 56)
}
