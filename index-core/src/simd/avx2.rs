//! AVX2 with carry-less multiplication and the bit instructions of the same generation.

use std::arch::{asm, x86_64::*};

use super::{BLOCK, GROUP, Isa, Task, nibble_table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Avx2> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("pclmulqdq");
        present.then_some(Avx2(()))
    }

    #[inline]
    pub(super) fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,pclmulqdq")]
        fn enter<T: Task>(isa: Avx2, task: T) -> T::Output {
            task.run(isa)
        }
        // SAFETY: `detect` found each of these features.
        unsafe { enter(self, task) }
    }

    /// A bit for each byte of the two halves that is a stop for [`Isa::plain_stop`].
    #[inline(always)]
    fn plain_stops(self, here: __m256i, next: __m256i) -> u32 {
        let ends = self.look_up(here, const { nibble_table(b"\n\r") });
        // SAFETY: `detect` found AVX2.
        unsafe {
            let space = _mm256_set1_epi8(b' ' as i8);
            let colons = _mm256_and_si256(
                _mm256_cmpeq_epi8(here, _mm256_set1_epi8(b':' as i8)),
                _mm256_cmpeq_epi8(_mm256_min_epu8(next, space), next),
            );
            let comments = _mm256_and_si256(
                _mm256_cmpeq_epi8(_mm256_min_epu8(here, space), here),
                _mm256_cmpeq_epi8(next, _mm256_set1_epi8(b'#' as i8)),
            );
            _mm256_movemask_epi8(_mm256_or_si256(_mm256_or_si256(colons, comments), ends)) as u32
        }
    }

    /// All ones in the bytes of `part` that are in a [`nibble_table`].
    #[inline(always)]
    fn look_up(self, part: __m256i, table: [u8; 16]) -> __m256i {
        // SAFETY: `detect` found AVX2, and the load reads the table's 16 bytes.
        unsafe {
            let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            _mm256_cmpeq_epi8(_mm256_shuffle_epi8(table, part), part)
        }
    }
}

impl Isa for Avx2 {
    type Block = [__m256i; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        let at = bytes.as_ptr().cast::<__m256i>();
        // SAFETY: `detect` found AVX2, and the loads read the array's two halves.
        unsafe { [_mm256_loadu_si256(at), _mm256_loadu_si256(at.add(1))] }
    }

    #[inline(always)]
    fn any_of<const N: usize>(self, mut block: Self::Block, needles: [u8; N]) -> u64 {
        for part in &mut block {
            // SAFETY: `detect` found AVX2.
            unsafe {
                let mut found = _mm256_setzero_si256();
                for needle in needles {
                    let needle = _mm256_set1_epi8(needle as i8);
                    found = _mm256_or_si256(found, _mm256_cmpeq_epi8(*part, needle));
                }
                *part = found;
            }
        }
        self.high(block)
    }

    #[inline(always)]
    fn at_most(self, mut block: Self::Block, max: u8) -> u64 {
        for part in &mut block {
            // SAFETY: `detect` found AVX2.
            *part = unsafe {
                _mm256_cmpeq_epi8(_mm256_min_epu8(*part, _mm256_set1_epi8(max as i8)), *part)
            };
        }
        self.high(block)
    }

    #[inline(always)]
    fn high(self, [low, high]: Self::Block) -> u64 {
        // SAFETY: `detect` found AVX2.
        let (low, high) = unsafe { (_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)) };
        let mut mask = u64::from(low as u32) | u64::from(high as u32) << 32;
        // If the optimizer sees where masks come from, it combines them as vectors of 64 booleans,
        // which it then builds a byte at a time. That halves the speed of YAML.
        // SAFETY: the assembly is only a comment.
        unsafe {
            asm!("/* {} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags))
        };
        mask
    }

    #[inline(always)]
    fn punctuation(self, mut block: Self::Block) -> u64 {
        for part in &mut block {
            let square = self.look_up(*part, const { nibble_table(b"[],:") });
            let curly = self.look_up(*part, const { nibble_table(b"{}") });
            // SAFETY: `detect` found AVX2.
            *part = unsafe { _mm256_or_si256(square, curly) };
        }
        self.high(block)
    }

