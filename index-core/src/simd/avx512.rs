//! AVX-512 with VBMI2. Requiring VBMI2 also leaves out the older processors that lower their
//! clock for wide instructions.

use std::arch::x86_64::*;

use super::{BLOCK, Isa, Task, avx2::Avx2, nibble_table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx512(Avx2);

impl Avx512 {
    pub(super) fn detect() -> Option<Avx512> {
        let present = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2");
        Avx2::detect().filter(|_| present).map(Avx512)
    }

    #[inline]
    pub(super) fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
        fn enter<T: Task>(isa: Avx512, task: T) -> T::Output {
            task.run(isa)
        }
        // SAFETY: `detect` found each of these features.
        unsafe { enter(self, task) }
    }

    /// The bytes that are in a [`nibble_table`].
    #[inline(always)]
    fn look_up(self, block: __m512i, table: [u8; 16]) -> u64 {
        // SAFETY: `detect` found AVX-512 BW, and the load reads the table's 16 bytes.
        unsafe {
            let table = _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast()));
            _mm512_cmpeq_epi8_mask(_mm512_shuffle_epi8(table, block), block)
        }
    }
}

impl Isa for Avx512 {
    type Block = __m512i;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: `detect` found AVX-512, and the load reads the array's 64 bytes.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn any_of<const N: usize>(self, block: Self::Block, needles: [u8; N]) -> u64 {
        let mut found = 0;
        for needle in needles {
            // SAFETY: `detect` found AVX-512 BW.
            found |= unsafe { _mm512_cmpeq_epi8_mask(block, _mm512_set1_epi8(needle as i8)) };
        }
        found
    }

    #[inline(always)]
    fn at_most(self, block: Self::Block, max: u8) -> u64 {
        // SAFETY: `detect` found AVX-512 BW.
        unsafe { _mm512_cmple_epu8_mask(block, _mm512_set1_epi8(max as i8)) }
    }

    #[inline(always)]
    fn high(self, block: Self::Block) -> u64 {
        // SAFETY: `detect` found AVX-512 BW.
        unsafe { _mm512_movepi8_mask(block) }
    }

    #[inline(always)]
    fn punctuation(self, block: Self::Block) -> u64 {
        self.look_up(block, const { nibble_table(b"[],:") })
            | self.look_up(block, const { nibble_table(b"{}") })
    }

    #[inline(always)]
    fn whitespace(self, block: Self::Block) -> u64 {
        self.look_up(block, const { nibble_table(b" \t\n\r") })
    }

    #[inline(always)]
    fn prefix_xor(self, mask: u64) -> u64 {
        self.0.prefix_xor(mask)
    }

    #[inline(always)]
    fn positions(self, mask: u64, base: u16, out: &mut [u16; BLOCK]) {
        let lanes = self.load(&std::array::from_fn(|lane| lane as u8));
        let out = out.as_mut_ptr().cast::<__m512i>();
        // SAFETY: `detect` found AVX-512 BW and VBMI2, and the stores fill the two halves of `out`.
        unsafe {
            let found = _mm512_maskz_compress_epi8(mask, lanes);
            let base = _mm512_set1_epi16(base as i16);
            let low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(found));
            _mm512_storeu_si512(out, _mm512_add_epi16(low, base));
            if mask.count_ones() > 32 {
                let high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(found));
                _mm512_storeu_si512(out.add(1), _mm512_add_epi16(high, base));
            }
        }
    }
}
