//! NEON, on 64-bit Arm.

use std::arch::aarch64::*;

use super::{BLOCK, Isa, nibble_table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Neon> {
        cfg!(target_feature = "neon").then_some(Neon(()))
    }

    /// One bit for each byte of a block whose bytes are all ones or all zeros.
    #[inline(always)]
    fn bits(self, [a, b, c, d]: [uint8x16_t; 4]) -> u64 {
        // NEON has no instruction for this: give each byte its bit, then add neighbours.
        // SAFETY: `detect` found NEON.
        unsafe {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let ab = vpaddq_u8(vandq_u8(a, weights), vandq_u8(b, weights));
            let cd = vpaddq_u8(vandq_u8(c, weights), vandq_u8(d, weights));
            let all = vpaddq_u8(ab, cd);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(all, all)))
        }
    }

    /// All ones in the bytes of `part` that are in a [`nibble_table`].
    #[inline(always)]
    fn look_up(self, part: uint8x16_t, table: [u8; 16]) -> uint8x16_t {
        // SAFETY: `detect` found NEON, and the load reads the table's 16 bytes.
        unsafe {
            let nibbles = vandq_u8(part, vdupq_n_u8(15));
            vceqq_u8(vqtbl1q_u8(vld1q_u8(table.as_ptr()), nibbles), part)
        }
    }
}

impl Isa for Neon {
    type Block = [uint8x16_t; 4];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: `detect` found NEON, and the load reads the array's 64 bytes.
        let parts = unsafe { vld1q_u8_x4(bytes.as_ptr()) };
        [parts.0, parts.1, parts.2, parts.3]
    }

    #[inline(always)]
    fn any_of<const N: usize>(self, mut block: Self::Block, needles: [u8; N]) -> u64 {
        for part in &mut block {
            // SAFETY: `detect` found NEON.
            unsafe {
                let mut found = vdupq_n_u8(0);
                for needle in needles {
                    found = vorrq_u8(found, vceqq_u8(*part, vdupq_n_u8(needle)));
                }
                *part = found;
            }
        }
        self.bits(block)
    }

    #[inline(always)]
    fn at_most(self, mut block: Self::Block, max: u8) -> u64 {
        for part in &mut block {
            // SAFETY: `detect` found NEON.
            *part = unsafe { vcleq_u8(*part, vdupq_n_u8(max)) };
        }
        self.bits(block)
    }

    #[inline(always)]
    fn high(self, block: Self::Block) -> u64 {
        !self.at_most(block, 0x7f)
    }

    #[inline(always)]
    fn punctuation(self, mut block: Self::Block) -> u64 {
        for part in &mut block {
            let square = self.look_up(*part, const { nibble_table(b"[],:") });
            let curly = self.look_up(*part, const { nibble_table(b"{}") });
            // SAFETY: `detect` found NEON.
            *part = unsafe { vorrq_u8(square, curly) };
        }
        self.bits(block)
    }

    #[inline(always)]
    fn whitespace(self, mut block: Self::Block) -> u64 {
        for part in &mut block {
            *part = self.look_up(*part, const { nibble_table(b" \t\n\r") });
        }
        self.bits(block)
    }
}