    #[inline(always)]
    fn whitespace(self, [low, high]: Self::Block) -> u64 {
        let table = const { nibble_table(b" \t\n\r") };
        self.high([self.look_up(low, table), self.look_up(high, table)])
    }

    #[inline(always)]
    fn leading_spaces(self, bytes: &[u8; BLOCK]) -> usize {
        let [low, high] = self.load(bytes);
        // SAFETY: `detect` found AVX2.
        unsafe {
            let space = _mm256_set1_epi8(b' ' as i8);
            match _mm256_movemask_epi8(_mm256_cmpeq_epi8(low, space)) {
                -1 => {
                    BLOCK / 2
                        + _mm256_movemask_epi8(_mm256_cmpeq_epi8(high, space)).trailing_ones()
                            as usize
                }
                spaces => spaces.trailing_ones() as usize,
            }
        }
    }

    #[inline(always)]
    fn is_printable_ascii(self, block: Self::Block) -> bool {
        // SAFETY: `detect` found AVX2.
        unsafe {
            let mut all = _mm256_set1_epi8(-1);
            for part in block {
                // As signed bytes, all from 0x7f up are negative once 1 is added.
                let visible = _mm256_cmpgt_epi8(
                    _mm256_add_epi8(part, _mm256_set1_epi8(1)),
                    _mm256_set1_epi8(0x20),
                );
                let space = self.look_up(part, const { nibble_table(b"\t\n\r") });
                all = _mm256_and_si256(all, _mm256_or_si256(visible, space));
            }
            _mm256_movemask_epi8(all) == -1
        }
    }

    /// Most keys and values end in the first half.
    #[inline(always)]
    fn plain_stop(self, here: &[u8; BLOCK], next: &[u8; BLOCK]) -> usize {
        let (here, next) = (self.load(here), self.load(next));
        match self.plain_stops(here[0], next[0]) {
            0 => BLOCK / 2 + self.plain_stops(here[1], next[1]).trailing_zeros() as usize,
            stops => stops.trailing_zeros() as usize,
        }
    }

    #[inline(always)]
    fn scatter_bits(self, positions: [u32; GROUP]) -> u64 {
        // SAFETY: `detect` found AVX2, and the loads read the two halves of the array.
        unsafe {
            let (one, low_six) = (_mm256_set1_epi64x(1), _mm256_set1_epi64x(63));
            let mut bits = _mm256_setzero_si256();
            for half in positions.as_chunks::<8>().0 {
                let even = _mm256_loadu_si256(half.as_ptr().cast());
                for counts in [even, _mm256_srli_epi64::<32>(even)] {
                    bits = _mm256_or_si256(
                        bits,
                        _mm256_sllv_epi64(one, _mm256_and_si256(counts, low_six)),
                    );
                }
            }
            let bits =
                _mm_or_si128(_mm256_castsi256_si128(bits), _mm256_extracti128_si256::<1>(bits));
            (_mm_cvtsi128_si64(bits) | _mm_extract_epi64::<1>(bits)) as u64
        }
    }

    #[inline(always)]
    fn pack_nibbles(self, values: [u32; GROUP]) -> u64 {
        // SAFETY: `detect` found AVX2, and the loads read the two halves of the array.
        unsafe {
            let shifts = _mm256_setr_epi32(0, 4, 8, 12, 16, 20, 24, 28);
            let low =
                _mm256_and_si256(_mm256_loadu_si256(values.as_ptr().cast()), _mm256_set1_epi32(15));
            let high = _mm256_and_si256(
                _mm256_loadu_si256(values[8..].as_ptr().cast()),
                _mm256_set1_epi32(15),
            );
            // The nibbles do not overlap, so sums join them.
            let sums =
                _mm256_hadd_epi32(_mm256_sllv_epi32(low, shifts), _mm256_sllv_epi32(high, shifts));
            let sums =
                _mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
            _mm_cvtsi128_si64(_mm_hadd_epi32(sums, sums)) as u64
        }
    }

    #[inline(always)]
    fn prefix_xor(self, mask: u64) -> u64 {
        // SAFETY: `detect` found PCLMULQDQ.
        unsafe {
            let mask = _mm_cvtsi64_si128(mask as i64);
            _mm_cvtsi128_si64(_mm_clmulepi64_si128::<0>(mask, _mm_set1_epi8(-1))) as u64
        }
    }
}
