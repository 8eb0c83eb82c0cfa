//! SSE2, which every x86-64 processor has.

use std::arch::x86_64::*;

use super::{BLOCK, Isa};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sse2;

impl Isa for Sse2 {
    type Block = [__m128i; 4];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: both types are 64 bytes, and any bits are valid in either.
        unsafe { std::mem::transmute(*bytes) }
    }

    #[inline(always)]
    fn any_of<const N: usize>(self, mut block: Self::Block, needles: [u8; N]) -> u64 {
        for part in &mut block {
            // SAFETY: SSE2 is part of x86-64.
            unsafe {
                let mut found = _mm_setzero_si128();
                for needle in needles {
                    found = _mm_or_si128(found, _mm_cmpeq_epi8(*part, _mm_set1_epi8(needle as i8)));
                }
                *part = found;
            }
        }
        self.high(block)
    }

    #[inline(always)]
    fn at_most(self, mut block: Self::Block, max: u8) -> u64 {
        for part in &mut block {
            // SAFETY: SSE2 is part of x86-64.
            *part = unsafe { _mm_cmpeq_epi8(_mm_min_epu8(*part, _mm_set1_epi8(max as i8)), *part) };
        }
        self.high(block)
    }

    #[inline(always)]
    fn high(self, block: Self::Block) -> u64 {
        let mut mask = 0;
        for (i, part) in block.into_iter().enumerate() {
            // SAFETY: SSE2 is part of x86-64.
            mask |= u64::from(unsafe { _mm_movemask_epi8(part) } as u16) << (16 * i);
        }
        mask
    }
}

#[inline(always)]
pub(super) fn leading_digits(bytes: &[u8; 16]) -> usize {
    // SAFETY: x86-64 always has SSE2, and the load reads the array's 16 bytes.
    let digits = unsafe {
        let offsets =
            _mm_sub_epi8(_mm_loadu_si128(bytes.as_ptr().cast()), _mm_set1_epi8(b'0' as i8));
        _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_min_epu8(offsets, _mm_set1_epi8(9)), offsets))
    };
    digits.trailing_ones() as usize
}
