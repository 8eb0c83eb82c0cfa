//! AVX-512 with VBMI2. Requiring VBMI2 also leaves out the older processors that lower their
//! clock for wide instructions.

use std::arch::x86_64::*;

use super::{BLOCK, GROUP, Isa, Task, avx2::Avx2};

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

    /// The bytes that are in a [`table`].
    #[inline(always)]
    fn look_up(self, block: __m512i, table: &[u8; BLOCK]) -> u64 {
        // SAFETY: `detect` found AVX-512 BW and VBMI.
        unsafe { _mm512_cmpeq_epi8_mask(_mm512_permutexvar_epi8(block, self.load(table)), block) }
    }
}

/// `table[byte % 64] == byte` holds only for `members`, which must differ in those six bits.
const fn table(members: &[u8]) -> [u8; BLOCK] {
    let mut table = [0; BLOCK];
    table[0] = 1;
    let mut i = 0;
    while i < members.len() {
        table[members[i] as usize % BLOCK] = members[i];
        i += 1;
    }
    table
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
        self.look_up(block, &const { table(b"{}[],:") })
    }

    #[inline(always)]
    fn whitespace(self, block: Self::Block) -> u64 {
        self.look_up(block, &const { table(b" \t\n\r") })
    }

    #[inline(always)]
    fn prefix_xor(self, mask: u64) -> u64 {
        // Subtracting each odd bit from the next fills the bits between. That beats the carry-less
        // multiply, but only here: some processors with AVX2 alone have a slow PDEP.
        // SAFETY: `detect` found BMI2.
        let openers = unsafe { _pdep_u64(0x5555_5555_5555_5555, mask) };
        (mask ^ openers).wrapping_sub(openers)
    }

    #[inline(always)]
    fn scatter_bits(self, positions: [u32; GROUP]) -> u64 {
        // SAFETY: `detect` found AVX-512, and the load reads the array's 64 bytes.
        unsafe {
            // A rotation takes its count modulo 64, so it ignores the other number in its lane.
            let (one, even) = (_mm512_set1_epi64(1), _mm512_loadu_si512(positions.as_ptr().cast()));
            let bits = _mm512_or_si512(
                _mm512_rolv_epi64(one, even),
                _mm512_rolv_epi64(one, _mm512_srli_epi64::<32>(even)),
            );
            _mm512_reduce_or_epi64(bits) as u64
        }
    }

    #[inline(always)]
    fn pack_nibbles(self, values: [u32; GROUP]) -> u64 {
        // SAFETY: `detect` found AVX-512, and the load reads the array's 64 bytes.
        unsafe {
            let bytes = _mm512_cvtepi32_epi8(_mm512_loadu_si512(values.as_ptr().cast()));
            let pairs =
                _mm_maddubs_epi16(_mm_and_si128(bytes, _mm_set1_epi8(15)), _mm_set1_epi16(0x1001));
            _mm_cvtsi128_si64(_mm_packus_epi16(pairs, pairs)) as u64
        }
    }

    #[inline(always)]
    fn positions(self, mask: u64, base: u16, out: &mut [u16; BLOCK]) {
        let lanes = self.load(&std::array::from_fn(|lane| lane as u8));
        let out = out.as_mut_ptr().cast::<__m512i>();
        // SAFETY: `detect` found AVX-512 BW and VBMI2, and the stores fill the two halves of `out`.
        unsafe {
            // The zeroing form waits for its destination's last value on AMD's processors.
            let found = _mm512_mask_compress_epi8(lanes, mask, lanes);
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
